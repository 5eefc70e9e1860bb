"""The scenario in ticks, and the schedule that an order of jobs on each machine stands for."""

from collections.abc import Sequence

import numpy as np

from msched.model.schedule import Block, stop, work
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.solvers.ticks import NEVER, Grid, Ints
from msched.solvers.true_times import TRUE_GRID, true_instant, true_length

Orders = Sequence[Sequence[int]]
BARRED = -1


class ShopInTicks:
    """A resumable machine costs the same as one that may stop at any time up to v − w, so its u is 0."""

    def __init__(self, problem: MaintenanceWindow) -> None:
        self._problem = problem
        self.names = problem.job_names
        times = np.array([job.times for job in problem.jobs], float)
        rules = [machine.maintenance for machine in problem.machines]
        windows = np.array(
            [(r.earliest_start, r.latest_finish, r.duration) if r else (0, 0, 0) for r in rules]
        )
        earliest, latest, duration = windows.T.astype(float)

        # No job of a sensible plan ends after the total flow time of the fastest machines' plan.
        shortest = np.nanmin(times, axis=1)
        hindered = latest - duration < 2 * shortest.sum()
        reach = len(times) * (2 * shortest.sum() + (latest * hindered).max())
        times[times > reach] = np.nan
        hindered = latest - duration < 2 * np.nansum(times, axis=0)
        horizon = float((np.nansum(times, axis=0) + latest * hindered).max())
        self.grid = Grid.fitting([*times[~np.isnan(times)], *windows[hindered].ravel()], horizon)

        self.times = np.where(np.isnan(times), BARRED, self.grid.lengths(np.nan_to_num(times)))
        self.time_lists: list[list[int]] = self.times.T.tolist()
        self.stop_length = self.grid.lengths(duration) * hindered
        all_work = np.maximum(self.times, 0).sum(axis=0)
        self.capacity = np.where(hindered, self.grid.instants(latest) - self.stop_length, all_work)
        self.capacity = np.maximum(self.capacity, 0)
        self.earliest = np.minimum(self.grid.instants(earliest), self.capacity) * hindered
        self.min_run = self.earliest * (not problem.resumable)

    def shortest_times(self) -> Ints:
        """Each job's time on its fastest machine."""
        return np.asarray(np.where(self.times == BARRED, NEVER, self.times).min(axis=1))

    def line(self, machine: int) -> "Line":
        return Line(int(self.capacity[machine]), int(self.min_run[machine]), int(self.stop_length[machine]))

    def cost(self, orders: Orders) -> int:
        total = 0
        for machine, order in enumerate(orders):
            line, times = self.line(machine), self.time_lists[machine]
            total += sum(line.add(times[job]) for job in order)
        return total

    def blocks(self, orders: Orders) -> list[Block]:
        is_rough, blocks = self.grid.misstates(self.cost(orders) // len(self.names)), []
        for index, order in enumerate(orders):
            if is_rough:
                times = [true_length(job.times[index] or 0) for job in self._problem.jobs]
                blocks += self._lane(index, order, self._true_line(index, sum(times)), times, TRUE_GRID)
            else:
                blocks += self._lane(index, order, self.line(index), self.time_lists[index], self.grid)
        return blocks

    def _true_line(self, index: int, all_work: int) -> "Line":
        if (rule := self._problem.machines[index].maintenance) is None:
            return Line(all_work, 0, 0)
        stop_length = true_length(rule.duration)
        capacity = max(true_instant(rule.latest_finish) - stop_length, 0)
        return Line(
            capacity, 0 if self._problem.resumable else true_instant(rule.earliest_start), stop_length
        )

    def _lane(
        self, index: int, order: Sequence[int], line: "Line", times: list[int], grid: Grid
    ) -> list[Block]:
        machine, time, blocks = self._problem.machines[index], grid.time, []
        stop_start = None
        for job in order:
            name, begin, was_stopped = self.names[job], line.now, line.stopped
            end = line.add(times[job])
            if line.stopped and not was_stopped:
                stop_start = line.capacity if self._problem.resumable else max(begin, line.min_run)
                if self._problem.resumable and begin < stop_start:
                    blocks.append(work(name, time(begin), time(stop_start), machine.name))
                begin = stop_start + line.stop_length
            blocks.append(work(name, time(begin), time(end), machine.name))
        rule = machine.maintenance
        if rule and stop_start is not None:
            blocks.append(stop(time(stop_start), time(stop_start + line.stop_length), machine.name))
        elif rule:
            start = max(time(line.now), rule.earliest_start)
            blocks.append(
                stop(start, max(min(start + rule.duration, rule.latest_finish), start), machine.name)
            )
        return blocks


class Line:
    """One machine taking jobs in turn. It stops when the next job would end after v − w."""

    def __init__(self, capacity: int, min_run: int, stop_length: int) -> None:
        self.capacity, self.min_run, self.stop_length = capacity, min_run, stop_length
        self.now = 0
        self.stopped = False

    def end_of(self, time: int) -> int:
        if self.stopped or self.now + time <= self.capacity:
            return self.now + time
        return max(self.now, self.min_run) + self.stop_length + time

    def add(self, time: int) -> int:
        self.now, self.stopped = self.end_of(time), self.stopped or self.now + time > self.capacity
        return self.now
