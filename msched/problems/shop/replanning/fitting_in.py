"""The earliest finish for new orders that keeps every other order within its limit."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from msched.model.schedule import Schedule
from msched.model.ties import is_lower
from msched.problems.shop.arranging import arrangement_of
from msched.problems.shop.bounds.relaxation import Relaxation
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.harm import past_their_limits
from msched.problems.shop.replanning.near_search import Cooling
from msched.problems.shop.replanning.search import steadiest
from msched.problems.shop.replanning.within_limits import WithinLimits
from msched.problems.shop.search import best
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.run import Run

_EXPLORING = Cooling(hot=0.15, cold=0.02, first_move_price=0.02, last_move_price=0.01)
"""Cool, since a plan that has strayed far seldom finds its way back within every limit."""
_MOST_TASKS_TO_PROVE = 25
_ROUNDING_TICKS = 4


class Fit(NamedTuple):
    blocks: Schedule
    is_earliest: bool
    """Whether that is proven."""


def fit_in(limited: Shop, new: Collection[str], run: Run) -> Fit:
    """The other orders' due dates are their limits. The run's starts are the old plan, and then plans with the
    new orders, of which the first keeps the limits."""
    old, start, *others = run.starts
    problem = _priced(limited, new, 1)
    shop = ShopInTicks(problem)
    if not shop.floor.tasks:
        return Fit(start, is_earliest=True)
    plans, bound = [start, *others], Relaxation(shop).bound * shop.unit
    if len(shop.floor.tasks) <= _MOST_TASKS_TO_PROVE:
        # At this weight, one tick past a limit costs more than the new orders can gain.
        weight = min(math.ceil(problem.evaluate(start) / shop.unit) + 1, 10**12)
        # Rounding to an inexact grid can put an order that just keeps its limit a tick past it.
        strict = _priced(limited, new, weight, 0 if shop.grid.exact else shop.grid.time(_ROUNDING_TICKS))
        exact = best(strict, replace(run, budget=run.budget.part(0.6), starts=plans))
        plans.append(exact.blocks)
        bound = max(bound, exact.bound or 0)
    near = WithinLimits(shop, old, start, run.seed, new)
    near.explore(_EXPLORING, run.budget.part(0.8), bound / shop.unit * (1 + 1e-12))
    for plan in plans[1:]:
        near.offer(arrangement_of(shop, plan))
    near.settle(run.budget.part(1))
    plans.insert(1, near.blocks() or start)
    blocks = steadiest(problem, old, [plan for plan in plans if not past_their_limits(limited, plan)])
    return Fit(blocks, not shop.grid.is_rough and not is_lower(bound, problem.evaluate(blocks)))


def _priced(limited: Shop, new: Collection[str], weight: float, leeway: float = 0) -> Shop:
    """Its lateness is the sum of the new orders' ends, and this weight times the time past the limits."""

    def priced(job: ShopJob) -> ShopJob:
        if job.name in new:
            return job.with_fields(due=0.0, weight=1.0)
        return job.with_fields(due=None if job.due is None else job.due + leeway, weight=float(weight))

    return limited.with_fields(jobs=tuple(map(priced, limited.jobs)))
