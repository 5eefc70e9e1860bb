"""A plan as a slot per job: 2k is before machine k's stop and 2k + 1 after it, shortest first in each."""

import numpy as np

from msched.problems.maintenance_window.timing import Orders, ShopInTicks
from msched.solvers.ticks import Ints


def orders_of(shop: ShopInTicks, slots: Ints) -> Orders:
    machines = slots // 2
    jobs = np.lexsort((shop.times[np.arange(len(slots)), machines], slots))
    ends = np.searchsorted(machines[jobs], np.arange(1, shop.times.shape[1]))
    return [part.tolist() for part in np.split(jobs, ends)]


def slots_of(shop: ShopInTicks, orders: Orders) -> Ints:
    slots = np.empty(len(shop.names), np.int64)
    for machine, order in enumerate(orders):
        line = shop.line(machine)
        for job in order:
            line.add(shop.time_lists[machine][job])
            slots[job] = 2 * machine + line.stopped
    return slots
