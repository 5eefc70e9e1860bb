"""The scenario in ticks, and the schedule that an order of jobs on each machine stands for."""

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from msched.model.schedule import Block, stop
from msched.problems.flow_shop.problem import FlowShop
from msched.solvers.collector import collector_paused
from msched.solvers.ticks import NEVER, Grid, Ints, IntTable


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
        horizon = _horizon(float(times.sum()), float(times.max()), all_stops)
        near = [
            [(start, min(end, horizon)) for start, end in stops if start < horizon] for stops in all_stops
        ]
        edges = [edge for stops in near for span in stops for edge in span]
        self.grid = Grid.fitting([*times.ravel().tolist(), *edges, *instants], horizon)
        self.horizon = int(self.grid.instants(horizon)) + 1
        self.stops: list[list[list[int]]] = [self.grid.instants(stops).tolist() for stops in near]
        spans = np.array([span for stops in self.stops for span in ([-NEVER] * 2, *stops, [NEVER] * 2)])
        first = np.cumsum([0, *(len(stops) + 2 for stops in near)])
        ticks = np.maximum(self.grid.lengths(times), times > 0)
        self.floor = Floor(np.ascontiguousarray(ticks), spans[:, 0].copy(), spans[:, 1].copy(), first)

    def same_order(self, order: Sequence[int] | Ints) -> IntTable:
        return np.tile(np.asarray(order, np.int64), (len(self.stops), 1))

    def starts(self, orders: IntTable) -> IntTable:
        """Every step as early as its machine's order allows. A skipped step starts when its job is ready."""
        starts, ready = [], [0] * len(self.names)
        for order, times, stops in zip(orders.tolist(), self.floor.times.tolist(), self.stops, strict=True):
            row, free, upcoming = list(ready), 0, 0
            for job in order:
                if times[job]:
                    free = max(free, ready[job])
                    while upcoming < len(stops) and free + times[job] > stops[upcoming][0]:
                        free, upcoming = max(free, stops[upcoming][1]), upcoming + 1
                    row[job] = free
                    ready[job] = free = free + times[job]
            starts.append(row)
        return np.array(starts)

    def finish(self, orders: IntTable) -> int:
        return int((self.starts(orders) + self.floor.times).max())

    @collector_paused()
    def blocks(self, orders: IntTable) -> list[Block]:
        blocks: list[Block] = []
        lanes = zip(self._problem.machines, orders, self.starts(orders), self.floor.times, strict=True)
        for machine, order, starts, times in lanes:
            blocks += (stop(start, end, machine.name) for start, end in machine.stops())
            jobs = order[times[order] > 0]
            names = [self.names[job] for job in jobs.tolist()]
            begins, ends = self.grid.times(starts[jobs]), self.grid.times((starts + times)[jobs])
            blocks += map(Block._make, zip(repeat("job"), names, repeat(machine.name), begins, ends))
        return blocks


def orders_by(starts: IntTable) -> IntTable:
    return np.argsort(starts, axis=1, kind="stable")


def _horizon(total: float, longest: float, all_stops: list[list[tuple[float, float]]]) -> float:
    """A time by which every plan without needless waits has ended. A stop wastes at most one step's time."""
    horizon, covered = total, 0.0
    for start, end in sorted(span for stops in all_stops for span in stops):
        if start > horizon:
            break
        horizon += max(end - max(start - longest, covered), 0)
        covered = max(covered, end)
    return horizon
