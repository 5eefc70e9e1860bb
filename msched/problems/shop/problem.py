"""The scenario, its objective and its feasibility check."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import model_validator

from msched.model.clock import moment_text
from msched.model.fields import Amount, Fields
from msched.model.machines import MachineWithDowntime
from msched.model.objective import Objective
from msched.model.orders import OrderList
from msched.model.own_hours import OwnHours, own_hours
from msched.model.problem import Data, Problem, as_typed
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import Schedule, Window
from msched.model.shifts import Calendar, Unit
from msched.problems.shop import limits, refusals
from msched.problems.shop.check import ShopAudit, job_ends
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.machines import ShopMachine, changeovers_of
from msched.problems.shop.objectives import OBJECTIVES, ObjectiveName, value_of


class Shop(Problem):
    """Jobs with routes, set-ups and release dates, on machines with any kind of stop.

    Args:
        jobs: Each has a unique `name` and `steps`, and may have a `release`, a `due`, a `weight` (1
            otherwise), a `family`, `info` as text, and with a calendar `release_at` and `due_at`. A step has
            `times`, by the name of each machine that can do it. It may have a `name`, a `setup`, a `wait`
            after it, its own `family` and `info`, a time that it starts `not_before`, and an `actual` with the
            `machine`, `start` and `end` if it has begun.
        machines: Each has a unique `name`. It may have `downtime` as pairs of start and end (`downtime_at`
            for dates), the `family` that it is set up for, `changeovers` with `from`, `to` and `time`, its
            own `shifts`, and `resumable` if work may pause. Its `maintenance` has a `duration` and a `kind`:
            "once" between `earliest_start` and `latest_finish`; "clock" with those two counted from the stop
            before, which ended at `last`; or "running" after at most `max_time` of run time. The last two
            take `max_jobs` steps between stops, and `used_jobs` and `used_time` say what has run so far.
        objective: "lateness", "late-jobs", "makespan" or "flow-time". By default the first if any job has a
            due date, and otherwise "makespan".
        then: One of the same four, by which `best` chooses among equally good plans.
        now: The moment of planning. Nothing new starts before it.
        unit: "h", "min" or "s". All times are in this unit.
        calendar: The `start`, `shifts` and `closed` days that turn working time into dates. It needs a unit.
        plan: A stored result, as `save` writes it and `saved_plan` reads it.
        format: Always 1.
        problem: Always "shop".

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """

    job_type = ShopJob

    problem: Literal["shop"] = "shop"
    objective: ObjectiveName | None = None
    then: ObjectiveName = "flow-time"
    now: Amount = 0
    machines: tuple[ShopMachine, ...]
    jobs: tuple[ShopJob, ...]

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            jobs: Sequence[ShopJob | Fields],
            machines: Sequence[ShopMachine | Fields],
            objective: ObjectiveName | None = None,
            then: ObjectiveName = "flow-time",
            now: float = 0,
            unit: Unit | None = None,
            calendar: Calendar | Fields | None = None,
            plan: SavedPlan | Fields | None = None,
            format: Literal[1] = 1,
            problem: Literal["shop"] = "shop",
        ) -> None: ...

    @classmethod
    def check_size(cls, jobs: int, machines: int) -> None:
        limits.check_counts(jobs, machines)

    @model_validator(mode="before")
    @classmethod
    def _within_the_limits(cls, data: Any) -> Any:
        limits.check_entries(data)
        return data

    @model_validator(mode="after")
    def _allows_a_plan(self) -> Self:
        refusals.refuse_the_impossible(self)
        return self

    def _machines_with_downtime(self) -> Sequence[MachineWithDowntime]:
        return self.machines

    @property
    def machine_names(self) -> list[str]:
        return [machine.name for machine in self.machines]

    @property
    def block_count(self) -> int:
        return 3 * sum(len(job.steps) for job in self.jobs)

    @property
    def objective_name(self) -> ObjectiveName:
        return self.objective or ("lateness" if self.has_due_dates else "makespan")

    @property
    def objective_kind(self) -> Objective:
        return OBJECTIVES[self.objective_name]

    def with_objective(self, name: str) -> Self:
        return self.with_fields(objective=name)

    def with_orders(self, orders: OrderList) -> Self:
        """A machine that only the orders know is added, with no rules but its changeovers."""
        known = set(self.machine_names)
        added = (
            ShopMachine.model_construct(
                name=name, changeovers=changeovers_of(orders.changeovers.get(name, {}))
            )
            for name in orders.machines
            if name not in known
        )
        return super().with_orders(orders).with_fields(machines=(*self.machines, *added))

    def hours_of(self, machine: ShopMachine) -> OwnHours | None:
        """None for a machine that works whenever the shop does."""
        if self.calendar and self.unit and machine.shifts:
            return own_hours(self.calendar, self.unit, machine.shifts)
        return None

    def moment_text(self, time: float, is_start: bool = False) -> str:
        return moment_text(time, self.clock(), self.unit, is_start)

    def first_free(self) -> dict[str, float]:
        """When each machine can start something new."""
        free = {m.name: max(self.now, m.maintenance.last if m.maintenance else 0) for m in self.machines}
        for job in self.jobs:
            for step in job.steps:
                if step.actual:
                    free[step.actual.machine] = max(free[step.actual.machine], step.actual.end)
        return free

    def check(self, blocks: Schedule) -> None:
        ShopAudit(self, blocks).run()

    def job_ends(self, blocks: Schedule) -> dict[str, float]:
        return job_ends(self.jobs, blocks)

    def evaluate(self, blocks: Schedule) -> float:
        return value_of(self.objective_name, self.jobs, self.job_ends(blocks))

    @property
    def cost_of_delay(self) -> float:
        """Rounding to ticks keeps an end on its side of the due date, so it adds no late job."""
        if self.objective_name in ("makespan", "late-jobs"):
            return 1 if self.objective_name == "makespan" else 0
        return sum(job.weight for job in self.counting_jobs())

    def counting_jobs(self) -> list[ShopJob]:
        """Those whose end can change the objective."""
        if self.objective_name == "makespan":
            return list(self.jobs)
        needs_due = self.objective_kind.counts_lateness
        return [job for job in self.jobs if job.weight and (job.due is not None or not needs_due)]

    def count_stops(self, blocks: Schedule) -> int:
        """A stop that pauses between a machine's shifts has several blocks."""
        durations = {m.name: m.maintenance.duration for m in self.machines if m.maintenance}
        stops = (block for block in blocks if block.kind == "maintenance")
        return round(
            sum((b.end - b.start) / durations[b.machine] if durations[b.machine] else 1 for b in stops)
        )

    def hours_off(self, until: float) -> list[Window]:
        return [
            Window(machine.name, start, end)
            for machine in self.machines
            if (hours := self.hours_of(machine))
            for start, end in hours.off_spans(until)
        ]

    def windows(self, blocks: Schedule) -> list[Window]:
        return [
            Window(machine.name, rule.earliest_start, rule.latest_finish)
            for machine in self.machines
            if (rule := machine.maintenance) and rule.kind == "once"
        ]

    def to_dict(self) -> Data:
        """Without the keys that have their default, and without dates that have no calendar."""
        left_out = {"calendar": True, "plan": True} | self._unused_dates()
        given = self.model_dump(mode="json", by_alias=True, exclude_defaults=True, exclude=left_out)
        whole = self.model_dump(
            mode="json", by_alias=True, include={"format", "problem", "unit", "calendar", "plan"}
        )
        for machine in given["machines"]:
            if "changeovers" in machine:
                machine["changeovers"] = [
                    {"from": None, "to": None, "time": 0} | c for c in machine["changeovers"]
                ]
        keys = (
            "format",
            "problem",
            "unit",
            "calendar",
            "objective",
            "then",
            "now",
            "machines",
            "jobs",
            "plan",
        )
        data = given | whole
        return {key: as_typed(data[key]) for key in keys if data.get(key) is not None}
