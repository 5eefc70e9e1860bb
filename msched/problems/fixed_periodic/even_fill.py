"""A first plan for `best` that suits a binding tool life."""

from bisect import bisect_right

import numpy as np

from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.batches import Batches


def even_fill(shop: ShopInTicks, random: np.random.Generator) -> Batches:
    """Start each batch with the longest job left, and complete it with jobs that share its room evenly.

    Unlike best fit, this keeps long and short jobs mixed when the tool life binds.
    """
    jobs: list[int] = np.argsort(shop.times, kind="stable").tolist()
    times, batches, rest = sorted(shop.time_list), [], sum(shop.time_list)
    while jobs:
        batches_left = max(rest / shop.capacity, len(jobs) / shop.max_jobs, 1)
        slots, room, place = round(len(jobs) / batches_left), shop.capacity, len(jobs) - 1
        batch: list[int] = []
        while place >= 0 and len(batch) < shop.max_jobs:
            batch.append(jobs.pop(place))
            room, rest = room - times[place], rest - times.pop(place)
            place = bisect_right(times, room // max(slots - len(batch), 1)) - 1
            if slots - len(batch) == 2:  # Always halving the room would use up the middling jobs first.
                place += int(random.uniform(-1, 1) * min(place, bisect_right(times, room) - 1 - place))
            place = max(place, 0 if times and times[0] <= room else -1)
        batches.append(batch)
    return shop.lightest_last(batches)
