"""The scenario, its objective and its feasibility check."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, Self

from pydantic import model_validator

from msched.model.audit import Audit, require
from msched.model.fields import Amount, Fields
from msched.model.jobs import Job
from msched.model.objective import Objective
from msched.model.orders import Order
from msched.model.problem import Problem
from msched.model.saved_plans import SavedPlan
from msched.model.schedule import SINGLE_MACHINE, Schedule, completions
from msched.model.shifts import Calendar, Unit
from msched.model.ties import hair_at


class DueJob(Job):
    due: Amount = 0
    weight: Amount | None = None
    early_weight: Amount | None = None
    late_weight: Amount | None = None

    @model_validator(mode="after")
    def _has_a_due_date(self) -> Self:
        if "due" not in self.model_fields_set and not self.due_at:
            raise ValueError("needs a due date, and due is missing; add it")
        return self

    @model_validator(mode="after")
    def _weights_make_sense(self) -> Self:
        has_early, has_late = self.early_weight is not None, self.late_weight is not None
        if has_early != has_late or (has_early and self.weight is not None):
            raise ValueError("needs either weight, or both early_weight and late_weight")
        if self.weights == (0, 0):
            raise ValueError("has a weight of 0 both early and late; make one of them larger")
        return self

    def to_order(self, machines: Sequence[str]) -> Order:
        order = super().to_order(machines)
        return order._replace(
            weight=self.weight, early_weight=self.early_weight, late_weight=self.late_weight
        )

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        job = super().from_order(order, machines)
        return job.with_fields(
            weight=order.weight, early_weight=order.early_weight, late_weight=order.late_weight
        )

    @property
    def weights(self) -> tuple[float, float]:
        """The cost per unit early and per unit late."""
        if self.early_weight is not None and self.late_weight is not None:
            return self.early_weight, self.late_weight
        return (1.0, 1.0) if self.weight is None else (self.weight, self.weight)


class DueDates(Problem):
    """One machine that may stand idle. Minimises the weighted earliness and lateness.

    Args:
        jobs: Each has a unique `name`, a `time` and a `due`. It may have a `weight`, which is 1 otherwise, or
            both an `early_weight` and a `late_weight`.
            With a calendar, `due_at` gives the due date as a date. `info` holds other columns as text.
        objective: "total" adds the jobs' costs. "wmad" first divides each by the weight of all the jobs
            with the same due date.
        unit: "h", "min" or "s". All times are in this unit.
        calendar: The `start`, `shifts` and `closed` days that turn working time into dates. It needs a unit.
        plan: A stored result, as `save` writes it and `saved_plan` reads it.
        format: Always 1.
        problem: Always "due-dates".

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """

    job_type = DueJob

    problem: Literal["due-dates"] = "due-dates"
    jobs: tuple[DueJob, ...]
    objective: Literal["wmad", "total"] = "wmad"

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            jobs: Sequence[DueJob | Fields],
            objective: Literal["wmad", "total"] = "wmad",
            unit: Unit | None = None,
            calendar: Calendar | Fields | None = None,
            plan: SavedPlan | Fields | None = None,
            format: Literal[1] = 1,
            problem: Literal["due-dates"] = "due-dates",
        ) -> None: ...

    @property
    def objective_kind(self) -> Objective:
        return Objective(
            self.objective,
            "Cost of early and late",
            "in early and late cost",
            is_time=False,
            counts_lateness=True,
            counts_earliness=True,
        )

    def with_objective(self, name: str) -> Self:
        return self.with_fields(objective=name)

    def check(self, blocks: Schedule) -> None:
        audit = Audit(blocks, self.job_names, self.machine_names)
        require(not audit.stops[SINGLE_MACHINE], "the machine has no maintenance")
        for job in self.jobs:
            audit.require_once(job.name, job.time)

    def evaluate(self, blocks: Schedule) -> float:
        return math.fsum(self.costs(blocks).values())

    def costs(self, blocks: Schedule) -> dict[str, float]:
        """Each job's part of the objective."""
        ends, costs, divisors = completions(blocks), {}, self._divisors()
        for job in self.jobs:
            early, late = job.weights
            cost = max(early * (job.due - ends[job.name]), late * (ends[job.name] - job.due), 0.0)
            costs[job.name] = cost / divisors[job.due]
        return costs

    @property
    def cost_of_delay(self) -> float:
        """Or earlier."""
        divisors = self._divisors()
        return sum(max(job.weights) / divisors[job.due] for job in self.jobs)

    def noise_in(self, blocks: Schedule) -> float:
        ends, costs = completions(blocks), self.costs(blocks)
        return sum(costs[job.name] for job in self.jobs if abs(ends[job.name] - job.due) <= hair_at(job.due))

    def _divisors(self) -> dict[float, float]:
        """Of the costs, by due date."""
        group_weight: dict[float, float] = defaultdict(float)
        for job in self.jobs:
            group_weight[job.due] += sum(job.weights) / 2
        return group_weight if self.objective == "wmad" else dict.fromkeys(group_weight, 1)
