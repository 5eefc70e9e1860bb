"""`on-time`: the order and the stops together, since an early stop can save a due date."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from msched.model.schedule import Schedule
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flexible_periodic.search import best
from msched.problems.flexible_periodic.timing import ShopInTicks
from msched.solvers.on_time.line_search import LineSearch, queues_of
from msched.solvers.on_time.lines import Queues, StopRule
from msched.solvers.on_time.search import most_punctual
from msched.solvers.run import Run, Solution


def on_time(problem: FlexiblePeriodic, run: Run) -> Solution:
    return most_punctual(OnTimeSearch(problem), partial(best, problem), run)


class OnTimeSearch(LineSearch):
    def __init__(self, problem: FlexiblePeriodic) -> None:
        shop = self._shop = ShopInTicks(problem)
        rule = StopRule(shop.capacity, shop.min_run, shop.stop_length)
        super().__init__(problem, shop.grid, shop.times[np.newaxis], [rule], may_stop_early=True)

    def plans_in(self, order: Sequence[int]) -> list[Queues]:
        """With each stop as late as can be, and with the stops that `listed` takes."""
        if all(self._shop.load(batch) >= self._shop.min_run for batch in self._shop.fill(order)[:-1]):
            return [queues_of([order])]  # With the fewest stops and no wait for one, no job can end sooner.
        cheapest, place = queues_of([order]), 1
        batches = self._shop.best_stops(order)
        for batch, following in pairwise(batches):
            place += len(batch)
            cheapest.stop_first[place] = self._shop.load([*batch, following[0]]) <= self._shop.capacity
        return [queues_of([order]), cheapest]

    def blocks(self, plan: Queues) -> Schedule:
        return self._shop.blocks(self.batches(plan))
