"""The least harm to the other orders, while new ones end as soon as if they led every queue.

Their steps are not held at the front, since a machine would then stand idle until the new order reaches it.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

from msched.model.limits import MAX_NUMBER
from msched.model.schedule import Schedule
from msched.problems.shop.arranging import arrangement_of
from msched.problems.shop.objectives import is_late
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.near_search import Cooling
from msched.problems.shop.replanning.search import steadiest
from msched.problems.shop.replanning.within_limits import WithinLimits
from msched.problems.shop.search import best
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.run import Run

_EXPLORING = Cooling(hot=0.15, cold=0.02, first_move_price=0.02, last_move_price=0.01)
"""Cool, since a limit with no slack is seldom met again once the plan has strayed."""
_MOST_TASKS_TO_PROVE = 25
_ROUNDING_TICKS = 4


def make_way(limited: Shop, new: Collection[str], run: Run) -> Schedule:
    """The other orders' due dates are their limits. The run's starts are the old plan, and one in which the new
    orders lead. None of them ends later than there."""
    old, front = run.starts
    ends = {name: end for name, end in limited.job_ends(front).items() if name in new}
    problem = _due_at(limited, ends, max(job.weight for job in limited.jobs) or 1)
    shop, plans = ShopInTicks(problem), [front]
    if len(shop.floor.tasks) <= _MOST_TASKS_TO_PROVE:
        # At this weight, one tick's delay of a new order costs more than the others can gain.
        weight = min(math.ceil(problem.evaluate(front) / shop.grid.time(1)) + 1, MAX_NUMBER)
        # Rounding to an inexact grid can put an order that just keeps its limit a tick past it.
        leeway = 0 if shop.grid.exact else shop.grid.time(_ROUNDING_TICKS)
        dues = {name: end + leeway for name, end in ends.items()}
        exact = replace(run, budget=run.budget.part(0.5), starts=plans)
        plans.append(best(_due_at(limited, dues, weight), exact).blocks)
    near = WithinLimits(shop, old, front, run.seed, set(limited.job_names) - set(new))
    near.explore(_EXPLORING, run.budget.part(0.85), 0)
    near.offer(arrangement_of(shop, plans[-1]))
    near.settle(run.budget.part(1))
    plans.insert(1, near.blocks() or front)
    return steadiest(problem, old, [plan for plan in plans if _keeps(problem, plan, ends)])


def _due_at(limited: Shop, ends: Mapping[str, float], weight: float) -> Shop:
    jobs = (
        job.with_fields(due=ends[job.name], weight=float(weight)) if job.name in ends else job
        for job in limited.jobs
    )
    return limited.with_fields(jobs=tuple(jobs))


def _keeps(shop: Shop, plan: Schedule, promised: Mapping[str, float]) -> bool:
    ends = shop.job_ends(plan)
    return not any(is_late(ends[name], end) for name, end in promised.items())
