"""A complete search over packings, which proves short lists."""

import numpy as np

from msched.problems.fixed_periodic.packing import Packing
from msched.solvers.kernels import kernel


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
