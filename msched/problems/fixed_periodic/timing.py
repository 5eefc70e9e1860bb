"""The scenario in ticks, and the schedule that a list of batches stands for."""

from collections.abc import Iterable, Sequence

from msched.core.schedule import Block, stop, work
from msched.core.ticks import Grid
from msched.problems.fixed_periodic.problem import FixedPeriodic

Batches = Sequence[Sequence[int]]


class Shop:
    def __init__(self, problem: FixedPeriodic) -> None:
        rule = problem.maintenance
        times = [job.time for job in problem.jobs]
        self.max_jobs = min(rule.max_jobs or len(times), len(times))
        # With room for every job no stop is needed, and its times must not coarsen the grid.
        roomy = rule.interval >= sum(times) and self.max_jobs == len(times)
        horizon = sum(times) if roomy else len(times) * (rule.interval + rule.duration)
        self.grid = Grid.fitting([*times, *([] if roomy else [rule.interval, rule.duration])], horizon)
        self.names = problem.job_names
        self.times = self.grid.lengths(times)
        self.time_list: list[int] = self.times.tolist()
        interval = sum(self.time_list) if roomy else int(self.grid.instants(rule.interval))
        self.capacity = max(interval, *self.time_list, 1)
        self.cycle = self.capacity + (0 if roomy else int(self.grid.instants(rule.duration)))

    def load(self, batch: Iterable[int]) -> int:
        return sum(self.time_list[job] for job in batch)

    def cost(self, batches: Batches) -> int:
        return (len(batches) - 1) * self.cycle + self.load(batches[-1])

    def fill(self, order: Iterable[int]) -> list[list[int]]:
        """Batches in this order, each closed only when it must be. No other stops end the order sooner."""
        batches: list[list[int]] = [[]]
        load = 0
        for job in order:
            if load + self.time_list[job] > self.capacity or len(batches[-1]) == self.max_jobs:
                batches.append([])
                load = 0
            batches[-1].append(job)
            load += self.time_list[job]
        return batches

    def lightest_last(self, batches: Batches) -> list[Sequence[int]]:
        ordered = [batch for batch in batches if batch]
        loads = [self.load(batch) for batch in ordered]
        ordered.append(ordered.pop(len(loads) - 1 - loads[::-1].index(min(loads))))
        return ordered

    def blocks(self, batches: Batches) -> list[Block]:
        time = self.grid.time
        blocks = []
        for number, batch in enumerate(batches):
            now = number * self.cycle
            if number:
                blocks.append(stop(time(now - self.cycle + self.capacity), time(now)))
            for job in batch:
                blocks.append(work(self.names[job], time(now), time(now + self.time_list[job])))
                now += self.time_list[job]
        return blocks
