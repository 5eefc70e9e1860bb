"""The whole model on OR-Tools CP-SAT."""

import math
from typing import NamedTuple

from msched.model.errors import InputError
from msched.problems.shop.blocks import blocks_of
from msched.problems.shop.bounds.relaxation import Relaxation
from msched.problems.shop.cp_model import ShopModel
from msched.problems.shop.heuristics import by_due_date
from msched.problems.shop.problem import Shop
from msched.problems.shop.timetable import Timetable, timed
from msched.problems.shop.timing import ShopInTicks
from msched.solvers import cp_sat
from msched.solvers.run import Budget, Run, Solution
from msched.solvers.turns import Incumbent

MOST_VARIABLES = 40_000
# Left alone, CP-SAT branches on start times, of which times with many decimals have too many.
_SEARCH = {"linearization_level": 0, "use_strong_propagation_in_disjunctive": True}


class Finding(NamedTuple):
    plan: Timetable | None
    bound: float
    """Holds for every plan within the objective that was asked for."""


def cp(problem: Shop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    relaxation, rule = Relaxation(shop), by_due_date(shop)
    # The rule gives a first plan, whose value says how far the model's time axis must reach.
    first = rule.timetable() if rule.is_feasible else None
    at_most = first.score(shop).objective if first else math.inf
    model = ShopModel(shop, relaxation, at_most)
    if model.size > MOST_VARIABLES:
        raise InputError(
            f"The model is too large to build: about {model.size:,} yes-or-no variables for orders, stops and "
            f"pauses, and the limit is {MOST_VARIABLES:,}. Use fewer jobs, or take the best plan instead."
        )
    plan, bound = search(shop, model, math.inf, run.budget, run.seed, start=first)
    if plan is None:
        if bound == math.inf:
            rule.timetable()  # Names a step that does not fit, if that is the cause.
        raise cp_sat.no_schedule(run.budget)
    found = Incumbent(lambda table: table.score(shop).objective, plan, shop.unit, shop.has_whole_costs)
    if rule.is_feasible:
        found.raise_bound(bound)
    found.raise_bound(relaxation.bound)
    return found.solution(blocks_of(shop, plan), shop.grid)


def search(
    shop: ShopInTicks,
    model: ShopModel,
    below: float,
    budget: Budget,
    seed: int,
    effort: float | None = None,
    start: Timetable | None = None,
) -> Finding:
    """Look for the best plan with an objective under `below`. `effort` is in CP-SAT's deterministic seconds."""
    model.build()
    cost, scale = model.cost(shop.objective)
    if below < math.inf:
        model.model.add(cost < math.ceil(below * scale))
    model.model.minimize(cost)
    first = _hinted(model, start, budget) if start else None
    answer = cp_sat.solve(model.model, budget, seed, effort, **_SEARCH)
    if answer.status == "infeasible":
        return Finding(None, below)
    solved = answer if answer.has_plan else first
    plan = _left_shifted(shop, model.timetable(solved)) if solved else None
    return Finding(plan, max(answer.bound, 0) / scale)


def _hinted(model: ShopModel, start: Timetable, budget: Budget) -> cp_sat.Answer | None:
    """With stops and set-ups, CP-SAT finds no first plan for a week. It takes up a hint only if that is whole."""
    model.suggest(start)
    answer = cp_sat.solve(model.model, budget, 0, 1, fix_variables_to_their_hinted_value=True, **_SEARCH)
    model.model.clear_hints()
    if not answer.has_plan:
        return None
    for index, value in enumerate(answer.solver.response_proto.solution):
        model.model.add_hint(model.model.get_int_var_from_proto_index(index), value)
    return answer


def tidiest(
    shop: ShopInTicks, model: ShopModel, at_most: float, budget: Budget, effort: float
) -> Timetable | None:
    """Look for the best plan by the tie-break, among those with an objective of `at_most`."""
    model.build()
    cost, scale = model.cost(shop.objective)
    model.model.add(cost <= math.floor(at_most * scale))
    model.model.minimize(model.cost(shop.tie_break)[0])
    answer = cp_sat.solve(model.model, budget, 0, effort, **_SEARCH)
    return _left_shifted(shop, model.timetable(answer)) if answer.has_plan else None


def _left_shifted(shop: ShopInTicks, table: Timetable) -> Timetable:
    """CP-SAT leaves a step anywhere if that costs nothing."""
    again = timed(shop, table.arrangement(shop))
    return min(
        [again.timetable(), table] if again.is_feasible else [table], key=lambda plan: plan.score(shop)[:2]
    )
