"""The scenario in ticks, and the schedule that a list of batches stands for."""

from collections.abc import Sequence

import numpy as np

from msched.model.schedule import Block, stop
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.solvers.batches import Batches, BatchShop
from msched.solvers.ticks import Grid
from msched.solvers.true_times import true_instant, true_length


class ShopInTicks(BatchShop):
    def __init__(self, problem: FlexiblePeriodic) -> None:
        rule = self._rule = problem.maintenance
        times = [job.time for job in problem.jobs]
        load = sum(times)
        # With room for every job no stop is needed, and its times must not coarsen the grid.
        roomy = self._is_roomy = rule.latest_finish - rule.duration >= load
        horizon = load if roomy else len(times) * rule.latest_finish
        limits = [] if roomy else [rule.earliest_start, rule.latest_finish, rule.duration]
        super().__init__(problem.job_names, times, Grid.fitting([*times, *limits], horizon), len(times))
        if roomy:
            self.stop_length, self.capacity = 0, sum(self.time_list)
            self.min_run = self.capacity + 1
        else:
            self.stop_length = int(self.grid.lengths(rule.duration))
            room = int(self.grid.instants(rule.latest_finish)) - self.stop_length
            self.capacity = max(room, max(self.time_list))
            self.min_run = min(int(self.grid.instants(rule.earliest_start)), self.capacity)

    def period(self, load: int) -> int:
        """From the start of a batch to the start of the next."""
        return max(load, self.min_run) + self.stop_length

    def cost(self, batches: Batches) -> int:
        total = begin = 0
        for batch in batches:
            now = begin
            for job in batch:
                now += self.time_list[job]
                total += now
            begin += self.period(now - begin)
        return total

    def best_stops(self, order: Sequence[int]) -> list[list[int]]:
        """The best batches for this order: a stop delays every later job by its length and the wait for it."""
        count = len(order)
        done = np.concatenate([[0], np.cumsum(self.times[list(order)])])
        reach = np.searchsorted(done, done + self.capacity, side="right")
        waiting = np.arange(count, -1, -1.0)
        delay, next_stop = np.zeros(count + 1), [count] * count
        for first in range(count - 1, -1, -1):
            if reach[first] > count:
                continue
            ends = slice(reach[first] - 1, first, -1)  # Downwards, so that a tie takes the later stop.
            idle = np.maximum(self.min_run + done[first] - done[ends], 0)
            delays = waiting[ends] * (idle + self.stop_length) + delay[ends]
            choice = int(delays.argmin())
            delay[first], next_stop[first] = delays[choice], int(reach[first]) - 1 - choice
        batches, first = [], 0
        while first < count:
            batches.append(list(order[first : next_stop[first]]))
            first = next_stop[first]
        return batches

    def blocks(self, batches: Batches) -> list[Block]:
        if self._is_roomy:  # A MIP's tolerance can leave a stop in, for which there are no ticks.
            batches = [[job for batch in batches for job in batch]]
        if self.grid.misstates(
            sum(self.period(self.load(batch)) for batch in batches[:-1]) + self.load(batches[-1])
        ):
            rule, stop_length = self._rule, true_length(self._rule.duration)
            true = self.in_true_times(true_instant(rule.latest_finish) - stop_length)
            true.stop_length, true.min_run = stop_length, true_instant(rule.earliest_start)
            return true.blocks(true.refilled(batches))
        time = self.grid.time
        blocks, begin = [], 0
        for number, batch in enumerate(batches):
            if number:
                blocks.append(stop(time(begin - self.stop_length), time(begin)))
            blocks += self.job_blocks(batch, begin)
            begin += self.period(self.load(batch))
        return blocks
