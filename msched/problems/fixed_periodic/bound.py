"""The counting bound, and the target that a bound sets for the search."""

import math
from typing import NamedTuple

import numpy as np

from msched.problems.fixed_periodic.timing import ShopInTicks


class Target(NamedTuple):
    """Plans with at most `full` batches before a last one of at most `last_load`."""

    full: int
    last_load: int

    def makespan(self, shop: ShopInTicks) -> int:
        return self.full * shop.cycle + self.last_load


def loosest_target(shop: ShopInTicks, makespan: float) -> Target:
    """The target that admits exactly the plans that end by `makespan`."""
    full, last_load = divmod(math.floor(makespan), shop.cycle)
    return Target(full, min(last_load, shop.capacity))


def most_per_batch(shop: ShopInTicks) -> int:
    fitting = np.searchsorted(np.cumsum(np.sort(shop.times)), shop.capacity, side="right")
    return min(int(fitting), shop.max_jobs)


def counting_bound(shop: ShopInTicks) -> Target:
    """The last batch gets the load, and the number of jobs, that the others cannot hold."""
    done = np.cumsum(np.sort(shop.times))
    step = max(int(np.gcd.reduce(shop.times)), 1)
    usable = max(shop.capacity // step * step, 1)
    total, count, most = int(done[-1]), len(done), most_per_batch(shop)
    long_jobs = int((2 * shop.times > shop.capacity).sum())
    full = max((total - 1) // usable, (count - 1) // most, long_jobs - 1)
    return Target(full, max(total - full * usable, int(done[max(count - full * most, 1) - 1])))
