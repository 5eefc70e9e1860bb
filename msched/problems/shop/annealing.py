"""Simulated annealing on a working plan."""

from collections.abc import Sequence

from msched.problems.shop.energy import Aim, accept, weigh
from msched.problems.shop.floor import Floor
from msched.problems.shop.keeping import Best, keep_if_best
from msched.problems.shop.moves import propose
from msched.problems.shop.retiming import retime
from msched.problems.shop.tactics import Tactic
from msched.problems.shop.wishes import grant
from msched.problems.shop.working_plan import Choice, WorkingPlan, store, take_back
from msched.solvers.kernels import Random, below, inner_kernel, tolerance
from msched.solvers.ticks import Ints

_LARGEST_EFFECT = 3.0
"""In units of the temperature, so that one lucky move does not make its tactic the favourite."""


@inner_kernel
def anneal(
    floor: Floor, plan: WorkingPlan, best: Best, last: Sequence[Choice], tactics: Sequence[Tactic], draws: Ints,
    aim: Aim, temperature: float, work: int, random: Random,
) -> int:  # fmt: skip
    """Makes moves until about `work` nanoseconds are counted, and returns their number. `last` is where it ends."""
    tally = plan.tally[0]
    tally.work = moves = 0
    weigh(floor, plan, aim)
    while tally.work < work:
        moves += 1
        tactic, before = tactics[draws[below(random, len(draws))]], tally.work
        propose(floor, plan, tactic.kind, tactic.is_critical == 1, random)
        grant(floor, plan, tactic.following)
        allowed = tolerance(random, temperature)
        change = retime(floor, plan, aim, allowed)
        tactic.work += tally.work - before
        if change > allowed or tally.retimed == 0:
            take_back(floor, plan)
            continue
        tactic.effect += min(abs(change) / temperature, _LARGEST_EFFECT) ** 2
        accept(floor, plan, aim)
        if tally.kept % (1 + len(floor.tasks) // 400) == 0:
            keep_if_best(floor, plan, best)
    keep_if_best(floor, plan, best)
    store(plan, last)
    return moves
