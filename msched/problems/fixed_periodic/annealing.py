"""Local search that exchanges jobs between batches to empty the last one."""

import numpy as np

from msched.problems.fixed_periodic.packing import Packing
from msched.solvers.kernels import Random, below, kernel, tolerance, uniform
from msched.solvers.ticks import Ints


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
