"""Equations 1 to 12 of Ebrahimi Zade, Fakhrzad and Hasaninezhad."""

from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.highs import Model, model_unit, total, weighted
from msched.solvers.run import Run, Solution


def mip(problem: FixedPeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    ticks, unit = model_unit(shop.grid, shop.cycle)
    times = (shop.times / ticks).tolist()
    interval, stop_length = shop.capacity / ticks, (shop.cycle - shop.capacity) / ticks

    model = Model(run.budget)
    holds = [[model.binary() for _job in times] for _batch in times]  # x
    used = [model.binary() for _ in times]  # y
    gap = [model.continuous() for _ in times]  # g
    counted_gap = [model.continuous() for _ in times[1:]]  # w

    for job in range(len(times)):
        model.require(total(batch[job] for batch in holds) == 1)  # (2)
    for index, batch in enumerate(holds):
        size = total(batch)
        model.require(size <= shop.max_jobs * used[index])  # (3) and (5), whose smallest M is k
        model.require(size >= used[index])  # (6)
        model.require(gap[index] + weighted(batch, times) == interval)  # (8), and (4) since g ≥ 0
    for index, next_used in enumerate(used[1:]):
        model.require(next_used <= used[index])  # (7)
        model.require(counted_gap[index] - interval * next_used <= gap[index])  # (11)
        model.require(counted_gap[index] + interval * (1 - next_used) >= gap[index])  # (12)
    model.minimise((total(used) - 1) * stop_length + total(counted_gap) + sum(times), unit)  # (1)

    chosen = [[job for job, variable in enumerate(batch) if model.value(variable) > 0.5] for batch in holds]
    # `fill` splits a batch that fitted only within HiGHS's tolerance.
    batches = [batch for jobs in chosen if jobs for batch in shop.fill(jobs)]
    return model.solution(shop.blocks(batches), shop.grid.time(shop.cost(batches)))
