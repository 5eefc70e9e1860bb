"""`on-time`: only the order counts, since no job gains by waiting for the next period."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from msched.model.schedule import Schedule
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.fixed_periodic.search import best
from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.on_time.line_search import LineSearch, queues_of
from msched.solvers.on_time.lines import Queues, StopRule
from msched.solvers.on_time.search import most_punctual
from msched.solvers.run import Run, Solution


def on_time(problem: FixedPeriodic, run: Run) -> Solution:
    return most_punctual(OnTimeSearch(problem), partial(best, problem), run)


class OnTimeSearch(LineSearch):
    def __init__(self, problem: FixedPeriodic) -> None:
        shop = self._shop = ShopInTicks(problem)
        max_jobs = shop.max_jobs if shop.max_jobs < len(shop.names) else 0
        rule = StopRule(shop.capacity, shop.capacity, shop.cycle - shop.capacity, max_jobs)
        super().__init__(problem, shop.grid, shop.times[np.newaxis], [rule], counts_finish=True)

    def plans_in(self, order: Sequence[int]) -> list[Queues]:
        return [queues_of([order])]

    def plans_like(self, blocks: Schedule) -> list[Queues]:
        """Also with the full periods, and the jobs in each, sorted by due date, which costs no time."""
        [plan] = super().plans_like(blocks)
        due = self.dues.ticks.tolist().__getitem__
        *full, last = (sorted(batch, key=due) for batch in self.batches(plan))
        full.sort(key=lambda batch: due(batch[0]))
        return [plan, *self.plans_in([job for batch in (*full, last) for job in batch])]

    def blocks(self, plan: Queues) -> Schedule:
        return self._shop.blocks(self.batches(plan))
