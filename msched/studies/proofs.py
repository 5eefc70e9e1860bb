"""What a method's bound proves about a checked plan."""

import math
from dataclasses import replace

from msched.model.errors import BrokenRule
from msched.model.result import Result
from msched.model.schedule import makespan
from msched.model.text import tidy
from msched.model.ties import is_lower
from msched.solvers.run import Solution


def with_bound(plan: Result, solution: Solution) -> Result:
    """A search reasons in ticks, so its proof counts only if the plan's checked objective meets its bound."""
    if solution.bound is None:
        return plan
    problem, objective = plan.scenario, plan.objective
    rounding = solution.grid.rounding if solution.grid else 0
    bound = 0 if rounding == math.inf else tidy(max(solution.bound - rounding * problem.cost_of_delay, 0))
    # Objectives that subtract due dates inherit the rounding of the times themselves.
    if bound > objective * (1 + 1e-5) + 1e-9 * makespan(plan.blocks) * problem.cost_of_delay:
        raise BrokenRule(f"{plan.method} gave the bound {bound}, above its own plan's {objective}")
    if is_lower(bound + _leeway(plan, solution), objective):
        return replace(plan, status="feasible", lower_bound=bound)
    return replace(plan, status="optimal", lower_bound=objective, timed_out=False)


def _leeway(plan: Result, solution: Solution) -> float:
    """How far a plan may lie above the bound of a search that has ended in a proof."""
    if not solution.proven:
        return 0
    is_rough = solution.grid and solution.grid.is_rough
    # HiGHS can do no better than the larger share. On a rough grid, that could hide a whole small job.
    return (2e-10 if is_rough else 2e-6) * plan.objective + plan.scenario.noise_in(plan.blocks)
