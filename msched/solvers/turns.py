"""The frame of every `best`: tasks take turns to improve one plan and one bound."""

import math
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from msched.model.schedule import Schedule
from msched.solvers.run import Budget, Solution
from msched.solvers.ticks import Grid

Plan = TypeVar("Plan")

Task = Iterator[float]
"""Does a short slice of work at a time and yields its nominal cost, in about nanoseconds.

Turns follow these counts and never the clock, so a run that ends in a proof is reproducible.
"""

PROOF_TOLERANCE = 1e-10
SLICE = 4e6


class Incumbent(Generic[Plan]):
    """The best plan and bound so far, in the solver's units. `unit` turns them into the objective's."""

    def __init__(self, cost: Callable[[Plan], float], first: Plan, unit: float, whole: bool = True) -> None:
        self._cost = cost
        self._whole = whole
        self.unit = unit
        self.plan = first
        self.value = float(cost(first))
        self.bound = 0.0

    def offer(self, plan: Plan) -> float:
        value = float(self._cost(plan))
        if value < self.value:
            self.plan, self.value = plan, value
        return value

    def raise_bound(self, bound: float) -> None:
        """Take a bound that holds for every plan better than the incumbent."""
        bound = min(bound, self.value)
        if self._whole:
            bound = math.ceil(max(bound, 0) - _rounding_margin(bound))
        self.bound = max(self.bound, bound)

    @property
    def cutoff(self) -> float:
        """Whatever is bounded by this or more holds no better plan."""
        within_tolerance = self.value * (1 - PROOF_TOLERANCE)
        if self._whole:
            return min(within_tolerance, self.value - 1 + 2 * _rounding_margin(self.value))
        return within_tolerance

    @property
    def proven(self) -> bool:
        return self.bound >= self.cutoff

    def solution(self, blocks: Schedule, grid: Grid) -> Solution:
        bound = self.value if self.proven else self.bound
        return Solution(blocks, bound * self.unit, self.proven, grid=grid)


def _rounding_margin(value: float) -> float:
    return 1e-6 + 1e-11 * abs(value)


def take_turns(incumbent: Incumbent[Plan], budget: Budget, *tasks: Task) -> None:
    """Run whichever task has worked least, until there is a proof or no time."""
    worked = dict.fromkeys(tasks, 0.0)
    reported = None
    while True:
        if reported != (incumbent.value, incumbent.bound):
            reported = (incumbent.value, incumbent.bound)
            budget.report(incumbent.value * incumbent.unit, incumbent.bound * incumbent.unit)
        if not worked or incumbent.proven or budget.spent():
            return
        task = min(worked, key=worked.__getitem__)
        if (cost := next(task, None)) is None:
            del worked[task]
        else:
            worked[task] += cost
