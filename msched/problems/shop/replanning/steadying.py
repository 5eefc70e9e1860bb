"""Simulated annealing that pays for each step that is not where the old plan had it."""

from collections.abc import MutableSequence, Sequence
from typing import NamedTuple

from msched.problems.shop.energy import Aim, accept, weigh
from msched.problems.shop.floor import Floor, Job
from msched.problems.shop.moves import propose
from msched.problems.shop.placing import last_at_most, plan_cost
from msched.problems.shop.retiming import retime
from msched.problems.shop.tactics import Tactic
from msched.problems.shop.wishes import grant, wish, wish_beside
from msched.problems.shop.working_plan import (
    END,
    Choice,
    WorkingPlan,
    store,
    take_back,
)
from msched.solvers.kernels import Random, below, inlined, inner_kernel, tolerance, uniform
from msched.solvers.ticks import Floats

NO_HOME = -1
_HOMEWARD_SHARE = 0.25


class Home(NamedTuple):
    """The old plan, and room to count how much of it is left."""

    options: Sequence[int]
    """For each task. NO_HOME for one that is new, which can go anywhere."""
    machines: Sequence[int]
    ranks: Sequence[int]
    """These rise along each machine's old queue."""
    staying: MutableSequence[int]
    """For each machine, the most tasks that are still in their old order on it."""
    recounted: MutableSequence[int]
    tails: MutableSequence[int]


class Goal(NamedTuple):
    """What makes a plan the best: its objective, then the tasks that stay, and then the tie-break."""

    jobs: Sequence[Job]
    objective: int
    tie_break: int


@inner_kernel
def _count_staying(plan: WorkingPlan, home: Home, machine: int) -> int:
    """A longest increasing subsequence of the old ranks. O(n) for a queue of n that is nearly in order."""
    count, number = 0, plan.slots[len(home.machines) + machine].next
    while number != END:
        if home.machines[number] == machine:
            rank = home.ranks[number]
            if count == 0 or rank > home.tails[count - 1]:
                home.tails[count] = rank
                count += 1
            else:
                home.tails[0 if rank < home.tails[0] else last_at_most(home.tails, 0, count, rank) + 1] = rank
        plan.tally[0].work += 4
        number = plan.slots[number].next
    return count


@inner_kernel
def _keep_if_best(plan: WorkingPlan, home: Home, goal: Goal, best: Sequence[Choice], score: Floats) -> None:
    plan.tally[0].work += 2 * len(goal.jobs)
    cost = plan_cost(goal.objective, goal.jobs, plan.job_ends)
    if plan.tally[0].misfits or cost > score[0]:
        return
    lost = 0.0
    for staying in home.staying:
        lost -= staying
    if cost == score[0] and lost > score[1]:
        return
    second = plan_cost(goal.tie_break, goal.jobs, plan.job_ends)
    if cost == score[0] and lost == score[1] and second >= score[2]:
        return
    score[0], score[1], score[2] = cost, lost, second
    store(plan, best)


@inner_kernel
def judge(plan: WorkingPlan, home: Home, goal: Goal, best: Sequence[Choice], score: Floats) -> None:
    """For a plan that was just loaded. `score` is the best plan's, with the staying tasks counted negative."""
    for machine in range(len(home.staying)):
        home.staying[machine] = _count_staying(plan, home, machine)
    _keep_if_best(plan, home, goal, best, score)


@inlined
def _send_home(plan: WorkingPlan, home: Home, number: int, random: Random) -> None:
    """Puts a task behind the nearest one that it used to follow, or before the nearest that it used to lead."""
    machine, side = home.machines[number], 1 if uniform(random) < 0.5 else -1
    nearest, other = END, plan.slots[len(home.machines) + machine].next
    while other != END:
        is_on_that_side = (
            home.machines[other] == machine and (home.ranks[number] - home.ranks[other]) * side > 0
        )
        if is_on_that_side and (nearest == END or (home.ranks[other] - home.ranks[nearest]) * side > 0):
            nearest = other
        plan.tally[0].work += 3
        other = plan.slots[other].next
    slot = plan.slots[number]
    if nearest == END:
        if slot.machine != machine:
            wish(plan, number, home.options[number], slot.time, 0, slot.time)
    elif nearest != (slot.previous if side > 0 else slot.next):
        wish_beside(plan, number, home.options[number], nearest, side)


@inlined
def _recount(floor: Floor, plan: WorkingPlan, home: Home) -> int:
    """Fills `recounted` for the move just made, and returns how many more tasks it displaces."""
    for machine in range(len(home.staying)):
        home.recounted[machine] = home.staying[machine]
    for index in range(plan.tally[0].shifts):
        note = plan.shifts[index]
        machine = home.machines[note.task]
        if machine in (floor.options[note.option].machine, plan.slots[note.task].machine):
            home.recounted[machine] = -1
    displaced = 0
    for machine in range(len(home.staying)):
        if home.recounted[machine] < 0:
            home.recounted[machine] = _count_staying(plan, home, machine)
            displaced += home.staying[machine] - home.recounted[machine]
    return displaced


@inner_kernel
def anneal_near(
    floor: Floor, plan: WorkingPlan, home: Home, goal: Goal, best: Sequence[Choice], score: Floats,
    tactics: Sequence[Tactic], aim: Aim, move_price: float, temperature: float, work: int, random: Random,
) -> None:  # fmt: skip
    """Makes moves until about `work` nanoseconds are counted."""
    tally = plan.tally[0]
    tally.work = 0
    weigh(floor, plan, aim)
    while tally.work < work:
        number, tactic = below(random, len(floor.tasks)), tactics[below(random, len(tactics))]
        if uniform(random) < _HOMEWARD_SHARE and home.machines[number] != NO_HOME:
            _send_home(plan, home, number, random)
        else:
            propose(floor, plan, tactic.kind, tactic.is_critical == 1, random)
        grant(floor, plan, tactic.following)
        allowed = tolerance(random, temperature) - move_price * _recount(floor, plan, home)
        if retime(floor, plan, aim, allowed) > allowed or tally.retimed == 0:
            take_back(floor, plan)
            continue
        accept(floor, plan, aim)
        for machine in range(len(home.staying)):
            home.staying[machine] = home.recounted[machine]
        _keep_if_best(plan, home, goal, best, score)
