"""The scenario in ticks, and the schedule that a list of batches stands for."""

from collections.abc import Sequence

from msched.model.schedule import Block, stop
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.solvers.batches import Batches, BatchShop
from msched.solvers.ticks import Grid
from msched.solvers.true_times import true_instant


class ShopInTicks(BatchShop):
    def __init__(self, problem: FixedPeriodic) -> None:
        rule = self._rule = problem.maintenance
        times = [job.time for job in problem.jobs]
        max_jobs = min(rule.max_jobs or len(times), len(times))
        # With room for every job no stop is needed, and its times must not coarsen the grid.
        roomy = self._is_roomy = rule.interval >= sum(times) and max_jobs == len(times)
        horizon = sum(times) if roomy else len(times) * (rule.interval + rule.duration)
        limits = [] if roomy else [rule.interval, rule.duration]
        super().__init__(problem.job_names, times, Grid.fitting([*times, *limits], horizon), max_jobs)
        interval = sum(self.time_list) if roomy else int(self.grid.instants(rule.interval))
        self.capacity = max(interval, *self.time_list, 1)
        self.cycle = self.capacity + (0 if roomy else int(self.grid.instants(rule.duration)))

    def cost(self, batches: Batches) -> int:
        return (len(batches) - 1) * self.cycle + self.load(batches[-1])

    def lightest_last(self, batches: Batches) -> list[Sequence[int]]:
        ordered = [batch for batch in batches if batch]
        loads = [self.load(batch) for batch in ordered]
        ordered.append(ordered.pop(len(loads) - 1 - loads[::-1].index(min(loads))))
        return ordered

    def blocks(self, batches: Batches) -> list[Block]:
        if self._is_roomy:  # A MIP's tolerance can leave a stop in, for which there are no ticks.
            batches = [[job for batch in batches for job in batch]]
        if self.grid.misstates(self.cost(batches)):
            true = self.in_true_times(true_instant(self._rule.interval))
            true.cycle = true.capacity + true_instant(self._rule.duration)
            return true.blocks(true.refilled(batches))
        time = self.grid.time
        blocks = []
        for number, batch in enumerate(batches):
            now = number * self.cycle
            if number:
                blocks.append(stop(time(now - self.cycle + self.capacity), time(now)))
            blocks += self.job_blocks(batch, now)
        return blocks
