"""A constraint model with no-overlap on each machine, solved by OR-Tools CP-SAT."""

from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import ShopInTicks, orders_by
from msched.solvers import cp_sat
from msched.solvers.run import Budget, Run, Solution
from msched.solvers.ticks import IntTable

_FINE_TICKS = 1000
"""A step longer than this shows that the times have many digits."""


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
    return Solution(shop.blocks(orders), shop.grid.time(bound), proven, grid=shop.grid)


def search(
    shop: ShopInTicks, horizon: int, budget: Budget, seed: int, effort: float | None = None
) -> Finding:
    """Look for the best plan that ends by `horizon`. `effort` is in CP-SAT's deterministic seconds."""
    model, starts, _ = _build(shop, horizon)
    answer = _solve(model, budget, seed, effort, is_strong=bool(shop.floor.times.max() > _FINE_TICKS))
    if answer.status == "infeasible":
        return Finding(None, horizon + 1)
    if not answer.has_plan:
        return Finding(None, answer.bound)
    return Finding(_orders(shop, starts, answer), answer.bound)


def search_punctual(
    shop: ShopInTicks,
    dues: dict[int, int],
    most_lateness: int,
    finish: int | None,
    *,
    budget: Budget,
    seed: int,
    effort: float,
) -> tuple[IntTable | None, bool]:
    """Within `most_lateness`: the least late plan, or with a `finish` the shortest that ends by then.

    Also tells whether the search was complete.
    """
    model, starts, ends = _build(shop, shop.horizon if finish is None else max(finish, 0))
    delays = []
    for job in sorted(dues.keys() & ends.keys()):
        delays.append(model.new_int_var(0, min(most_lateness, shop.horizon), ""))
        model.add(delays[-1] >= ends[job] - dues[job])
    model.add(sum(delays) <= most_lateness)
    if finish is None:
        model.minimize(sum(delays))
    answer = _solve(model, budget, seed, effort, is_strong=True)
    orders = _orders(shop, starts, answer) if answer.has_plan else None
    return orders, answer.status in ("optimal", "infeasible")


def _solve(model: Any, budget: Budget, seed: int, effort: float | None, is_strong: bool) -> cp_sat.Answer:
    """Without strong propagation, CP-SAT would step through times with many decimals tick by tick."""
    return cp_sat.solve(
        model, budget, seed, effort, linearization_level=0, use_strong_propagation_in_disjunctive=is_strong
    )


def _orders(shop: ShopInTicks, starts: dict[tuple[int, int], Any], answer: cp_sat.Answer) -> IntTable:
    begins = np.zeros_like(shop.floor.times)
    for step, start in starts.items():
        begins[step] = answer.value(start)
    return orders_by(begins)


def _build(shop: ShopInTicks, horizon: int) -> tuple[Any, dict[tuple[int, int], Any], dict[int, Any]]:
    """The model, its starts by machine and job, and its jobs' ends."""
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
    return model, starts, ready
