"""The plan that the search changes: one list of all tasks, which is timed again only where a change reaches."""

import math
from collections.abc import MutableSequence, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from msched.problems.shop import placing
from msched.problems.shop.floor import Arrangement, Floor, Job, Machine, Option, State, Task
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.kernels import inlined, inner_kernel
from msched.solvers.records import as_array, blank_array

for function in placing.FUNCTIONS:
    inlined(function)

END = -1
MOST_SHIFTED = 64
"""The tasks that one move may shift."""


@dataclass(slots=True)
class Slot:
    """A task's place in the plan. After the tasks' slots comes one for each machine, which heads its chain."""

    position: int
    option: int
    machine: int
    stop_mode: int
    previous: int
    next: int


@dataclass(slots=True)
class Shift:
    """Where a task was before a move."""

    task: int
    position: int
    option: int
    stop_mode: int


@dataclass(slots=True)
class Tally:
    shifts: int
    touched: int
    retimed: int
    """How much of each list of changes is in use."""
    misfits: int
    work: int
    """The effort so far, in about nanoseconds."""


class Aim(NamedTuple):
    """The search's energy, as a price for each way in which a job can cost something, and how it moves."""

    lateness: float = 0.0
    late_jobs: float = 0.0
    near_miss: float = 1.0
    """A job that is this late costs half of the extra that leads the search towards its due date."""
    flow_time: float = 0.0
    overrun: float = 0.0
    target: float = 0.0
    """Each job that ends after the target costs `overrun` a tick."""
    setup: float = 0.0
    misfit: float = 0.0
    lining_up: float = 0.85
    patience: float = math.inf
    """How much of a rise the rest of a move's effects may still make up for."""


class WorkingPlan(NamedTuple):
    order: MutableSequence[int]
    slots: Sequence[Slot]
    states: MutableSequence[State]
    """After each task, and then each machine's first."""
    job_ends: MutableSequence[int]
    is_stale: MutableSequence[int]
    """By position."""
    shifts: Sequence[Shift]
    touched: MutableSequence[int]
    retimed: MutableSequence[int]
    old_states: MutableSequence[State]
    tally: Sequence[Tally]


def floor_in_arrays(floor: Floor) -> Floor:
    kinds: tuple[type, ...] = (Machine, Task, Option, Job, *[int] * 7)
    return Floor._make([*map(as_array, kinds, cast(Any, floor)), floor.families])


def arrangement_in_arrays(arrangement: Arrangement) -> Arrangement:
    return Arrangement._make(as_array(int, entries) for entries in arrangement)


def blank_plan(shop: ShopInTicks) -> WorkingPlan:
    tasks = len(shop.floor.tasks)
    return WorkingPlan(
        order=blank_array(int, tasks),
        slots=blank_array(Slot, tasks + len(shop.first_states)),
        states=as_array(State, [State()] * tasks + shop.first_states),
        job_ends=as_array(int, [job.ready for job in shop.floor.jobs]),
        is_stale=blank_array(int, tasks),
        shifts=blank_array(Shift, MOST_SHIFTED),
        touched=blank_array(int, 3 * MOST_SHIFTED),
        retimed=blank_array(int, tasks),
        old_states=blank_array(State, tasks),
        tally=blank_array(Tally, 1),
    )


@inlined
def _time_task(floor: Floor, plan: WorkingPlan, number: int) -> None:
    task, slot, states = floor.tasks[number], plan.slots[number], plan.states
    ready = floor.jobs[task.job].ready if task.is_first else states[number - 1].leaves
    option = floor.options[slot.option]
    placing.place(floor, task, option, slot.stop_mode, ready, states[slot.previous], states[number], None)
    if task.is_last:
        plan.job_ends[task.job] = states[number].leaves


@inner_kernel
def load(floor: Floor, plan: WorkingPlan, arrangement: Arrangement) -> None:
    tasks, slots, tally = len(plan.order), plan.slots, plan.tally[0]
    for machine in range(len(floor.machines)):
        slots[tasks + machine].next = END
        slots[tasks + machine].previous = tasks + machine  # The end of its chain so far.
    tally.misfits = 0
    for position in range(tasks):
        number = plan.order[position] = arrangement.order[position]
        slot = slots[number]
        slot.position, slot.option, slot.stop_mode = (
            position,
            arrangement.options[number],
            arrangement.stop_modes[number],
        )
        slot.machine, slot.next = floor.options[slot.option].machine, END
        slot.previous = slots[tasks + slot.machine].previous
        slots[slot.previous].next = slots[tasks + slot.machine].previous = number
        _time_task(floor, plan, number)
        tally.misfits += plan.states[number].misfit


@inlined
def store(plan: WorkingPlan, arrangement: Arrangement) -> None:
    for index in range(len(plan.order)):
        slot = plan.slots[index]
        arrangement.order[index] = plan.order[index]
        arrangement.options[index], arrangement.stop_modes[index] = slot.option, slot.stop_mode


@inlined
def setup_total(plan: WorkingPlan) -> int:
    total = 0
    for number in range(len(plan.order)):
        total += plan.states[number].setup
    return total


@inner_kernel
def _relink(plan: WorkingPlan, number: int, position: int, option: int, machine: int) -> None:
    """O(distance + machines): the list is shifted, and scanned back for the machine's task before."""
    order, slots, slot = plan.order, plan.slots, plan.slots[number]
    slots[slot.previous].next = slot.next
    if slot.next != END:
        slots[slot.next].previous = slot.previous
    direction = 1 if position > slot.position else -1
    for place in range(slot.position, position, direction):
        order[place] = order[place + direction]
        slots[order[place]].position = place
    order[position] = number
    before = position - 1
    while before >= 0 and slots[order[before]].machine != machine:
        before -= 1
    plan.tally[0].work += 30 + 2 * (abs(position - slot.position) + position - before)
    slot.position, slot.option, slot.machine = position, option, machine
    slot.previous = order[before] if before >= 0 else len(order) + machine
    slot.next = slots[slot.previous].next
    slots[slot.previous].next = number
    if slot.next != END:
        slots[slot.next].previous = number


