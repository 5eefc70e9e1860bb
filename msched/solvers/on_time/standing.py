"""The most punctual plan so far."""

from collections.abc import Callable
from typing import NamedTuple

from msched.solvers.turns import PROOF_TOLERANCE, Incumbent, Plan


class Score(NamedTuple):
    lateness: float
    cost: float
    """The problem's own objective, in the solver's units."""


class Standing(Incumbent[Plan]):
    """Less lateness wins, and then less cost. `bound` is on the cost of any plan, however late."""

    def __init__(self, score: Callable[[Plan], Score], first: Plan, unit: float, noise: float) -> None:
        """Two amounts of lateness within `noise` count as equal."""
        self.score, self.noise = score, noise
        super().__init__(lambda plan: score(plan).cost, first, unit, whole=False)
        self.lateness = score(first).lateness
        self.lateness_bound = 0.0
        self.improvements = 0
        self._is_settled = False

    def is_beaten_by(self, lateness: float, cost: float) -> bool:
        if lateness < self.lateness - self.noise:
            return True
        return lateness <= self.lateness + self.noise and cost < self.value * (1 - 1e-13)

    def offer(self, plan: Plan) -> float:
        lateness, cost = self.score(plan)
        if self.is_beaten_by(lateness, cost):
            self.plan, self.lateness, self.value = plan, min(lateness, self.lateness), cost
            self.improvements += 1
        return cost

    def is_as_punctual(self, plan: Plan) -> bool:
        return self.score(plan).lateness <= self.lateness + self.noise

    def settle(self) -> None:
        """Take a proof that no plan beats this one."""
        self.lateness_bound, self._is_settled = self.lateness, True

    @property
    def has_least_lateness(self) -> bool:
        return self.lateness <= self.lateness_bound + self.noise

    @property
    def has_least_cost(self) -> bool:
        return self.value * (1 - PROOF_TOLERANCE) <= self.bound

    @property
    def proven(self) -> bool:
        return self._is_settled or (self.has_least_lateness and self.has_least_cost)
