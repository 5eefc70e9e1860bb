"""A search in which some orders' due dates are limits."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from msched.model.schedule import Schedule
from msched.problems.shop.replanning.near_search import NearSearch
from msched.problems.shop.timing import ShopInTicks

_FORBIDDING = 2.0**62
_RISE, _FALL, _HEAVIEST = 1.2, 0.95, 1e3


class WithinLimits(NearSearch):
    """Passing a limit is allowed on the way, at a price that rises for as long as the order is past it."""

    def __init__(
        self, shop: ShopInTicks, old: Schedule, start: Schedule, seed: int, free: Collection[str]
    ) -> None:
        """The lateness of the `free` orders is made least. No other order may be late."""
        jobs, judged = shop.problem.jobs, list(shop.floor.jobs)
        self._limited = [n for n, job in enumerate(jobs) if job.name not in free and job.due is not None]
        self._least_price = max([1, *(judged[n].weight for n, job in enumerate(jobs) if job.name in free)])
        for index in self._limited:
            judged[index] = replace(judged[index], due=judged[index].late_after, weight=_FORBIDDING)
        super().__init__(shop, old, start, seed, judged)

    def _adjust_prices(self) -> None:
        jobs, limited = np.asarray(self._floor.jobs), self._limited
        is_past = np.asarray(self._plan.job_ends)[limited] > jobs["late_after"][limited]
        jobs["weight"][limited] = np.clip(
            jobs["weight"][limited] * np.where(is_past, _RISE, _FALL),
            self._least_price,
            _HEAVIEST * self._least_price,
        )
