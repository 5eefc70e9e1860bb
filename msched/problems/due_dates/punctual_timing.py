"""Orders timed so that lateness comes first, and simulated annealing on them.

An order has its least lateness without idle time. Each job then ends as late as that lateness allows.
"""

from typing import NamedTuple

from msched.problems.due_dates.timing import Jobs
from msched.solvers.kernels import Random, below, inlined, inner_kernel, move_or_swap, tolerance, uniform
from msched.solvers.ticks import NEVER, Floats, FloatTable, Ints, IntTable

PACKED, HELD = range(2)
"""The rows of `ends`, by position: without idle time, and held back. Those of `costs` go with them."""


class Timed(NamedTuple):
    ends: IntTable
    costs: FloatTable


@inlined
def held_back(due: int, early: float, late: float, packed: int, next_start: int) -> tuple[int, float]:
    """A job's latest end that adds no lateness, and its cost there."""
    end = min(next_start, max(due, packed)) if late > 0 else next_start
    return end, max(late * (end - due), early * (due - end))


@inner_kernel
def time_span(jobs: Jobs, weights: Floats, order: Ints, low: int, high: int, known: Timed, new: Timed) -> int:
    """Time the positions `low` to `high`, and those before whose ends change. Gives the first of them."""
    now = known.ends[PACKED, low - 1] if low else 0
    for place in range(low, high + 1):
        now += jobs.times[order[place]]
    start = NEVER if high + 1 == len(order) else known.ends[HELD, high + 1] - jobs.times[order[high + 1]]
    for place in range(high, -1, -1):
        job = order[place]
        end, cost = held_back(jobs.dues[job], jobs.early[job], jobs.late[job], now, start)
        if place < low and end == known.ends[HELD, place]:
            return place + 1
        new.ends[PACKED, place], new.ends[HELD, place] = now, end
        new.costs[PACKED, place], new.costs[HELD, place] = weights[job] * max(now - jobs.dues[job], 0), cost
        now, start = now - jobs.times[job], end - jobs.times[job]
    return 0


@inner_kernel
def anneal(
    jobs: Jobs,
    weights: Floats,
    order: Ints,
    timed: Timed,
    trial: Timed,
    lateness_heat: float,
    cost_heat: float,
    moves: int,
    random: Random,
) -> None:
    """Swap two jobs or move one, mostly nearby. `timed` is that of the order."""
    count = len(order)
    for _ in range(moves):
        place = below(random, count)
        distance = 1 + int(uniform(random) ** 2 * (count if uniform(random) < 0.3 else min(count, 16)))
        other = min(place + distance, count - 1) if uniform(random) < 0.5 else max(place - distance, 0)
        swaps, high = uniform(random) < 0.5, max(place, other)
        move_or_swap(order, place, other, swaps)
        low = time_span(jobs, weights, order, min(place, other), high, timed, trial)
        later = dearer = 0.0
        for at in range(low, high + 1):
            later += trial.costs[PACKED, at] - timed.costs[PACKED, at]
            dearer += trial.costs[HELD, at] - timed.costs[HELD, at]
        if later / lateness_heat + dearer / cost_heat > tolerance(random, 1.0):
            move_or_swap(order, other, place, swaps)
            continue
        for row in range(2):
            for at in range(low, high + 1):
                timed.ends[row, at], timed.costs[row, at] = trial.ends[row, at], trial.costs[row, at]