@inner_kernel
def shift(plan: WorkingPlan, number: int, position: int, option: int, machine: int, stop_mode: int) -> None:
    """Moves one task, and notes what to time again and how to take it back."""
    slot, tally = plan.slots[number], plan.tally[0]
    note = plan.shifts[tally.shifts]
    note.task, note.position, note.option, note.stop_mode = number, slot.position, slot.option, slot.stop_mode
    tally.shifts += 1
    previous, following = slot.previous, slot.next
    _relink(plan, number, position, option, machine)
    slot.stop_mode = stop_mode
    if slot.previous != previous or option != note.option or stop_mode != note.stop_mode:
        for task in (number, following, slot.next):
            if task != END:
                plan.touched[tally.touched] = task
                tally.touched += 1


@inlined
def _energy(aim: Aim, job: Job, end: int) -> float:
    energy = aim.flow_time * job.weight * end + aim.overrun * max(end - aim.target, 0.0)
    if end > job.late_after:
        late = end - job.due
        energy += aim.lateness * job.weight * late
        if aim.late_jobs:
            energy += aim.late_jobs * job.weight * (1 + 0.3 * late / (late + aim.near_miss))
    return energy


@inlined
def _is_same_machine_state(first: State, second: State) -> bool:
    return (
        first.free == second.free
        and first.family == second.family
        and first.opens == second.opens
        and first.closes == second.closes
        and first.used_time == second.used_time
        and first.used_jobs == second.used_jobs
    )


@inlined
def _mark(plan: WorkingPlan, number: int) -> int:
    """Returns 1 unless the task was stale already."""
    position = plan.slots[number].position
    was_fresh = 1 - plan.is_stale[position]
    plan.is_stale[position] = 1
    return was_fresh


@inner_kernel
def retime(floor: Floor, plan: WorkingPlan, aim: Aim, hopeless: float) -> float:
    """Follows a move's effects down the list until they die out, and returns the change in energy.

    Gives up once the change so far is past `hopeless`. The move must then be taken back.
    """
    tally, position, stale = plan.tally[0], len(plan.order), 0
    for index in range(tally.touched):
        stale += _mark(plan, plan.touched[index])
        position = min(position, plan.slots[plan.touched[index]].position)
    change, setup, misfits, first = 0.0, 0, 0, position
    while stale and change <= hopeless:
        while not plan.is_stale[position]:
            position += 1
        plan.is_stale[position] = 0
        stale -= 1
        number = plan.order[position]
        plan.retimed[tally.retimed] = number
        plan.old_states[tally.retimed] = plan.states[number]
        old, new, task = plan.old_states[tally.retimed], plan.states[number], floor.tasks[number]
        tally.retimed += 1
        _time_task(floor, plan, number)
        setup += new.setup - old.setup
        misfits += new.misfit - old.misfit
        tally.work += 10 * new.stops
        if new.leaves != old.leaves:
            if task.is_last:
                job = floor.jobs[task.job]
                change += _energy(aim, job, new.leaves) - _energy(aim, job, old.leaves)
            else:
                stale += _mark(plan, number + 1)
        if plan.slots[number].next != END and not _is_same_machine_state(old, new):
            stale += _mark(plan, plan.slots[number].next)
    tally.work += 50 * tally.retimed + 2 * (position - first)
    gave_up = change > hopeless
    while stale:
        stale -= plan.is_stale[position]
        plan.is_stale[position] = 0
        position += 1
    return math.inf if gave_up else change + aim.setup * setup + aim.misfit * misfits


@inlined
def keep(plan: WorkingPlan) -> None:
    tally = plan.tally[0]
    for index in range(tally.retimed):
        tally.misfits += plan.states[plan.retimed[index]].misfit - plan.old_states[index].misfit
    tally.shifts = tally.touched = tally.retimed = 0


@inner_kernel
def take_back(floor: Floor, plan: WorkingPlan) -> None:
    tally = plan.tally[0]
    for index in range(tally.retimed):
        number = plan.retimed[index]
        plan.states[number] = plan.old_states[index]
        if floor.tasks[number].is_last:
            plan.job_ends[floor.tasks[number].job] = plan.states[number].leaves
    for index in range(tally.shifts - 1, -1, -1):
        note = plan.shifts[index]
        _relink(plan, note.task, note.position, note.option, floor.options[note.option].machine)
        plan.slots[note.task].stop_mode = note.stop_mode
    tally.shifts = tally.touched = tally.retimed = 0


@inner_kernel
def sort_by_start(floor: Floor, plan: WorkingPlan) -> None:
    """Moves rely on neighbours in the list being neighbours in time. An insertion sort, since it is nearly so."""
    order, starts = plan.order, plan.retimed
    for position in range(len(order)):
        number = order[position]
        start = placing.shop_start(
            floor, floor.machines[plan.slots[number].machine], plan.states[number].start
        )
        previous = plan.slots[number].previous  # Tasks of no length are chained too, but not by their times.
        while position > 0 and starts[position - 1] > start and order[position - 1] != previous:
            order[position], starts[position] = order[position - 1], starts[position - 1]
            position -= 1
        order[position], starts[position] = number, start
    for position in range(len(order)):
        plan.slots[order[position]].position = position
    plan.tally[0].work += 15 * len(order)
