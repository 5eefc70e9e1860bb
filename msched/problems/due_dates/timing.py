"""The scenario in ticks, and the best idle time for an order of jobs."""

import heapq
import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from msched.model.schedule import Block, work
from msched.problems.due_dates.problem import DueDates
from msched.solvers.ticks import MOST_TICKS, Floats, Grid, Ints
from msched.solvers.true_times import TRUE_GRID, true_instant, true_length

_WIDEST_WEIGHTS = 1e12
"""Past this ratio a small weight is lost in a sum with a large one, so that no bound holds."""


class Jobs(NamedTuple):
    """`early` and `late` are costs per tick."""

    times: Ints
    dues: Ints
    early: Floats
    late: Floats


class ShopInTicks:
    def __init__(self, problem: DueDates) -> None:
        times, dues = [job.time for job in problem.jobs], [job.due for job in problem.jobs]
        self.grid = Grid.fitting([*times, *dues], max(dues) + sum(times))
        self._problem, self.names = problem, problem.job_names
        weights, scale, whole = _whole_weights(problem)
        self.jobs = Jobs(self.grid.lengths(times), self.grid.instants(dues), *weights)
        self.whole = whole and self.grid.exact
        if not whole and weights.max() > _WIDEST_WEIGHTS * weights[weights > 0].min():
            self.grid = replace(self.grid, is_rough=True, rounding=math.inf)
        """Whether every plan that matters has a whole cost."""
        self.unit = scale * float(self.grid.step)

    def cost(self, ends: Ints) -> float:
        lateness = ends - self.jobs.dues
        return float(np.maximum(self.jobs.late * lateness, -self.jobs.early * lateness).sum())

    def best_ends(self, order: Sequence[int]) -> Ints:
        """The cheapest completion times for this order, by job.

        The cost is convex in the idle time so far. A heap holds its breakpoints, latest first.
        """
        times, dues, early, late = (column.tolist() for column in self.jobs)
        heap: list[list[float]] = [[0, math.inf]]
        done, idle = 0, []
        for job in order:
            done += times[job]
            heapq.heappush(heap, [min(done - dues[job], 0), early[job] + late[job]])
            excess = late[job]
            while heap[0][1] <= excess:
                excess -= heapq.heappop(heap)[1]
            top, weight = heap[0]
            heapq.heapreplace(heap, [top, weight - excess])
            idle.append(-top)
        jobs = list(order)
        ends = np.empty_like(self.jobs.times)
        ends[jobs] = (
            np.cumsum(self.jobs.times[jobs]) + np.minimum.accumulate(np.array(idle[::-1], ends.dtype))[::-1]
        )
        return ends

    def punctual_ends(self, order: Sequence[int] | Ints) -> Ints:
        """The cheapest completion times, by job, among those with this order's least weighted lateness."""
        jobs = np.asarray(order)
        packed = np.cumsum(self.jobs.times[jobs])
        wanted = np.maximum(self.jobs.dues[jobs] - packed, 0)
        allowed = np.minimum.accumulate(
            np.where(self.jobs.late[jobs] > 0, wanted, wanted.max(keepdims=True))[::-1]
        )[::-1]
        ends = np.empty_like(self.jobs.times)
        ends[jobs] = packed + np.maximum.accumulate(np.minimum(wanted, allowed))
        return ends

    def cheapest_blocks(self, order: Sequence[int]) -> list[Block]:
        return self._timed_by(ShopInTicks.best_ends, order)

    def punctual_blocks(self, order: Sequence[int]) -> list[Block]:
        return self._timed_by(ShopInTicks.punctual_ends, order)

    def blocks(self, ends: Ints) -> list[Block]:
        """In true times, each job keeps its distance from its due date unless the job before pushes it back."""
        if not self.grid.misstates(int(ends.max())):
            return self._blocks(ends)
        true, tick, free = self._in_true_times(), int(self.grid.step / TRUE_GRID.step), 0
        true_ends = true.jobs.dues + (ends - self.jobs.dues).astype(object) * tick
        for job in np.lexsort((-self.jobs.times, ends)):
            true_ends[job] = free = max(true_ends[job], free + true.jobs.times[job])
        return true._blocks(true_ends)

    def _timed_by(
        self, timing: Callable[["ShopInTicks", Sequence[int]], Ints], order: Sequence[int]
    ) -> list[Block]:
        ends = timing(self, order)
        if not self.grid.misstates(int(ends.max())):
            return self._blocks(ends)
        true = self._in_true_times()
        return true._blocks(timing(true, order))

    def _in_true_times(self) -> "ShopInTicks":
        """A copy whose times are arrays of Python's own integers."""
        true, jobs = copy(self), self._problem.jobs
        times, dues = [true_length(job.time) for job in jobs], [true_instant(job.due) for job in jobs]
        true.grid = TRUE_GRID
        true.jobs = self.jobs._replace(times=np.array(times, object), dues=np.array(dues, object))
        return true

    def _blocks(self, ends: Ints) -> list[Block]:
        time = self.grid.time
        spans = zip(self.names, (ends - self.jobs.times).tolist(), ends.tolist(), strict=True)
        return [work(name, time(start), time(end)) for name, start, end in spans]


def _whole_weights(problem: DueDates) -> tuple[Floats, float, bool]:
    """Early and late weights in two rows, as whole numbers where possible, and the value of 1."""
    weights = np.array([job.weights for job in problem.jobs]).T.copy()
    grid = Grid.fitting(weights.ravel(), float(weights.sum()))
    scale, whole = 1.0, grid.exact
    if whole:
        weights, scale = grid.instants(weights).astype(float), float(grid.step)
    if problem.objective == "wmad":
        _, group = np.unique([job.due for job in problem.jobs], return_inverse=True)
        totals = np.bincount(group, weights.sum(axis=0))
        common = math.lcm(*set(map(int, totals))) if whole else 1
        whole = whole and common <= MOST_TICKS
        common = common if whole else 1
        weights, scale = weights * (common / totals[group]), 2 / common
    return weights, scale, whole
