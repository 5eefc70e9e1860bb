"""The scenario in ticks, and the schedule that an order of jobs on each machine stands for."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

import numpy as np

from msched.model.schedule import Block, stop
from msched.problems.flow_shop.problem import FlowShop
from msched.solvers.collector import collector_paused
from msched.solvers.ticks import MOST_TICKS, NEVER, FloatTable, Grid, Ints, IntTable, cut_for
from msched.solvers.true_times import TRUE_GRID, true_instant, true_length

Stops = list[list[tuple[float, float]]]


class Floor(NamedTuple):
    """Times by machine and job. Machine k's stops are entries first[k] + 1 to first[k + 1] − 2.

    A stop in the far past and one in the far future enclose them, so that scans need no end test.
    """

    times: IntTable
    stop_starts: Ints
    stop_ends: Ints
    first: Ints


class ShopInTicks:
    def __init__(self, problem: FlowShop, instants: Sequence[float] = ()) -> None:
        """The grid also holds these `instants`."""
        self._problem = problem
        self.names = problem.job_names
        times = np.array([job.times for job in problem.jobs]).T
        all_stops = [machine.stops() for machine in problem.machines]
        grid, horizon, near = _fitted(times, all_stops, instants)
        if grid.is_rough and (cut := cut_for(float(times.sum()))) < horizon:
            # With less downtime no plan is worse, so a bound stays valid.
            grid, horizon, near = _fitted(times, _until(cut, all_stops), instants)
            grid = replace(grid, is_rough=True)
        lengths = grid.lengths(times)
        raised = int(((times > 0) & (lengths == 0)).sum())
        self.grid = grid.with_lengths_raised(raised, any(near))
        last_tick = int(self.grid.instants(horizon))
        lost_in_floats = last_tick >> 46 if last_tick > MOST_TICKS else 0
        self.horizon = last_tick + 1 + raised + lost_in_floats
        self.stops: list[list[list[int]]] = [self.grid.instants(stops).tolist() for stops in near]
        spans = np.array([span for stops in self.stops for span in ([-NEVER] * 2, *stops, [NEVER] * 2)])
        first = np.cumsum([0, *(len(stops) + 2 for stops in near)])
        ticks = np.maximum(lengths, times > 0)
        self.floor = Floor(np.ascontiguousarray(ticks), spans[:, 0].copy(), spans[:, 1].copy(), first)

    def same_order(self, order: Sequence[int] | Ints) -> IntTable:
        return np.tile(np.asarray(order, np.int64), (len(self.stops), 1))

    def starts(self, orders: IntTable) -> IntTable:
        """Every step as early as its machine's order allows. A skipped step starts when its job is ready."""
        return np.array(_starts(orders, self.floor.times.tolist(), self.stops))

    def finish(self, orders: IntTable) -> int:
        return int((self.starts(orders) + self.floor.times).max())

    @collector_paused()
    def blocks(self, orders: IntTable) -> list[Block]:
        blocks: list[Block] = []
        grid, all_starts, all_times = self.grid, self.starts(orders), self.floor.times
        if grid.misstates(int((all_starts + all_times).max())):
            grid, (all_starts, all_times) = TRUE_GRID, self._in_true_times(orders)
        lanes = zip(self._problem.machines, orders, all_starts, all_times, strict=True)
        for machine, order, starts, times in lanes:
            blocks += (stop(start, end, machine.name) for start, end in machine.stops())
            jobs = order[times[order] > 0]
            names = [self.names[job] for job in jobs.tolist()]
            begins, ends = grid.times(starts[jobs]), grid.times((starts + times)[jobs])
            blocks += map(Block._make, zip(repeat("job"), names, repeat(machine.name), begins, ends))
        return blocks

    def _in_true_times(self, orders: IntTable) -> tuple[IntTable, IntTable]:
        """The starts and the lengths, in arrays of Python's own integers."""
        times = [
            list(map(true_length, row))
            for row in zip(*(job.times for job in self._problem.jobs), strict=True)
        ]
        stops = [[list(map(true_instant, span)) for span in own.stops()] for own in self._problem.machines]
        return np.array(_starts(orders, times, stops), object), np.array(times, object)


def _starts(
    orders: IntTable, all_times: list[list[int]], all_stops: list[list[list[int]]]
) -> list[list[int]]:
    starts, ready = [], [0] * len(all_times[0])
    for order, times, stops in zip(orders.tolist(), all_times, all_stops, strict=True):
        row, free, upcoming = list(ready), 0, 0
        for job in order:
            if times[job]:
                free = max(free, ready[job])
                while upcoming < len(stops) and free + times[job] > stops[upcoming][0]:
                    free, upcoming = max(free, stops[upcoming][1]), upcoming + 1
                row[job] = free
                ready[job] = free = free + times[job]
        starts.append(row)
    return starts


def orders_by(starts: IntTable) -> IntTable:
    return np.argsort(starts, axis=1, kind="stable")


def _fitted(times: FloatTable, all_stops: Stops, instants: Sequence[float]) -> tuple[Grid, float, Stops]:
    """The grid, the horizon, and the stops up to that."""
    horizon = _horizon(float(times.sum()), float(times.max()), all_stops)
    near = _until(horizon, all_stops)
    edges = [edge for stops in near for span in stops for edge in span]
    return Grid.fitting([*times.ravel().tolist(), *edges, *instants], horizon), horizon, near


def _until(limit: float, all_stops: Stops) -> Stops:
    return [[(start, min(end, limit)) for start, end in stops if start < limit] for stops in all_stops]


def _horizon(total: float, longest: float, all_stops: Stops) -> float:
    """A time by which every plan without needless waits has ended. A stop wastes at most one step's time."""
    horizon, covered = total, 0.0
    for start, end in sorted(span for stops in all_stops for span in stops):
        if start > horizon:
            break
        horizon += max(end - max(start - longest, covered), 0)
        covered = max(covered, end)
    return horizon
