"""Kernels that pack batches on the true times: a local search, and a complete search."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from msched.core.kernels import Random, below, kernel, tolerance, uniform
from msched.core.ticks import Ints
from msched.problems.fixed_periodic.timing import Batches, Shop


class Packing(NamedTuple):
    """Each job's batch, with the batches' loads and job counts. The last batch is the one to lighten."""

    times: Ints
    batch_of: Ints
    loads: Ints
    sizes: Ints
    capacity: int
    max_jobs: int


def packing_of(shop: Shop, batches: Batches) -> Packing:
    sizes = np.array([len(batch) for batch in batches])
    batch_of = np.empty_like(shop.times)
    batch_of[[job for batch in batches for job in batch]] = np.repeat(np.arange(len(batches)), sizes)
    loads = np.array([shop.load(batch) for batch in batches])
    return Packing(shop.times, batch_of, loads, sizes, shop.capacity, shop.max_jobs)


def batches_of(batch_of: Ints, jobs: Ints) -> list[list[int]]:
    batches: list[list[int]] = [[] for _ in range(int(batch_of.max()) + 1)]
    for job, batch in zip(jobs.tolist(), batch_of.tolist(), strict=True):
        batches[batch].append(job)
    return batches


def even_fill(shop: Shop, random: np.random.Generator) -> Batches:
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


@kernel
def _link(head: Ints, following: Ints, batch: int, job: int) -> None:
    following[job], head[batch] = head[batch], job


@kernel
def _unlink(head: Ints, following: Ints, batch: int, job: int) -> None:
    if head[batch] == job:
        head[batch] = following[job]
        return
    before = head[batch]
    while following[before] != job:
        before = following[before]
    following[before] = following[job]


@kernel
def lighten(packing: Packing, goal: int, temperature: float, moves: int, random: Random) -> None:
    """Exchange up to two jobs each way between two batches, never adding load to the last. O(batch) a move.

    The energy is −Σ(load / capacity)² over the other batches, which gathers their spare room in few of them.
    Stops once the last batch is empty or within the goal.
    """
    times, batch_of, loads, sizes, capacity, max_jobs = packing
    last = len(loads) - 1
    head, following = np.full(last + 1, -1), np.empty(len(times), np.int64)
    for job in range(len(times)):
        _link(head, following, batch_of[job], job)
    picks = np.empty(4, np.int64)
    for _ in range(moves):
        if sizes[last] == 0 or loads[last] <= goal:
            return
        taker, rival = below(random, last), below(random, last)
        taker = rival if loads[rival] < loads[taker] else taker
        giver = last if uniform(random) < 0.2 else below(random, last)
        gain = shift = 0
        for pick in range(4):
            batch, sign = (giver, 1) if pick < 2 else (taker, -1)
            picks[pick] = -1
            if sizes[batch] and uniform(random) < (0.4 if pick % 2 else 0.9):
                job = head[batch]
                for _step in range(below(random, sizes[batch])):
                    job = following[job]
                if pick % 2 == 0 or job != picks[pick - 1]:
                    picks[pick], gain, shift = job, gain + sign, shift + sign * times[job]
        if giver == taker or max(loads[taker] + shift, loads[giver] - shift) > capacity:
            continue
        if max(sizes[taker] + gain, sizes[giver] - gain) > max_jobs or (giver == last and shift < 0):
            continue
        rise = -2.0 * shift * (loads[taker] + shift - loads[giver]) / capacity / capacity
        if giver != last and rise > tolerance(random, temperature):
            continue
        for pick in range(4):
            job = picks[pick]
            if job >= 0:
                _unlink(head, following, batch_of[job], job)
                batch_of[job] = taker if pick < 2 else giver
                _link(head, following, batch_of[job], job)
        loads[taker], loads[giver] = loads[taker] + shift, loads[giver] - shift
        sizes[taker], sizes[giver] = sizes[taker] + gain, sizes[giver] - gain


@kernel
def _has_room_for_rest(packing: Packing, rest: int) -> bool:
    """Whether the batches that can still take the shortest job have `rest` of room in all. O(batches)."""
    room = 0
    for batch in range(len(packing.loads)):
        spare = packing.capacity - packing.loads[batch]
        if spare >= packing.times[-1] and packing.sizes[batch] < packing.max_jobs:
            room += spare
    return room >= rest


@kernel
def backtrack(packing: Packing, depth: int, steps: int) -> int:
    """Go on with a depth-first search that places the jobs, longest first. O(batches²) a step.

    Unplaced jobs have batch −1. Returns the depth reached: n for a full packing, −1 if there is none.
    """
    times, batch_of, loads, sizes, capacity, max_jobs = packing
    rest = np.cumsum(times[::-1])[::-1]
    for _ in range(steps):
        if depth < 0 or depth == len(times):
            break
        batch = batch_of[depth]
        if batch >= 0:
            loads[batch], sizes[batch] = loads[batch] - times[depth], sizes[batch] - 1
        elif not _has_room_for_rest(packing, rest[depth]):
            batch = len(loads)
        choice = -1
        for candidate in range(batch + 1, len(loads)):
            repeats = False
            for earlier in range(candidate):
                repeats |= loads[earlier] == loads[candidate] and sizes[earlier] == sizes[candidate]
            if not repeats and loads[candidate] + times[depth] <= capacity and sizes[candidate] < max_jobs:
                choice = candidate
                break
        batch_of[depth] = choice
        if choice >= 0:
            loads[choice], sizes[choice] = loads[choice] + times[depth], sizes[choice] + 1
        depth += 1 if choice >= 0 else -1
    return depth
