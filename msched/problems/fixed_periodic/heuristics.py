"""The listed order, the paper's two-group rule, and the best-fit rules that it compares with."""

from bisect import bisect_left, insort
from collections import deque
from collections.abc import Iterable

import numpy as np

from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.batches import Batches
from msched.solvers.run import Run, Solution


def listed(problem: FixedPeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(shop.fill(range(len(shop.names)))))


def two_group(problem: FixedPeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(fill_from_two_groups(shop)))


def dbf(problem: FixedPeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(best_fit(shop, longest_first(shop))))


def bbf(problem: FixedPeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(best_fit(shop, butterfly(shop))))


def longest_first(shop: ShopInTicks) -> list[int]:
    order: list[int] = np.argsort(-shop.times, kind="stable").tolist()
    return order


def butterfly(shop: ShopInTicks) -> list[int]:
    """Longest, shortest, second longest, and so on."""
    jobs = longest_first(shop)
    return [jobs[-1 - place // 2] if place % 2 else jobs[place // 2] for place in range(len(jobs))]


def fill_from_two_groups(shop: ShopInTicks) -> Batches:
    jobs, times = longest_first(shop), shop.time_list
    total = sum(times)
    long = deque(job for job in jobs if times[job] * len(jobs) > total)
    short = deque(jobs[len(long) :])
    batches = []
    while long or short:
        batch: list[int] = []
        room = shop.capacity
        for group, end in ((long, 0), (long, -1), (short, 0), (short, -1)):
            while group and times[group[end]] <= room and len(batch) < shop.max_jobs:
                batch.append(group.pop() if end else group.popleft())
                room -= times[batch[-1]]
        batches.append(batch)
    return batches


def best_fit(shop: ShopInTicks, order: Iterable[int]) -> Batches:
    """Each job goes to the fullest batch that can take it."""
    batches: list[list[int]] = []
    open_batches: list[tuple[int, int]] = []  # (room, index), ascending
    for job in order:
        place = bisect_left(open_batches, (shop.time_list[job], 0))
        if place == len(open_batches):
            room, index = shop.capacity, len(batches)
            batches.append([])
        else:
            room, index = open_batches.pop(place)
        batches[index].append(job)
        if len(batches[index]) < shop.max_jobs:
            insort(open_batches, (room - shop.time_list[job], index))
    return shop.lightest_last(batches)
