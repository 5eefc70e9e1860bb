"""Jobs on one machine, in batches between stops. Times are in ticks."""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import Self

from msched.model.schedule import Block, work
from msched.solvers.ticks import Grid
from msched.solvers.true_times import TRUE_GRID, true_length

Batches = Sequence[Sequence[int]]


class BatchShop:
    """A problem's own shop sets `capacity`, the most work in a batch, and says where each batch begins."""

    capacity: int

    def __init__(self, names: list[str], times: list[float], grid: Grid, max_jobs: int) -> None:
        self.names, self.grid, self.max_jobs, self._given_times = names, grid, max_jobs, times
        self.times = grid.lengths(times)
        self.time_list: list[int] = self.times.tolist()

    def load(self, batch: Iterable[int]) -> int:
        return sum(self.time_list[job] for job in batch)

    def fill(self, order: Iterable[int]) -> list[list[int]]:
        """Batches in this order, each closed only when the next job does not fit."""
        batches: list[list[int]] = [[]]
        load = 0
        for job in order:
            if load + self.time_list[job] > self.capacity or len(batches[-1]) == self.max_jobs:
                batches.append([])
                load = 0
            batches[-1].append(job)
            load += self.time_list[job]
        return batches

    def in_true_times(self, capacity: int) -> Self:
        """A copy on the true grid, only for `refilled` and for making blocks."""
        true = copy(self)
        true.grid, true.time_list = TRUE_GRID, list(map(true_length, self._given_times))
        true.capacity = max(capacity, *true.time_list)
        return true

    def refilled(self, batches: Batches) -> Batches:
        """A batch that was full on a rough grid may not fit."""
        return [part for batch in batches for part in self.fill(batch)]

    def job_blocks(self, batch: Iterable[int], begin: int) -> list[Block]:
        blocks, now = [], begin
        for job in batch:
            end = now + self.time_list[job]
            blocks.append(work(self.names[job], self.grid.time(now), self.grid.time(end)))
            now = end
        return blocks
