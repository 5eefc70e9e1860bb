"""The scenario in its true times, for timing a plan where huge times leave the grid too rough."""

import math
from fractions import Fraction
from typing import Any

from msched.problems.shop.problem import Shop
from msched.problems.shop.timing import ShopInTicks, all_times
from msched.solvers.ticks import MOST_TICKS, Grid
from msched.solvers.true_times import TRUE_GRID, true_instant, true_length


class _GridOfFractions(Grid):
    def time(self, ticks: int) -> float:
        return float(ticks * self.step)


class ShopInTrueTimes(ShopInTicks):
    """Its ticks are fractions, since whole ones would pass NEVER. So it suits plain Python only."""

    def _use_grid(self) -> None:
        self._reach_with(math.inf)
        self.grid = _GridOfFractions(Fraction(math.ceil(self._reach) or 1, MOST_TICKS), exact=True)
        instant: Any = TRUE_GRID.step / self.grid.step
        times = set(all_times(self.problem))
        self._instant = instant
        self._instants = {time: true_instant(time) * instant for time in times}
        self._lengths = {time: true_length(time) * instant for time in times}


def shop_for_rules(problem: Shop) -> ShopInTicks:
    """A rule needs no kernel, so it need not choose between times that the grid misstates."""
    shop = ShopInTicks(problem)
    return ShopInTrueTimes(problem) if shop.grid.is_rough else shop
