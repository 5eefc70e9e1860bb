"""The scenario, its objective and its feasibility check."""

from collections.abc import Sequence
from typing import Literal, Self

from msched.model.audit import Audit, require
from msched.model.fields import Amount, Name
from msched.model.jobs import NamedJob
from msched.model.objective import Objective
from msched.model.orders import Order, Step
from msched.model.problem import Problem
from msched.model.schedule import Schedule, completions


class ToyJob(NamedJob):
    route: tuple[tuple[Name, Amount], ...]

    def to_order(self, machines: Sequence[str]) -> Order:
        return self.order_with(tuple(Step({machine: time}) for machine, time in self.route))

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        route = tuple(option for step in order.steps for option in step.times.items())
        return cls.job_with(order, route=route)


class ToyShop(Problem):
    """Minimise the total lateness. Each step needs a set-up, and the first machine is down for an hour."""

    job_type = ToyJob

    problem: Literal["toy-shop"] = "toy-shop"
    jobs: tuple[ToyJob, ...]
    stations: tuple[Name, ...]
    changeover: Amount = 0

    @property
    def machine_names(self) -> list[str]:
        return list(self.stations)

    @property
    def objective_kind(self) -> Objective:
        return Objective("lateness", "Total lateness", "late in all", counts_lateness=True)

    def check(self, blocks: Schedule) -> None:
        audit = Audit(blocks, self.job_names, self.stations, kinds=("job", "setup", "downtime"))
        require(
            [(b.start, b.end) for b in audit.stops[self.stations[0]]] == [(0, 1)], "the downtime is missing"
        )
        for job in self.jobs:
            wanted = [
                (kind, step, machine, length)
                for step, (machine, time) in enumerate(job.route, 1)
                for kind, length in (("setup", self.changeover), ("job", time))
                if length
            ]
            pieces = audit.pieces[job.name]
            require(len(pieces) == len(wanted), "a route is broken")
            for piece, (kind, step, machine, length) in zip(pieces, wanted, strict=True):
                require(
                    (piece.kind, piece.step, piece.machine) == (kind, step, machine),
                    "is off its route",
                    piece,
                )
                audit.require_length(piece, length)

    def evaluate(self, blocks: Schedule) -> float:
        ends = completions(blocks)
        return sum(max(ends[job.name] - job.due, 0) for job in self.jobs if job.due is not None)
