"""Two exact models: time-indexed where the horizon is short and whole, disjunctive otherwise."""

from itertools import combinations

import numpy as np

from msched.problems.due_dates.problem import DueDates
from msched.problems.due_dates.timing import ShopInTicks
from msched.solvers.highs import Model, Variable, model_unit, total, weighted
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import Floats

MOST_START_VARIABLES = 50_000


def mip(problem: DueDates, run: Run) -> Solution:
    shop, model = ShopInTicks(problem), Model(run.budget)
    times, dues = shop.jobs.times, shop.jobs.dues
    # Some optimal plan has no idle time before the first due date or after the last.
    begin, end = max(int(dues.min() - times.sum()), 0), int(dues.max() + times.sum())
    small = len(times) * (end - begin) <= MOST_START_VARIABLES and times.min() > 0
    middles = (_time_indexed if small else _disjunctive)(shop, model, begin, end)
    order = np.argsort(middles, kind="stable").tolist()
    return model.solution(shop.cheapest_blocks(order), shop.cost(shop.best_ends(order)) * shop.unit)


def _time_indexed(shop: ShopInTicks, model: Model, begin: int, end: int) -> Floats:
    """One unit of flow crosses the horizon, by jobs and by idle ticks. Returns the jobs' midpoints."""
    times, dues, early, late = shop.jobs
    heaviest = max(early.max(), late.max())
    length = end - begin
    leaving: list[list[Variable]] = [[model.continuous(1)] for _ in range(length)]
    arriving: list[list[Variable]] = [[], *([arcs[0]] for arcs in leaving)]
    starts, costs = [], []
    for job, time in enumerate(times.tolist()):
        row = [model.binary() for _ in range(length - time + 1)]
        for tick, variable in enumerate(row):
            leaving[tick].append(variable)
            arriving[tick + time].append(variable)
        model.require(total(row) == 1)
        lateness = np.arange(len(row)) + begin + time - dues[job]
        costs.append(
            weighted(row, (np.maximum(late[job] * lateness, -early[job] * lateness) / heaviest).tolist())
        )
        starts.append(row)
    for tick in range(length):
        model.require(total(leaving[tick]) - total(arriving[tick]) == int(tick == 0))
    model.minimise(total(costs), shop.unit * heaviest)
    return np.array([model.chosen(row) + time / 2 for row, time in zip(starts, times, strict=True)])


def _disjunctive(shop: ShopInTicks, model: Model, begin: int, end: int) -> Floats:
    """A binary orders each pair of jobs. Returns the jobs' midpoints."""
    ticks, _ = model_unit(shop.grid, end - begin)
    times, dues = (shop.jobs.times / ticks).tolist(), ((shop.jobs.dues - begin) / ticks).tolist()
    heaviest = max(shop.jobs.early.max(), shop.jobs.late.max())
    big = (end - begin) / ticks
    starts = [model.continuous(max(big - time, 0)) for time in times]
    earliness, lateness = ([model.continuous() for _ in times] for _ in range(2))
    for job, start in enumerate(starts):
        model.require(start + times[job] + earliness[job] - lateness[job] == dues[job])
    for job, other in combinations(range(len(times)), 2):
        first = model.binary()
        model.require(starts[job] + times[job] <= starts[other] + big * (1 - first))
        model.require(starts[other] + times[other] <= starts[job] + big * first)
    weights = (np.concatenate([shop.jobs.early, shop.jobs.late]) / heaviest).tolist()
    model.minimise(weighted([*earliness, *lateness], weights), shop.unit * heaviest * ticks)
    return np.array([model.value(start) + time / 2 for start, time in zip(starts, times, strict=True)])
