"""The best plan that a search has come through."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from msched.problems.shop.floor import Floor, Score
from msched.problems.shop.placing import plan_cost
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.working_plan import Choice, WorkingPlan, store
from msched.solvers.kernels import inner_kernel
from msched.solvers.records import blank_array
from msched.solvers.ticks import Floats


class Best(NamedTuple):
    objective: int
    tie_break: int
    choices: Sequence[Choice]
    costs: Floats
    """The three parts of its score. Infinite while no feasible plan is known."""


def blank_best(shop: ShopInTicks) -> Best:
    return Best(
        shop.objective, shop.tie_break, blank_array(Choice, len(shop.floor.tasks)), np.full(3, math.inf)
    )


def score_of(best: Best) -> Score:
    return Score(*best.costs.tolist())


@inner_kernel
def keep_if_best(floor: Floor, plan: WorkingPlan, best: Best) -> None:
    """O(jobs), and O(tasks) for a plan as good."""
    plan.tally[0].work += 2 * len(floor.jobs)
    cost, costs = plan_cost(best.objective, floor.jobs, plan.job_ends), best.costs
    if plan.tally[0].misfits or cost > costs[0]:
        return
    second = plan_cost(best.tie_break, floor.jobs, plan.job_ends)
    if cost == costs[0] and second > costs[1]:
        return
    plan.tally[0].work += 4 * len(floor.tasks)
    setups = 0.0
    for number in range(len(floor.tasks)):
        setups += plan.states[number].setup
    if cost == costs[0] and second == costs[1] and setups >= costs[2]:
        return
    costs[0], costs[1], costs[2] = cost, second, setups
    store(plan, best.choices)
