"""Due dates as a search sees them, and a plan's lateness as its reader does."""

import math
from collections.abc import Sequence

import numpy as np

from msched.model.problem import Problem
from msched.model.schedule import Schedule
from msched.model.ties import hair_at
from msched.solvers.ticks import Floats, Grid


class Dues:
    """`ticks` is infinite for a job with no due date, and 0 for one that is overdue."""

    def __init__(self, problem: Problem, grid: Grid, weights: Sequence[float] | None = None) -> None:
        self._problem, self.grid, self._step = problem, grid, float(grid.step)
        self.weights: Floats = np.ones(len(problem.jobs)) if weights is None else np.array(weights, float)
        self._times: Floats = np.array(_due_times(problem), float)
        with np.errstate(over="ignore"):
            ticks = np.maximum(self._times, 0) / self._step
        whole = np.rint(ticks)
        self.ticks: Floats = np.where(np.isclose(ticks, whole, rtol=1e-14, atol=0), whole, ticks)

    def lateness_of(self, blocks: Schedule) -> float:
        ends = self._problem.job_ends(blocks)
        finish = np.array([ends.get(name, 0.0) for name in self._problem.job_names])
        delays = finish - self._times
        return math.fsum(self.weights * np.where(delays > list(map(hair_at, finish.tolist())), delays, 0))

    def bound_in_time(self, lateness: float) -> float:
        """A bound in ticks in the scenario's unit, with what overdue jobs had at the start."""
        rounding = self.grid.rounding * (float(self.weights.sum()) or 1)
        return max(lateness * self._step - rounding, 0) + float(self.weights @ np.maximum(-self._times, 0))


def _due_times(problem: Problem) -> list[float]:
    """The scenario has an overdue job due at 0, but it is late from its date."""
    times = problem.working_times()
    return [
        math.inf if job.due is None else job.due or (times.end(job.due_at) if times and job.due_at else 0.0)
        for job in problem.jobs
    ]


def matching_bound(ends: Floats, dues: Floats) -> float:
    """The least lateness if the k-th job to end does so at `ends[k]` or later: it gets the k-th due date."""
    return float(np.maximum(ends - np.sort(dues), 0).sum())
