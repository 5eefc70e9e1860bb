"""A constraint model with no-overlap on each machine, solved by OR-Tools CP-SAT."""

from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import ShopInTicks, orders_by
from msched.solvers import cp_sat
from msched.solvers.run import Budget, Run, Solution
from msched.solvers.ticks import IntTable


class Finding(NamedTuple):
    orders: IntTable | None
    bound: int
    """Holds for every plan within the horizon that was searched."""


def cp(problem: FlowShop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    orders, bound = search(shop, shop.horizon, run.budget, run.seed)
    if orders is None:
        raise cp_sat.no_schedule(run.budget)
    proven = shop.finish(orders) <= bound
    return Solution(shop.blocks(orders), shop.grid.time(bound), proven)


def search(
    shop: ShopInTicks, horizon: int, budget: Budget, seed: int, effort: float | None = None
) -> Finding:
    """Look for the best plan that ends by `horizon`. `effort` is in CP-SAT's deterministic seconds."""
    model, starts = _build(shop, horizon)
    answer = cp_sat.solve(model, budget, seed, effort, linearization_level=0)
    if answer.status == "infeasible":
        return Finding(None, horizon + 1)
    if not answer.has_plan:
        return Finding(None, answer.bound)
    begins = np.zeros_like(shop.floor.times)
    for step, start in starts.items():
        begins[step] = answer.value(start)
    return Finding(orders_by(begins), answer.bound)


def _build(shop: ShopInTicks, horizon: int) -> tuple[Any, dict[tuple[int, int], Any]]:
    model = cp_model.CpModel()
    finish = model.new_int_var(0, horizon, "")
    starts: dict[tuple[int, int], Any] = {}
    ready: dict[int, Any] = {}
    for machine, (times, stops) in enumerate(zip(shop.floor.times.tolist(), shop.stops, strict=True)):
        spans = [model.new_fixed_size_interval_var(at, end - at, "") for at, end in stops if at < horizon]
        for job, time in enumerate(times):
            if time:
                start = starts[machine, job] = model.new_int_var(0, horizon, "")
                spans.append(model.new_fixed_size_interval_var(start, time, ""))
                if job in ready:
                    model.add(start >= ready[job])
                ready[job] = start + time
        model.add_no_overlap(spans)
    for end in ready.values():
        model.add(finish >= end)
    model.minimize(finish)
    return model, starts
