"""The scenario, its objective and its feasibility check."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from msched.model.audit import Audit, broken, require
from msched.model.fields import Amount, Fields
from msched.model.jobs import NamedJob, require_time_per_machine
from msched.model.machines import MachineWithDowntime
from msched.model.objective import MAKESPAN, Objective
from msched.model.orders import Order, route_through
from msched.model.problem import Problem
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import Schedule, joined, makespan
from msched.model.shifts import Calendar, Unit
from msched.model.text import quoted


class FlowJob(NamedJob):
    times: tuple[Amount, ...]

    def to_order(self, machines: Sequence[str]) -> Order:
        return self.order_with(route_through(machines, self.times))

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        return cls.job_with(order, times=tuple(time or 0 for time in order.times_on(machines)))


class FlowMachine(MachineWithDowntime):
    def stops(self) -> list[tuple[float, float]]:
        return joined(self.downtime)


class FlowShop(Problem):
    """A line whose machines have fixed downtime, in which a step cannot be paused. Minimises the makespan.

    Args:
        jobs: Each has a unique `name` and `times` in the machines' order, where 0 skips a machine. It may
            have a `due`.
            With a calendar, `due_at` gives the due date as a date. `info` holds other columns as text.
        machines: In the order in which every job visits them. Each has a unique `name`, and may have
            `downtime` as pairs of start and end, or with a calendar `downtime_at` as pairs of dates.
        unit: "h", "min" or "s". All times are in this unit.
        calendar: The `start`, `shifts` and `closed` days that turn working time into dates. It needs a unit.
        plan: A stored result, as `save` writes it and `saved_plan` reads it.
        format: Always 1.
        problem: Always "flow-shop".

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """

    job_type = FlowJob

    problem: Literal["flow-shop"] = "flow-shop"
    jobs: tuple[FlowJob, ...]
    machines: tuple[FlowMachine, ...]

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            jobs: Sequence[FlowJob | Fields],
            machines: Sequence[FlowMachine | Fields],
            unit: Unit | None = None,
            calendar: Calendar | Fields | None = None,
            plan: SavedPlan | Fields | None = None,
            format: Literal[1] = 1,
            problem: Literal["flow-shop"] = "flow-shop",
        ) -> None: ...

    @model_validator(mode="after")
    def _a_time_per_machine(self) -> Self:
        for job in self.jobs:
            require_time_per_machine(job.name, job.times, len(self.machines))
        return self

    def _machines_with_downtime(self) -> Sequence[MachineWithDowntime]:
        return self.machines

    @property
    def machine_names(self) -> list[str]:
        return [machine.name for machine in self.machines]

    @property
    def block_count(self) -> int:
        return len(self.jobs) * len(self.machines)

    @property
    def objective_kind(self) -> Objective:
        return MAKESPAN

    def check(self, blocks: Schedule) -> None:
        audit = Audit(blocks, self.job_names, self.machine_names)
        for machine in self.machines:
            shown = [(stop.start, stop.end) for stop in audit.stops[machine.name]]
            require(shown == machine.stops(), f"the stops on {quoted(machine.name)} are not its downtime")
        names = self.machine_names
        for job in self.jobs:
            route = {name: time for name, time in zip(names, job.times, strict=True) if time}
            steps = {step.machine: step for step in audit.pieces[job.name]}
            if len(audit.pieces[job.name]) != len(route) or steps.keys() != route.keys():
                raise broken(f"job {quoted(job.name)} does not visit each of its machines once")
            ready = 0.0
            for name, time in route.items():
                step = steps[name]
                audit.require_length(step, time)
                if not audit.at_most(ready, step.start):
                    raise broken("starts before its last step ends", step)
                ready = step.end

    def evaluate(self, blocks: Schedule) -> float:
        return makespan(blocks)
