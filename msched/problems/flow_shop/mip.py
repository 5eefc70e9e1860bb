"""A disjunctive model: one binary for each pair of steps, and each step and stop, on a machine."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import ShopInTicks, orders_by
from msched.solvers.highs import Expression, Model, model_unit
from msched.solvers.run import Run, Solution


def mip(problem: FlowShop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    # No optimal plan ends after the listed order does, which makes that a valid big-M.
    horizon = shop.finish(shop.same_order(range(len(shop.names))))
    ticks, unit = model_unit(shop.grid, horizon)
    big = horizon / ticks

    model = Model(run.budget)
    finish = model.continuous(big)
    ready: dict[int, Expression] = {}
    starts = []
    for times, stops in zip((shop.floor.times / ticks).tolist(), shop.stops, strict=True):
        start = {job: model.continuous(big) for job, time in enumerate(times) if time}
        end = {job: start[job] + times[job] for job in start}
        for job in start.keys() & ready.keys():
            model.require(start[job] >= ready[job])
        for job, other in combinations(start, 2):
            first = model.binary()
            model.require(end[job] <= start[other] + big * (1 - first))
            model.require(end[other] <= start[job] + big * first)
        for stop_start, stop_end in stops:
            if stop_start >= horizon:
                continue
            for job in start:
                before = model.binary()
                model.require(end[job] <= stop_start / ticks + big * (1 - before))
                model.require(start[job] >= min(stop_end, horizon) / ticks * (1 - before))
        ready.update(end)
        starts.append(start)
    for job_end in ready.values():
        model.require(finish >= job_end)
    model.minimise(1 * finish, unit)

    begins = [
        [model.value(start[job]) if job in start else 0 for job in range(len(shop.names))] for start in starts
    ]
    blocks = shop.blocks(orders_by(np.array(begins) + shop.floor.times / ticks / 2))
    return replace(model.solution(blocks, problem.evaluate(blocks)), grid=shop.grid)
