"""Chen's four models: SNR-1 and PNR-1 by precedence, SNR-2 and PNR-2 by position.

Item n on a machine is its stop. A machine without maintenance gets a stop of no length at time 0.
"""

from itertools import combinations

import numpy as np

from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.maintenance_window.timing import BARRED, Orders, ShopInTicks
from msched.solvers.highs import Model, Variable, model_unit, total, weighted
from msched.solvers.run import Run, Solution


class _Terms:
    """The shop in model units."""

    def __init__(self, problem: MaintenanceWindow) -> None:
        self.shop = shop = ShopInTicks(problem)
        self.jobs, self.machines = shop.times.shape
        work = np.maximum(shop.times, 0)
        horizon = int((work.sum(axis=0) + shop.earliest + shop.stop_length).max())
        ticks, self.unit = model_unit(shop.grid, horizon)
        self.big = horizon / ticks
        self.lengths: list[list[float]] = (np.vstack([work, shop.stop_length]).T / ticks).tolist()
        self.earliest: list[float] = (shop.earliest / ticks).tolist()
        self.latest: list[float] = (np.minimum(shop.capacity + shop.stop_length, horizon) / ticks).tolist()

    def solution(self, model: Model, orders: Orders) -> Solution:
        objective = self.shop.grid.time(self.shop.cost(orders)) / self.jobs
        return model.solution(self.shop.blocks(orders), objective)


def precedence(problem: MaintenanceWindow, run: Run) -> Solution:
    """Equations 1 to 8 on one machine, and 18 to 27 on several."""
    terms, model = _Terms(problem), Model(run.budget)
    jobs, big, single = terms.jobs, terms.big, terms.machines == 1
    items, machines = range(jobs + 1), range(terms.machines)
    starts = [[model.continuous() for _ in items] for _ in machines]
    ends = [[model.continuous() for _ in items] for _ in machines]
    on: list[list[Variable]] = [[1 if single else model.binary() for _ in items] for _ in machines]
    before = {pair: model.binary() for pair in combinations(items, 2)}

    for job in range(0 if single else jobs):
        model.require(total(on[k][job] for k in machines) == 1)  # (19)
    for k, start, end, here in zip(machines, starts, ends, on, strict=True):
        for job in range(jobs):
            done = start[job] + terms.lengths[k][job]
            # (2), (21)
            model.require(done == end[job] if single else done <= end[job] + big * (1 - here[job]))
            if terms.shop.times[job, k] == BARRED:
                model.require(here[job] == 0)
        if not single:
            model.require(here[jobs] == 1)  # (20)
        model.require(start[jobs] + terms.lengths[k][jobs] == end[jobs])  # (3), (22)
        for (i, j), ordered in before.items():
            apart = 2 - here[i] - here[j]
            model.require(end[i] <= start[j] + big * (apart + 1 - ordered))  # (4), (23)
            model.require(end[j] <= start[i] + big * (apart + ordered))  # (5), (24)
        model.require(start[jobs] >= terms.earliest[k])  # (6), (25)
        model.require(end[jobs] <= terms.latest[k])  # (7), (26)
    model.minimise(total(end[job] for end in ends for job in range(jobs)), terms.unit / jobs)  # (1), (18)

    orders = []
    for start, end, here in zip(starts, ends, on, strict=True):
        middle = {
            j: model.value(start[j]) + model.value(end[j])
            for j in range(jobs)
            if single or model.value(here[j]) > 0.5
        }
        orders.append(sorted(middle, key=middle.__getitem__))
    return terms.solution(model, orders)


def position(problem: MaintenanceWindow, run: Run) -> Solution:
    """Equations 9 to 17 on one machine, and 28 to 39 on several."""
    terms, model = _Terms(problem), Model(run.budget)
    jobs, big, single = terms.jobs, terms.big, terms.machines == 1
    items, machines = range(jobs + 1), range(terms.machines)
    at = [[[model.binary() for _item in items] for _place in items] for _ in machines]
    ends = [[model.continuous() for _ in range(jobs)] for _ in machines]

    for job in range(jobs):
        model.require(total(place[job] for places in at for place in places) == 1)  # (10), (29)
    for k, places in enumerate(at):
        opens, closes = [model.continuous() for _ in items], [model.continuous() for _ in items]
        model.require(total(place[jobs] for place in places) == 1)  # (10), (32)
        for job in range(0 if single else jobs):
            # (31)
            model.require(total(place[job] for place in places) <= int(terms.shop.times[job, k] != BARRED))
        for q, place in enumerate(places):
            filled, done = total(place), opens[q] + weighted(place, terms.lengths[k])
            model.require(filled == 1 if single else filled <= 1)  # (11), (30)
            # (12), (34)
            model.require(done == closes[q] if single else done <= closes[q] + big * (1 - filled))
            if q < jobs:
                model.require(closes[q] <= opens[q + 1])  # (13), (35)
            if q < jobs and not single:
                model.require(total(places[q + 1]) <= filled)  # (33)
            model.require(opens[q] >= terms.earliest[k] - big * (1 - place[jobs]))  # (14), (36)
            model.require(closes[q] <= terms.latest[k] + big * (1 - place[jobs]))  # (15), (37)
            for job in range(jobs):
                model.require(closes[q] <= ends[k][job] + big * (1 - place[job]))  # (16), (38)
    model.minimise(total(end for row in ends for end in row), terms.unit / jobs)  # (9), (28)

    orders = [[j for place in places for j in range(jobs) if model.value(place[j]) > 0.5] for places in at]
    return terms.solution(model, orders)
