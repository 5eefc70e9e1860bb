"""Simulated annealing that exchanges jobs between nearby batches."""

from typing import NamedTuple

import numpy as np

from msched.problems.flexible_periodic.timing import ShopInTicks
from msched.solvers.batches import Batches
from msched.solvers.kernels import Random, below, kernel, tolerance, uniform
from msched.solvers.ticks import Ints


class _Line(NamedTuple):
    """Batch b is order[first[b]:first[b + 1]], shortest first. A batch may be empty."""

    order: Ints
    first: Ints
    loads: Ints
    times: Ints
    capacity: int
    min_run: int
    stop_length: int


@kernel
def _period(load: int, count: int, min_run: int, stop_length: int) -> float:
    return float(max(load, min_run) + stop_length) if count else 0.0


@kernel
def _rebuild(order: Ints, times: Ints, span: Ints, leaving: Ints, arriving: Ints, out: Ints) -> float:
    """Write a batch less the positions `leaving`, plus those `arriving` (−1 is none), to `out`.

    Returns the change in its total completion time, counted from its own start. O(batch size).
    """
    count, before, now = 0, 0.0, 0.0
    for position in range(span[0], span[1]):
        now += times[order[position]]
        before += now
        if position != leaving[0] and position != leaving[1]:
            out[count] = order[position]
            count += 1
    for position in arriving:
        if position >= 0:
            place = count
            while place > 0 and times[out[place - 1]] > times[order[position]]:
                out[place] = out[place - 1]
                place -= 1
            out[place] = order[position]
            count += 1
    after = 0.0
    for place in range(count):
        after += float(times[out[place]]) * (count - place)
    return after - before


@kernel
def _commit(line: _Line, early: int, late: int, gain: int, early_jobs: Ints, late_jobs: Ints) -> None:
    """Put two rebuilt batches in place, of which the early one gained `gain` jobs. O(jobs between)."""
    order, first = line.order, line.first
    between = first[late] - first[early + 1]
    for step in range(between if gain else 0):
        source = first[late] - 1 - step if gain > 0 else first[early + 1] + step
        order[source + gain] = order[source]
    for batch in range(early + 1, late + 1):
        first[batch] += gain
    for place in range(first[early + 1] - first[early]):
        order[first[early] + place] = early_jobs[place]
    for place in range(first[late + 1] - first[late]):
        order[first[late] + place] = late_jobs[place]


@kernel
def _anneal(line: _Line, temperature: float, moves: int, random: Random) -> None:
    """Exchange up to two jobs each way between two batches. O(batch size + batches between) a move."""
    order, first, loads, times, capacity, min_run, stop_length = line
    jobs, batches = len(order), len(loads)
    picks = np.empty(4, np.int64)
    rising, falling = picks[:2], picks[2:]
    early_jobs, late_jobs = np.empty(jobs, np.int64), np.empty(jobs, np.int64)
    for _ in range(moves):
        early = below(random, batches - 1)
        late = early + 1 + int(uniform(random) ** 2 * min(batches - 1 - early, 200))
        gain = shift = 0
        for pick in range(4):
            batch, sign = (late, 1) if pick < 2 else (early, -1)
            size, picks[pick] = first[batch + 1] - first[batch], -1
            if size and uniform(random) < (0.3 if pick % 2 else 0.85):
                position = first[batch] + below(random, size)
                if pick % 2 == 0 or position != picks[pick - 1]:
                    picks[pick] = position
                    gain += sign
                    shift += sign * times[order[position]]
        if loads[early] + shift > capacity or loads[late] - shift > capacity or (shift == 0 and gain == 0):
            continue
        change = _rebuild(order, times, first[early : early + 2], falling, rising, early_jobs)
        change += _rebuild(order, times, first[late : late + 2], rising, falling, late_jobs)
        for batch in range(early, late + 1):
            if gain == 0 and early < batch < late:
                continue
            size, waiting = first[batch + 1] - first[batch], jobs - first[batch + 1]
            sign = (batch == early) - (batch == late)
            period = _period(loads[batch] + sign * shift, size + sign * gain, min_run, stop_length)
            change += period * (waiting - gain * (batch < late))
            change -= _period(loads[batch], size, min_run, stop_length) * waiting
        if change <= tolerance(random, temperature):
            _commit(line, early, late, gain, early_jobs, late_jobs)
            loads[early] += shift
            loads[late] -= shift


def anneal(
    shop: ShopInTicks, batches: Batches, temperature: float, moves: int, random: Random
) -> list[list[int]]:
    """The batches after some moves, in their best order: by period per job."""
    order = np.array([job for batch in batches for job in sorted(batch, key=shop.time_list.__getitem__)])
    first = np.cumsum([0, *map(len, batches), 0])
    loads = np.array([*map(shop.load, batches), 0])
    line = _Line(order, first, loads, shop.times, shop.capacity, shop.min_run, shop.stop_length)
    _anneal(line, temperature, moves, random)
    jobs, sizes = order.tolist(), np.diff(first)
    used = np.flatnonzero(sizes)
    periods = np.maximum(loads[used], shop.min_run) + shop.stop_length
    ranked = used[np.argsort(periods / sizes[used], kind="stable")]
    return [
        jobs[begin:end] for begin, end in zip(first[ranked].tolist(), first[ranked + 1].tolist(), strict=True)
    ]
