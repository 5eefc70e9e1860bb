"""Equations 1 to 9 of Lee and Lee."""

from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flexible_periodic.timing import ShopInTicks
from msched.solvers.highs import Model, model_unit, total, weighted
from msched.solvers.run import Run, Solution


def mip(problem: FlexiblePeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    ticks, unit = model_unit(shop.grid, shop.period(shop.capacity))
    times = (shop.times / ticks).tolist()
    capacity, min_run, stop_length = shop.capacity / ticks, shop.min_run / ticks, shop.stop_length / ticks
    count = len(times)

    model = Model(run.budget)
    at = [[model.binary() for _job in times] for _position in times]  # x
    room = [model.continuous() for _ in times]  # r
    stop_after = [model.binary() for _ in times[1:]]  # k
    batch_load = [model.continuous() for _ in times[1:]]  # b
    idle = [model.continuous() for _ in times[1:]]  # g

    for index in range(count):
        model.require(total(row[index] for row in at) == 1)  # (2)
        model.require(total(at[index]) == 1)  # (3)
    model.require(room[0] + weighted(at[0], times) == capacity)  # (4)
    for position in range(1, count):
        room_before = room[position] + weighted(at[position], times)
        stopped = stop_after[position - 1]
        model.require(room_before <= room[position - 1] + capacity * stopped)  # (5)
        model.require(room_before <= capacity)  # (6), whose smallest valid M is 0
        model.require(batch_load[position - 1] >= capacity * stopped - room[position - 1])  # (7)
        model.require(idle[position - 1] >= min_run * stopped - batch_load[position - 1])  # (8)
    delays = (
        (count - 1 - position) * (batch_load[position] + stop_length * stop_after[position] + idle[position])
        for position in range(count - 1)
    )
    model.minimise(total(capacity - left for left in room) + total(delays), unit)  # (1)

    runs = [[model.chosen(at[0])]]
    for row, stopped in zip(at[1:], stop_after, strict=True):
        if model.value(stopped) > 0.5:
            runs.append([])
        runs[-1].append(model.chosen(row))
    # `fill` splits a batch that fitted only within HiGHS's tolerance.
    batches = [batch for jobs in runs for batch in shop.fill(jobs)]
    return model.solution(shop.blocks(batches), shop.grid.time(shop.cost(batches)))
