"""Simulated annealing on a working plan."""

from msched.problems.shop.floor import Arrangement, Floor
from msched.problems.shop.moves import propose
from msched.problems.shop.placing import plan_cost
from msched.problems.shop.working_plan import (
    Aim,
    WorkingPlan,
    keep,
    retime,
    setup_total,
    sort_by_start,
    store,
    take_back,
)
from msched.solvers.kernels import Random, inner_kernel, tolerance
from msched.solvers.ticks import Floats


@inner_kernel
def keep_if_best(
    floor: Floor, plan: WorkingPlan, objective: int, tie_break: int, best: Arrangement, score: Floats
) -> None:
    """`score` holds the three parts of the best plan's `Score`. O(jobs), and O(tasks) for a plan as good."""
    plan.tally[0].work += 2 * len(floor.jobs)
    cost = plan_cost(objective, floor.jobs, plan.job_ends)
    if plan.tally[0].misfits or cost > score[0]:
        return
    second = plan_cost(tie_break, floor.jobs, plan.job_ends)
    if cost == score[0] and second > score[1]:
        return
    plan.tally[0].work += 4 * len(plan.order)
    setups = float(setup_total(plan))
    if cost == score[0] and second == score[1] and setups >= score[2]:
        return
    score[0], score[1], score[2] = cost, second, setups
    store(plan, best)


@inner_kernel
def anneal(
    floor: Floor, plan: WorkingPlan, objective: int, tie_break: int, best: Arrangement, score: Floats,
    aim: Aim, temperature: float, work: int, random: Random,
) -> int:  # fmt: skip
    """Makes moves until about `work` nanoseconds are counted, and returns their number."""
    tally = plan.tally[0]
    tally.work = moves = kept = 0
    while tally.work < work:
        moves += 1
        tally.work += 250
        propose(floor, plan, aim.lining_up, random)
        allowed = tolerance(random, temperature)
        if retime(floor, plan, aim, allowed + aim.patience) > allowed:
            take_back(floor, plan)
            continue
        has_changed = tally.retimed > 0
        keep(plan)
        if has_changed:
            keep_if_best(floor, plan, objective, tie_break, best, score)
        kept += 1
        if kept % (1 + len(plan.order) // 4) == 0:
            sort_by_start(floor, plan)
    return moves
