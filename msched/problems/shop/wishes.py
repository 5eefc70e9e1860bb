"""Putting tasks where a move wants them, and their jobs' other tasks where those then fit."""

from msched.problems.shop.floor import STOP_IF_FREE, Floor
from msched.problems.shop.working_plan import NUDGE, Wish, WorkingPlan, comes_before, shift
from msched.solvers.kernels import inlined, inner_kernel

# How the rest of a job follows a moved task: only to stay in order, far enough not to block its machines while it
# waits, or as closely as it can.
IN_ORDER, WITH_ROOM, CLOSELY = range(3)


@inlined
def length(plan: WorkingPlan, number: int) -> int:
    return max(plan.states[number].free - plan.states[number].start, 0)


@inlined
def wish(plan: WorkingPlan, number: int, option: int, time: int, side: int, start: int) -> None:
    """Just after what starts at this time if `side` is 1, and just before it if it is −1. A later wish lies nearer."""
    tally = plan.tally[0]
    own = plan.wishes[tally.wishes]
    own.task, own.option, own.time, own.start = number, option, time, start
    own.nudges, own.stop_mode = side * (len(plan.wishes) - tally.wishes), STOP_IF_FREE
    tally.wishes += 1


@inlined
def wish_beside(plan: WorkingPlan, number: int, option: int, other: int, side: int) -> None:
    slot, there = plan.slots[number], plan.slots[other]
    start = there.time + (length(plan, other) if side > 0 else 0)
    if slot.machine == there.machine and slot.time < there.time:
        start -= length(plan, number)
    wish(plan, number, option, there.time, side, start)


@inlined
def _grant(floor: Floor, plan: WorkingPlan, own: Wish, following: int) -> None:
    slots, tasks, number = plan.slots, floor.tasks, own.task
    shift(floor, plan, number, own.time, own.nudges * NUDGE + number, own.option, own.stop_mode)
    start = own.start
    while not tasks[number].is_last:
        start += length(plan, number) + tasks[number].wait
        time, rank, number = slots[number].time, slots[number].rank + 1, number + 1
        if following != IN_ORDER and start > time:
            time, rank = start, number - NUDGE
        slot = slots[number]
        if following != CLOSELY and not comes_before(slot, time, rank):
            break
        shift(floor, plan, number, time, rank, slot.option, slot.stop_mode)
    number, start = own.task, own.start
    while not tasks[number].is_first:
        time, rank, number = slots[number].time, slots[number].rank - 1, number - 1
        start = max(start - length(plan, number) - tasks[number].wait, floor.jobs[tasks[number].job].ready)
        if following != IN_ORDER and start < time:
            time, rank = start, number + NUDGE
        slot = slots[number]
        if comes_before(slot, time, rank + 1):
            break
        shift(floor, plan, number, time, rank, slot.option, slot.stop_mode)


@inner_kernel
def grant(floor: Floor, plan: WorkingPlan, following: int) -> None:
    tally = plan.tally[0]
    for index in range(tally.wishes):
        _grant(floor, plan, plan.wishes[index], following)
    tally.work += 400 + 80 * tally.shifts
    tally.wishes = 0
