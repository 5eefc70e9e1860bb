"""Quick bounds for the three sums, from the queue at the whole shop, and at each machine or group.

A group of k machines is taken as one that is k times as fast, and the jobs that are due first queue for it.
These bounds lose nothing to buckets.
"""

import math
from collections.abc import Iterator

import numpy as np

from msched.problems.shop.bounds.workload import Tightened, Workload
from msched.problems.shop.floor import LATE_JOBS
from msched.solvers.ticks import NEVER, Floats, Ints

_MOST_PREFIXES = 40
_SHORTER = 1 - 4e-12
"""Covers the rounding of sums."""


def queue_bounds(load: Workload, alone: float) -> Iterator[Tightened]:
    """`alone` is what the jobs cost if each has the shop to itself."""
    lengths = np.minimum.reduceat(load.following, load.first_options[:-1])
    can_cost = ((load.weights > 0) & (load.limits < NEVER))[load.jobs] & load.needs_machine
    queues = [(sum(len(own) > 0 for own in load.options_on), np.arange(len(load.times)))]
    queues += ((1, load.forced_on(machine)) for machine in range(len(load.hours)))
    queues += ((len(group), np.concatenate([load.options_on[m] for m in group])) for group in load.groups())
    for size, options in queues:
        tasks = np.unique(load.tasks[options])
        if len(tasks := tasks[can_cost[tasks]]):
            gain = _gain(load, tasks, lengths[tasks] / size)
            yield Tightened(alone * _SHORTER + gain, 6e5 + 900.0 * len(tasks))


def _gain(load: Workload, tasks: Ints, lengths: Floats) -> float:
    """What the queue adds to the jobs' costs."""
    jobs, firsts = np.unique(load.jobs[tasks], return_index=True)
    tails = np.minimum.reduceat(load.tails[tasks], firsts)
    slacks = (load.limits[jobs] - tails - load.heads[tasks].min()).astype(np.float64)
    order = np.argsort(slacks, kind="stable")
    jobs, spans, slacks = jobs[order], np.add.reduceat(lengths, firsts)[order] * _SHORTER, slacks[order]
    slacks += np.abs(slacks) * (1 - _SHORTER)
    weights, late = load.weights[jobs], np.maximum(load.job_ends[jobs] - load.limits[jobs], 0)
    # Whichever of the first k jobs ends last has at least this lateness.
    excess = np.cumsum(spans) - slacks
    if load.shop.objective == LATE_JOBS:
        return float(np.max((excess > 0) * np.minimum.accumulate(weights * (late == 0))))
    alone = weights * late
    gains = np.minimum.accumulate(weights) * excess - np.maximum.accumulate(alone)
    counts = range(len(jobs), 0, -math.ceil(len(jobs) / _MOST_PREFIXES))
    together = (_least_lateness(spans[:n], slacks[:n], weights[:n]) - alone[:n].sum() for n in counts)
    return max(0.0, float(gains.max()), *together)


def _least_lateness(spans: Floats, slacks: Floats, weights: Floats) -> float:
    """Σ weight × (end − slack) on one machine, with early jobs counted as negative. Smith's rule gives the least."""
    order = np.argsort(spans / weights)
    return float(weights[order] @ np.cumsum(spans[order]) - weights @ slacks)
