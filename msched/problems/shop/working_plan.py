"""The plan that the search changes: a chain of tasks for each machine, in which a move can be made and taken back.

Each task has a place in time: its start, or while it is being moved, where it is meant to go. Places rise along
every chain and every route, so no move can make two tasks wait for each other.
"""

from collections.abc import MutableSequence, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from msched.problems.shop import placing
from msched.problems.shop.floor import Arrangement, Floor, Job, Machine, Option, State, Task
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.kernels import inlined, inner_kernel
from msched.solvers.records import as_array, blank_array

for function in placing.FUNCTIONS:
    inlined(function)

END = -1
MOST_WISHES = 6
NUDGE = 2**20
"""More than any task's number, so that ranks stay unique."""


@dataclass(slots=True)
class Slot:
    """A task's place in the plan. After the tasks' slots comes one for each machine, which heads its chain."""

    time: int
    rank: int
    """Decides between equal times: the task's number, plus some nudges while it is being moved."""
    option: int
    machine: int
    stop_mode: int
    previous: int
    next: int
    is_stale: int
    pressure: float
    """What it costs to hold the task up for one tick, through all the jobs that wait for it."""
    waits_for_machine: int
    """1 if the machine's task before sets its start, and 0 if its own job does."""
    expected: float
    """The part of a move's effect that has reached this task, and is not yet followed further."""


@dataclass(slots=True)
class Choice:
    """What is kept of a task in a plan that is put aside."""

    start: int
    option: int
    stop_mode: int


@dataclass(slots=True)
class Wish:
    """Where a move wants a task, and when it will probably start there."""

    task: int
    option: int
    stop_mode: int
    time: int
    nudges: int
    start: int


@dataclass(slots=True)
class Shift:
    """Where a task was before a move."""

    task: int
    time: int
    rank: int
    option: int
    stop_mode: int
    previous: int


@dataclass(slots=True)
class Tally:
    wishes: int
    shifts: int
    touched: int
    retimed: int
    critical: int
    """How much of each of these lists is in use."""
    misfits: int
    kept: int
    work: int
    """The effort so far, in about nanoseconds."""


class WorkingPlan(NamedTuple):
    slots: Sequence[Slot]
    states: MutableSequence[State]
    """After each task, and then each machine's first."""
    job_ends: MutableSequence[int]
    landmarks: MutableSequence[int]
    """For each option, a task near which it last lay on that machine. The search for its place starts there."""
    wishes: Sequence[Wish]
    shifts: Sequence[Shift]
    touched: MutableSequence[int]
    retimed: MutableSequence[int]
    old_states: MutableSequence[State]
    heap: MutableSequence[int]
    critical: MutableSequence[int]
    """The tasks that hold up a costly job, and wait for another on their machine."""
    tally: Sequence[Tally]


def floor_in_arrays(floor: Floor) -> Floor:
    kinds: tuple[type, ...] = (Machine, Task, Option, Job, *[int] * 7)
    return Floor._make([*map(as_array, kinds, cast(Any, floor)), floor.families, floor.instant])


def arrangement_in_arrays(arrangement: Arrangement) -> Arrangement:
    return Arrangement._make(as_array(int, entries) for entries in arrangement)


def arranged(choices: Sequence[Choice]) -> Arrangement:
    records = np.asarray(choices)
    order = np.argsort(records["start"], kind="stable")
    return arrangement_in_arrays(Arrangement._make([order, records["option"], records["stop_mode"]]))


def blank_plan(shop: ShopInTicks) -> WorkingPlan:
    floor, tasks = shop.floor, len(shop.floor.tasks)
    shifts = MOST_WISHES * max(job.end_task - job.first_task for job in floor.jobs)
    return WorkingPlan(
        slots=blank_array(Slot, tasks + len(shop.first_states)),
        states=cast(Any, np.concatenate([blank_array(State, tasks), as_array(State, shop.first_states)])),
        job_ends=as_array(int, [job.ready for job in floor.jobs]),
        landmarks=blank_array(int, len(floor.options)),
        wishes=blank_array(Wish, MOST_WISHES),
        shifts=blank_array(Shift, shifts),
        touched=blank_array(int, 3 * shifts),
        retimed=blank_array(int, tasks),
        old_states=blank_array(State, tasks),
        heap=blank_array(int, tasks),
        critical=blank_array(int, tasks),
        tally=blank_array(Tally, 1),
    )


@inlined
def ready_time(floor: Floor, plan: WorkingPlan, number: int) -> int:
    task = floor.tasks[number]
    return floor.jobs[task.job].ready if task.is_first else plan.states[number - 1].leaves


@inlined
def time_task(floor: Floor, plan: WorkingPlan, number: int) -> None:
    task, slot, states = floor.tasks[number], plan.slots[number], plan.states
    option, ready = floor.options[slot.option], ready_time(floor, plan, number)
    placing.place(floor, task, option, slot.stop_mode, ready, states[slot.previous], states[number], None)
    if task.is_last:
        plan.job_ends[task.job] = states[number].leaves


@inlined
def settle(floor: Floor, plan: WorkingPlan, number: int) -> None:
    """Makes its start its place."""
    slot = plan.slots[number]
    slot.time = placing.shop_start(floor, floor.machines[slot.machine], plan.states[number].start)
    slot.rank = number


