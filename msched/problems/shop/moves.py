"""Random changes to a working plan, as wishes."""

from msched.problems.shop.floor import NO_FAMILY, STOP_IF_FREE, Floor
from msched.problems.shop.wishes import length, wish, wish_beside
from msched.problems.shop.working_plan import END, MOST_WISHES, WorkingPlan, landmark, last_before
from msched.solvers.kernels import Random, below, inlined, inner_kernel, uniform
from msched.solvers.ticks import NEVER

STEP, PASS, SWAP, OTHER_MACHINE, EXCHANGE, RUN, STOP = range(7)


@inlined
def _neighbour(plan: WorkingPlan, number: int, direction: int) -> int:
    """The task before or after it on its machine, or END."""
    other = plan.slots[number].next if direction > 0 else plan.slots[number].previous
    return other if other < len(plan.retimed) else END


@inlined
def _some_way_off(plan: WorkingPlan, number: int, direction: int, random: Random) -> int:
    """Mostly a near neighbour. The task itself if it has none on that side."""
    share = uniform(random)
    for _ in range(1 + int(share * share * share * (5 if uniform(random) < 0.75 else 30))):
        other = _neighbour(plan, number, direction)
        if other == END:
            break
        number = other
    return number


@inlined
def _other_option(floor: Floor, plan: WorkingPlan, number: int, random: Random) -> int:
    task = floor.tasks[number]
    option = task.first_option + below(random, task.end_option - task.first_option - 1)
    return option + 1 if option >= plan.slots[number].option else option


@inlined
def _option_on(floor: Floor, number: int, machine: int) -> int:
    for option in range(floor.tasks[number].first_option, floor.tasks[number].end_option):
        if floor.options[option].machine == machine:
            return option
    return END


@inlined
def _nearest_on(floor: Floor, plan: WorkingPlan, number: int, option: int, direction: int) -> int:
    """The first task on the option's machine from this one's time on, in this direction, or END."""
    near = last_before(plan, landmark(floor, plan, option), plan.slots[number].time, number)
    plan.landmarks[option] = near
    return plan.slots[near].next if direction > 0 else near if near < len(floor.tasks) else END


@inlined
def _swap(plan: WorkingPlan, number: int, other: int, option: int, other_option: int) -> None:
    if plan.slots[number].time > plan.slots[other].time:
        number, other, option, other_option = other, number, other_option, option
    first, second = plan.slots[number], plan.slots[other]
    later = length(plan, other) - length(plan, number) if first.machine == second.machine else 0
    wish(plan, other, other_option, first.time, -1, first.time)
    wish(plan, number, option, second.time, 1, second.time + later)


@inlined
def _end_of_run(floor: Floor, plan: WorkingPlan, number: int, direction: int, most: int) -> int:
    family = floor.tasks[number].family
    for _ in range(most if family != NO_FAMILY else 0):
        other = _neighbour(plan, number, direction)
        if other == END or floor.tasks[other].family != family:
            break
        number = other
    return number


@inlined
def _move_run(
    floor: Floor, plan: WorkingPlan, number: int, target: int, direction: int, random: Random
) -> None:
    """Moves a row of tasks of one family together: past the next family's, or beside more of its own."""
    family, slots = floor.tasks[number].family, plan.slots
    if uniform(random) < 0.5:
        target = _end_of_run(floor, plan, _some_way_off(plan, target, direction, random), direction, 30)
    else:
        for _ in range(30):
            following = _neighbour(plan, target, direction)
            if following == END or floor.tasks[following].family == family:
                break
            target = following
    if target == number:
        return
    machine, taken = slots[target].machine, 0
    for _ in range(1 + below(random, MOST_WISHES)):
        option = _option_on(floor, number, machine)
        if option == END:
            break
        wish(plan, number, option, slots[target].time, direction, -taken * direction)
        taken += length(plan, number)
        number = _neighbour(plan, number, -direction)
        if number == END or floor.tasks[number].family != family:
            break
    for index in range(plan.tally[0].wishes):
        own = plan.wishes[index]
        if direction > 0:
            added = 0 if slots[own.task].machine == machine else taken
            own.start += own.time + length(plan, target) + added - length(plan, own.task)
        else:
            own.start += own.time


@inlined
def _change_stop(floor: Floor, plan: WorkingPlan, number: int, random: Random) -> None:
    slot = plan.slots[number]
    if plan.states[len(floor.tasks) + slot.machine].opens < NEVER:
        wish(plan, number, slot.option, slot.time, 0, slot.time)
        if slot.stop_mode == STOP_IF_FREE or uniform(random) < 0.3:
            plan.wishes[0].stop_mode = below(random, 4 if floor.machines[slot.machine].resumable else 3)


@inner_kernel
def propose(floor: Floor, plan: WorkingPlan, kind: int, is_critical: bool, random: Random) -> None:
    """A critical move brings a critical task forward, or takes the one that it waits for out of its way."""
    direction, tally = 2 * below(random, 2) - 1, plan.tally[0]
    if is_critical and tally.critical:
        number = plan.critical[below(random, tally.critical)]
        if direction > 0 and _neighbour(plan, number, -1) != END:
            number = plan.slots[number].previous
    else:
        number = below(random, len(floor.tasks))
    task, slot = floor.tasks[number], plan.slots[number]
    if kind == STOP:
        _change_stop(floor, plan, number, random)
        return
    if kind == RUN:
        number = _end_of_run(floor, plan, number, direction, 30)
        task, slot = floor.tasks[number], plan.slots[number]
    option, other = slot.option, number
    leaves = kind in (OTHER_MACHINE, EXCHANGE) or (kind == RUN and uniform(random) < 0.4)
    if leaves and task.end_option - task.first_option > 1:
        option = _other_option(floor, plan, number, random)
        other = _nearest_on(floor, plan, number, option, direction)
        if other == END or (kind == OTHER_MACHINE and uniform(random) < 0.4):
            wish(plan, number, option, slot.time, 0, slot.time)
            return
    if kind == RUN:
        _move_run(floor, plan, number, other, direction, random)
        return
    if kind == STEP:
        other = _neighbour(plan, number, direction)
    elif other == number or uniform(random) < 0.4:
        other = _some_way_off(plan, other, direction, random)
    if other in (END, number):
        return
    way_back = _option_on(floor, other, slot.machine) if kind in (SWAP, EXCHANGE) else END
    if way_back == END:
        wish_beside(plan, number, option, other, direction)
    else:
        _swap(plan, number, other, option, way_back)
