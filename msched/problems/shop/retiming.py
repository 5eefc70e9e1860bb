"""Following a move's effects through the plan, only as far as they reach and only while the move may pay."""

import math

from msched.problems.shop.energy import Aim, job_energy
from msched.problems.shop.floor import Floor, State
from msched.problems.shop.working_plan import END, Slot, WorkingPlan, comes_before, time_task
from msched.solvers.kernels import inlined, inner_kernel

_TOUCHED, _REACHED = 2, 1


@inlined
def _push(plan: WorkingPlan, size: int, number: int, why: int) -> int:
    """Into a heap of the stale tasks, by place. Returns its new size."""
    slot, heap = plan.slots[number], plan.heap
    if slot.is_stale:
        return size
    slot.is_stale, at = why, size
    while at > 0 and not comes_before(plan.slots[heap[(at - 1) >> 1]], slot.time, slot.rank):
        heap[at] = heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at] = number
    return size + 1


@inlined
def _pop(plan: WorkingPlan, size: int) -> int:
    """`size` is what is left."""
    heap, slots = plan.heap, plan.slots
    first, last, at = heap[0], slots[heap[size]], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        left = slots[heap[child]]
        child += comes_before(slots[heap[child + 1]], left.time, left.rank)
        if not comes_before(slots[heap[child]], last.time, last.rank):
            break
        heap[at], at = heap[child], child
    heap[at] = heap[size]
    return first


@inlined
def _is_same_machine_state(first: State, second: State) -> bool:
    return (
        (first.free == second.free)
        & (first.family == second.family)
        & (first.opens == second.opens)
        & (first.closes == second.closes)
        & (first.used_time == second.used_time)
        & (first.used_jobs == second.used_jobs)
    )


@inlined
def _expect(slot: Slot, by_machine: int, delay: int) -> float:
    effect = slot.pressure * delay * (slot.waits_for_machine == by_machine)
    slot.expected += effect
    return effect


@inner_kernel
def retime(floor: Floor, plan: WorkingPlan, aim: Aim, allowed: float) -> float:
    """The change in energy. Infinite once it looks like more than `allowed`; the move must then be taken back.

    Past the last task that was moved, the delays under way times their pressures forecast the rest. Without stops
    and downtime that is a lower bound, since lateness is convex in the delays.
    """
    tally, slots, stale = plan.tally[0], plan.slots, 0
    for index in range(tally.touched):
        stale = _push(plan, stale, plan.touched[index], _TOUCHED)
    change, expected, touched = 0.0, 0.0, stale
    while stale and change + (-aim.patience if touched else expected) <= allowed:
        stale -= 1
        number = _pop(plan, stale)
        slot, task = slots[number], floor.tasks[number]
        touched, expected = touched - (slot.is_stale == _TOUCHED), expected - slot.expected
        slot.is_stale, slot.expected = 0, 0.0
        plan.retimed[tally.retimed] = number
        plan.old_states[tally.retimed] = plan.states[number]
        old, new = plan.old_states[tally.retimed], plan.states[number]
        tally.retimed += 1
        time_task(floor, plan, number)
        change += aim.setup * (new.setup - old.setup) + aim.misfit * (new.misfit - old.misfit)
        if new.leaves != old.leaves:
            if task.is_last:
                job = floor.jobs[task.job]
                change += job_energy(aim, job, new.leaves) - job_energy(aim, job, old.leaves)
            elif max(old.leaves, new.leaves) >= plan.states[slots[number + 1].previous].free:
                stale = _push(plan, stale, number + 1, _REACHED)
                expected += _expect(slots[number + 1], 0, new.leaves - old.leaves)
        if slot.next != END and not _is_same_machine_state(old, new):
            stale = _push(plan, stale, slot.next, _REACHED)
            expected += _expect(slots[slot.next], 1, new.free - old.free)
    tally.work += 100 * tally.retimed
    for index in range(stale):
        slot = slots[plan.heap[index]]
        slot.is_stale, slot.expected = 0, 0.0
    return math.inf if stale else change
