"""A lower bound from each job alone and each machine alone."""

import numpy as np

from msched.problems.flow_shop.timing import ShopInTicks
from msched.solvers.ticks import Ints


def one_at_a_time_bound(shop: ShopInTicks) -> int:
    """A machine starts when a job can first reach it and works through its stops; one job then goes on."""
    times = shop.floor.times
    ready = np.zeros(times.shape[1], np.int64)
    # A row per machine: each job's end, were it the last there.
    onward = np.zeros((0, times.shape[1]), np.int64)
    for machine, row in enumerate(times):
        visits = row > 0
        if not visits.any():
            continue
        starts = _earliest_starts(shop, machine, ready, row)
        onward = np.where(visits, _earliest_starts(shop, machine, onward, row) + row, onward)
        ready = np.where(visits, starts + row, ready)
        busy_until = _work_through_stops(shop, machine, int(starts[visits].min()), int(row.sum()))
        onward = np.vstack([onward, np.where(visits, np.maximum(ready, busy_until), shop.horizon)])
    return max(int(ready.max()), int(onward.min(axis=1).max(initial=0)))


def _earliest_starts(shop: ShopInTicks, machine: int, ready: Ints, times: Ints) -> Ints:
    """A lower estimate where stops follow closely on each other: only the next few are looked at."""
    span = slice(shop.floor.first[machine] + 1, shop.floor.first[machine + 1])
    stop_starts, stop_ends = shop.floor.stop_starts[span], shop.floor.stop_ends[span]
    for _ in range(min(len(stop_starts) - 1, 4)):
        upcoming = np.searchsorted(stop_ends, ready, side="right")
        ready = np.where(ready + times > stop_starts[upcoming], stop_ends[upcoming], ready)
    return ready


def _work_through_stops(shop: ShopInTicks, machine: int, begin: int, load: int) -> int:
    finish = begin + load
    for start, end in shop.stops[machine]:
        if start < finish and end > begin:
            finish += end - max(start, begin)
    return finish
