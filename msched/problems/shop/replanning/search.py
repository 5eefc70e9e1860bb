"""`best`, for a floor that is already following a plan."""

from dataclasses import replace

from msched.model.schedule import Schedule
from msched.model.ties import is_lower
from msched.problems.shop.arranging import arrangement_of
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.moved_steps import moved_steps
from msched.problems.shop.replanning.near_search import Cooling, NearSearch
from msched.problems.shop.search import best
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.run import Run, Solution

_EXPLORING = Cooling(hot=2, cold=0.1, first_move_price=0.4, last_move_price=0.05)
_MOST_TASKS_TO_PROVE = 40
_PROVING_SHARE, _BOUNDING_SHARE, _EXPLORING_SHARE = 0.4, 0.03, 0.85
"""Each is of the time that is then left. On a large shop, `best` only gives the bound and the two rules' plans."""


def steady_best(problem: Shop, run: Run) -> Solution:
    """The first of the run's starts fits the problem, and moves are counted from the second."""
    start, old = run.starts
    shop = ShopInTicks(problem)
    share = _PROVING_SHARE if len(shop.floor.tasks) <= _MOST_TASKS_TO_PROVE else _BOUNDING_SHARE
    free = best(problem, replace(run, budget=run.budget.part(share), starts=[start]))
    if not shop.floor.tasks:
        return free
    near = NearSearch(shop, old, start, run.seed)
    bound = (free.bound or 0) / shop.unit * (1 + 1e-12)
    near.explore(_EXPLORING, run.budget.part(_EXPLORING_SHARE), bound)
    near.offer(arrangement_of(shop, free.blocks))
    near.settle(run.budget.part(1))
    return replace(free, blocks=steadiest(problem, old, [start, near.blocks() or start, free.blocks]))


def steadiest(problem: Shop, old: Schedule, plans: list[Schedule]) -> Schedule:
    """Of the plans with the least objective, the first with the fewest moves."""
    values = [problem.evaluate(plan) for plan in plans]
    tied = [plan for plan, value in zip(plans, values, strict=True) if not is_lower(min(values), value)]
    return min(tied, key=lambda plan: len(moved_steps(problem, old, plan)))
