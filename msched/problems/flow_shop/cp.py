"""A constraint model with no-overlap on each machine, solved by OR-Tools CP-SAT."""

import threading
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from msched.model.errors import NoScheduleFound, OutOfTime
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import ShopInTicks, orders_by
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
        if run.budget.ran_out:
            raise OutOfTime
        raise NoScheduleFound("CP-SAT ended without a schedule; the times may span too many digits for it.")
    proven = shop.finish(orders) <= bound
    return Solution(shop.blocks(orders), shop.grid.time(bound), proven)


def search(
    shop: ShopInTicks, horizon: int, budget: Budget, seed: int, effort: float | None = None
) -> Finding:
    """Look for the best plan that ends by `horizon`. `effort` is in CP-SAT's deterministic seconds."""
    model, starts = _build(shop, horizon)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # More would make the plan depend on their timing.
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.max_time_in_seconds = budget.remaining
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = 0
    if effort is not None:
        solver.parameters.max_deterministic_time = effort
    status = _solve_watched(solver, model, budget)
    budget.ran_out |= effort is None and status in (cp_model.UNKNOWN, cp_model.FEASIBLE)
    if status == cp_model.INFEASIBLE:
        return Finding(None, horizon + 1)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Finding(None, int(solver.best_objective_bound) if status == cp_model.UNKNOWN else 0)
    begins = np.zeros_like(shop.floor.times)
    for step, start in starts.items():
        begins[step] = solver.value(start)
    return Finding(orders_by(begins), int(solver.best_objective_bound))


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


def _solve_watched(solver: Any, model: Any, budget: Budget) -> Any:
    """Solve in a thread, so that this one can pass on a cancellation or Ctrl-C."""
    statuses = []
    thread = threading.Thread(
        target=lambda: statuses.append(solver.solve(model)), name="msched-cp-sat", daemon=False
    )
    thread.start()
    try:
        while thread.is_alive() and not budget.spent():
            thread.join(0.02)
    finally:
        while thread.is_alive():
            solver.stop_search()
            thread.join(0.02)
    return statuses[0]
