"""Simulated annealing on lateness and makespan, in which jobs may pass each other."""

from msched.problems.flow_shop.passing import copy_rows, propose, time_machines
from msched.problems.flow_shop.timing import Floor
from msched.solvers.kernels import Random, inner_kernel, kernel, tolerance
from msched.solvers.ticks import Floats, Ints, IntTable


@inner_kernel
def lateness_and_finish(ends: Ints, dues: Floats) -> tuple[float, float]:
    lateness, finish = 0.0, 0
    for job in range(len(ends)):
        lateness, finish = lateness + max(ends[job] - dues[job], 0.0), max(finish, ends[job])
    return lateness, float(finish)


@kernel
def anneal(
    floor: Floor,
    dues: Floats,
    orders: IntTable,
    ends: IntTable,
    trial: IntTable,
    trial_ends: IntTable,
    lateness_heat: float,
    cost_heat: float,
    moves: int,
    random: Random,
) -> None:
    """`ends` are those of the orders, and the trial tables start as copies. O(nm) a move."""
    machines = len(orders)
    lateness, finish = lateness_and_finish(ends[machines], dues)
    for _ in range(moves):
        begin, stop = propose(trial, random)
        if begin == stop:
            continue
        time_machines(floor, trial, trial_ends, begin, ends, machines)
        new_lateness, new_finish = lateness_and_finish(trial_ends[machines], dues)
        rise = (new_lateness - lateness) / lateness_heat + (new_finish - finish) / cost_heat
        if rise > tolerance(random, 1.0):
            copy_rows(orders, trial, begin, stop)
            continue
        copy_rows(trial, orders, begin, stop)
        copy_rows(trial_ends, ends, begin + 1, machines + 1)
        lateness, finish = new_lateness, new_finish
