"""Batches as arrays, for the kernels."""

from typing import NamedTuple

import numpy as np

from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.batches import Batches
from msched.solvers.ticks import Ints


class Packing(NamedTuple):
    """Each job's batch, with the batches' loads and job counts. The last batch is the one to lighten."""

    times: Ints
    batch_of: Ints
    loads: Ints
    sizes: Ints
    capacity: int
    max_jobs: int


def packing_of(shop: ShopInTicks, batches: Batches) -> Packing:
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