@inlined
def _unlink(slots: Sequence[Slot], slot: Slot) -> None:
    slots[slot.previous].next = slot.next
    if slot.next != END:
        slots[slot.next].previous = slot.previous


@inlined
def _link(slots: Sequence[Slot], number: int, previous: int) -> None:
    slot = slots[number]
    slot.previous, slot.next, slot.machine = previous, slots[previous].next, slots[previous].machine
    # Tasks of no length wait for none other, so the spare machine has no chain.
    if previous == len(slots) - 1:
        return
    slots[previous].next = number
    if slot.next != END:
        slots[slot.next].previous = number


@inner_kernel
def load(floor: Floor, plan: WorkingPlan, arrangement: Arrangement) -> None:
    tasks, slots, tally = len(floor.tasks), plan.slots, plan.tally[0]
    for machine in range(len(floor.machines)):
        head = slots[tasks + machine]
        head.time, head.machine, head.next = -(2**62), machine, END
        head.previous = tasks + machine  # The end of its chain so far.
    tally.misfits = tally.critical = 0
    for position in range(tasks):
        number = arrangement.order[position]
        slot, task = slots[number], floor.tasks[number]
        for option in range(task.first_option, task.end_option):
            plan.landmarks[option] = slots[tasks + floor.options[option].machine].previous
        slot.option, slot.stop_mode = arrangement.options[number], arrangement.stop_modes[number]
        head = slots[tasks + floor.options[slot.option].machine]
        _link(slots, number, head.previous)
        if head.next != END:
            head.previous = number
        time_task(floor, plan, number)
        settle(floor, plan, number)
        tally.misfits += plan.states[number].misfit


@inner_kernel
def store(plan: WorkingPlan, choices: Sequence[Choice]) -> None:
    for number in range(len(choices)):
        slot, choice = plan.slots[number], choices[number]
        choice.start, choice.option, choice.stop_mode = slot.time, slot.option, slot.stop_mode


@inlined
def comes_before(slot: Slot, time: int, rank: int) -> bool:
    return (slot.time < time) | ((slot.time == time) & (slot.rank < rank))


@inlined
def last_before(plan: WorkingPlan, near: int, time: int, rank: int) -> int:
    """On the chain of the task `near`; its head if no task comes before this place."""
    slots, hops = plan.slots, 0
    while not comes_before(slots[near], time, rank):
        near, hops = slots[near].previous, hops + 1
    while slots[near].next != END and comes_before(slots[slots[near].next], time, rank):
        near, hops = slots[near].next, hops + 1
    plan.tally[0].work += 3 * hops
    return near


@inlined
def landmark(floor: Floor, plan: WorkingPlan, option: int) -> int:
    near, machine = plan.landmarks[option], floor.options[option].machine
    return near if plan.slots[near].machine == machine else len(floor.tasks) + machine


@inlined
def shift(floor: Floor, plan: WorkingPlan, number: int, time: int, rank: int, option: int, mode: int) -> None:
    """Moves one task, and notes what to time again and how to take it back."""
    slot, tally = plan.slots[number], plan.tally[0]
    note, following = plan.shifts[tally.shifts], slot.next
    note.task, note.time, note.rank, note.previous = number, slot.time, slot.rank, slot.previous
    note.option, note.stop_mode = slot.option, slot.stop_mode
    tally.shifts += 1
    _unlink(plan.slots, slot)
    near = slot.previous
    if option != slot.option:
        plan.landmarks[slot.option], near = near, landmark(floor, plan, option)
    _link(plan.slots, number, last_before(plan, near, time, rank))
    slot.time, slot.rank, slot.option, slot.stop_mode = time, rank, option, mode
    if slot.previous != note.previous or mode != note.stop_mode:
        # The pressure on the tasks before the gap is out of date, so the forecast must begin after them.
        for task in (number, note.previous if following == END else following, slot.next):
            if END < task < len(floor.tasks):
                plan.touched[tally.touched] = task
                tally.touched += 1


@inlined
def keep(floor: Floor, plan: WorkingPlan) -> None:
    tally = plan.tally[0]
    for index in range(tally.shifts):
        settle(floor, plan, plan.shifts[index].task)
    for index in range(tally.retimed):
        settle(floor, plan, plan.retimed[index])
        tally.misfits += plan.states[plan.retimed[index]].misfit - plan.old_states[index].misfit
    tally.shifts = tally.touched = tally.retimed = 0


@inlined
def take_back(floor: Floor, plan: WorkingPlan) -> None:
    tally = plan.tally[0]
    for index in range(tally.retimed):
        number = plan.retimed[index]
        plan.states[number] = plan.old_states[index]
        if floor.tasks[number].is_last:
            plan.job_ends[floor.tasks[number].job] = plan.states[number].leaves
    for index in range(tally.shifts - 1, -1, -1):
        note = plan.shifts[index]
        slot = plan.slots[note.task]
        _unlink(plan.slots, slot)
        _link(plan.slots, note.task, note.previous)
        slot.time, slot.rank, slot.option, slot.stop_mode = note.time, note.rank, note.option, note.stop_mode
    tally.shifts = tally.touched = tally.retimed = 0
