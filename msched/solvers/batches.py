"""Jobs on one machine, in batches between stops. Times are in ticks."""

from collections.abc import Iterable, Sequence

from msched.model.schedule import Block, work
from msched.solvers.ticks import Grid

Batches = Sequence[Sequence[int]]


class BatchShop:
    """A problem's own shop sets `capacity`, the most work in a batch, and says where each batch begins."""

    capacity: int

    def __init__(self, names: list[str], times: list[float], grid: Grid, max_jobs: int) -> None:
        self.names, self.grid, self.max_jobs = names, grid, max_jobs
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

    def job_blocks(self, batch: Iterable[int], begin: int) -> list[Block]:
        blocks, now = [], begin
        for job in batch:
            end = now + self.time_list[job]
            blocks.append(work(self.names[job], self.grid.time(now), self.grid.time(end)))
            now = end
        return blocks
