"""The scenario, its objective and its feasibility check."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Self

from pydantic import StrictBool, model_validator

from msched.model.audit import Audit, require
from msched.model.fields import Amount, Fields, Name, Record
from msched.model.jobs import NamedJob, require_time_per_machine
from msched.model.maintenance import MaintenanceRange
from msched.model.objective import Objective
from msched.model.orders import Order, choice_of
from msched.model.problem import Problem
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import Schedule, Window, completions
from msched.model.shifts import Calendar, Unit
from msched.model.text import quoted


class ParallelJob(NamedJob):
    times: tuple[Amount | None, ...]

    def to_order(self, machines: Sequence[str]) -> Order:
        return self.order_with(choice_of(machines, self.times))

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        return cls.job_with(order, times=tuple(order.times_on(machines)))


class ParallelMachine(Record):
    name: Name
    maintenance: MaintenanceRange | None = None


class MaintenanceWindow(Problem):
    """Parallel machines that each stop at most once. Minimises the mean flow time.

    Args:
        jobs: Each has a unique `name` and `times`, one for each machine and None where it cannot run. It may
            have a `due`.
            With a calendar, `due_at` gives the due date as a date. `info` holds other columns as text.
        machines: Each has a unique `name`, and may have a `maintenance`: a stop of `duration` that starts at
            `earliest_start` or later and ends by `latest_finish`.
        resumable: Whether a job may pause for the stop.
        unit: "h", "min" or "s". All times are in this unit.
        calendar: The `start`, `shifts` and `closed` days that turn working time into dates. It needs a unit.
        plan: A stored result, as `save` writes it and `saved_plan` reads it.
        format: Always 1.
        problem: Always "maintenance-window".

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """

    job_type = ParallelJob

    problem: Literal["maintenance-window"] = "maintenance-window"
    jobs: tuple[ParallelJob, ...]
    machines: tuple[ParallelMachine, ...]
    resumable: StrictBool = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            jobs: Sequence[ParallelJob | Fields],
            machines: Sequence[ParallelMachine | Fields],
            resumable: bool = False,
            unit: Unit | None = None,
            calendar: Calendar | Fields | None = None,
            plan: SavedPlan | Fields | None = None,
            format: Literal[1] = 1,
            problem: Literal["maintenance-window"] = "maintenance-window",
        ) -> None: ...

    @model_validator(mode="after")
    def _every_job_has_a_machine(self) -> Self:
        for entry, job in enumerate(self.jobs, 1):
            require_time_per_machine(job.name, job.times, len(self.machines))
            if all(time is None for time in job.times):
                raise ValueError(
                    f"Job {quoted(job.name)} (entry {entry}) cannot run on any machine. Give it at least one time."
                )
        return self

    @property
    def machine_names(self) -> list[str]:
        return [machine.name for machine in self.machines]

    @property
    def objective_kind(self) -> Objective:
        return Objective("mean-flow-time", "Average finish time", "on average")

    def check(self, blocks: Schedule) -> None:
        audit = Audit(blocks, self.job_names, self.machine_names)
        for machine in self.machines:
            rule, stops = machine.maintenance, audit.stops[machine.name]
            needed = 0 if rule is None else 1
            require(len(stops) == needed, f"{quoted(machine.name)} has {len(stops)} stops")
            if rule is not None:
                audit.require_length(stops[0], rule.duration)
                require(audit.at_most(rule.earliest_start, stops[0].start), "starts too early", stops[0])
                require(audit.at_most(stops[0].end, rule.latest_finish), "ends too late", stops[0])
        column = {name: index for index, name in enumerate(self.machine_names)}
        for job in self.jobs:
            pieces = audit.pieces[job.name]
            require(bool(pieces), f"job {quoted(job.name)} never runs")
            time = job.times[column[pieces[0].machine]]
            require(time is not None, "cannot run on that machine", pieces[0])
            if self.resumable and len(pieces) == 2:
                _check_pause(audit, job.name, time or 0)
            else:
                audit.require_once(job.name, time or 0)

    def evaluate(self, blocks: Schedule) -> float:
        return math.fsum(completions(blocks).values()) / len(self.jobs)

    def windows(self, blocks: Schedule) -> list[Window]:
        return [
            Window(machine.name, rule.earliest_start, rule.latest_finish)
            for machine in self.machines
            if (rule := machine.maintenance)
        ]


def _check_pause(audit: Audit, job: str, time: float) -> None:
    first, second = audit.pieces[job]
    stops = audit.stops[first.machine]
    require(first.machine == second.machine, "resumes on another machine", second)
    around_stop = (
        bool(stops) and audit.same(first.end, stops[0].start) and audit.same(stops[0].end, second.start)
    )
    require(around_stop, "pauses for something other than the stop", first)
    audit.require_length(second, time - (first.end - first.start))
