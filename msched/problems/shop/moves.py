"""Random changes to a working plan. Each keeps the list in an order that the routes allow."""

from msched.problems.shop.floor import NO_FAMILY, STOP_IF_FREE, Floor
from msched.problems.shop.working_plan import END, MOST_SHIFTED, WorkingPlan, shift
from msched.solvers.kernels import Random, below, inlined, inner_kernel, uniform
from msched.solvers.ticks import NEVER

_LONGEST_RUN = 6


@inner_kernel
def carry(floor: Floor, plan: WorkingPlan, number: int, position: int, option: int) -> None:
    """Moves a task, and with it those of its own job that it would pass. Does nothing if they are too many."""
    slots, tasks = plan.slots, floor.tasks
    direction = 1 if position > slots[number].position else -1
    farthest = number
    while not (tasks[farthest].is_last if direction > 0 else tasks[farthest].is_first):
        if (slots[farthest + direction].position - position) * direction > 0:
            break
        farthest += direction
    if plan.tally[0].shifts + abs(farthest - number) >= MOST_SHIFTED:
        return
    for task in range(farthest, number - direction, -direction):
        own = option if task == number else slots[task].option
        shift(plan, task, position, own, floor.options[own].machine, slots[task].stop_mode)
        position -= direction


@inlined
def _neighbour(plan: WorkingPlan, number: int, direction: int) -> int:
    """The task before or after it on its machine, or END."""
    other = plan.slots[number].next if direction > 0 else plan.slots[number].previous
    return other if other < len(plan.order) else END


@inlined
def _some_way_off(plan: WorkingPlan, number: int, direction: int, random: Random) -> int:
    """Mostly a near neighbour. The task itself if it has none on that side."""
    distance = 1 + int(uniform(random) ** 3 * (5 if uniform(random) < 0.75 else 30))
    for _ in range(distance):
        if _neighbour(plan, number, direction) == END:
            break
        number = _neighbour(plan, number, direction)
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
def _nearest_on(plan: WorkingPlan, position: int, machine: int, direction: int) -> int:
    """The machine's first task from this position on, in this direction; END if it has none."""
    while 0 <= position < len(plan.order):
        if plan.slots[plan.order[position]].machine == machine:
            return plan.order[position]
        position += direction
    return END


@inlined
def put_beside(floor: Floor, plan: WorkingPlan, number: int, other: int, side: int, option: int) -> None:
    """Right after the other task in the list if `side` is 1, and right before it if it is −1."""
    here, there = plan.slots[number].position, plan.slots[other].position
    carry(floor, plan, number, there if (there - here) * side >= 0 else there + side, option)


@inlined
def _pass_neighbours(floor: Floor, plan: WorkingPlan, number: int, direction: int, random: Random) -> None:
    other = _some_way_off(plan, number, direction, random)
    if other != number:
        carry(floor, plan, number, plan.slots[other].position, plan.slots[number].option)


@inlined
def _swap(floor: Floor, plan: WorkingPlan, number: int, other: int, option: int, other_option: int) -> None:
    position = plan.slots[number].position
    carry(floor, plan, number, plan.slots[other].position, option)
    carry(floor, plan, other, position, other_option)


@inlined
def _change_machine(floor: Floor, plan: WorkingPlan, number: int, direction: int, random: Random) -> None:
    """To about the same time on another machine, perhaps in exchange for a task there."""
    option, slot, kind = _other_option(floor, plan, number, random), plan.slots[number], uniform(random)
    other = _nearest_on(plan, slot.position, floor.options[option].machine, direction)
    if other == END or kind < 0.25:
        carry(floor, plan, number, slot.position, option)
        return
    if uniform(random) < 0.4:
        other = _some_way_off(plan, other, direction, random)
    way_back = _option_on(floor, other, slot.machine)
    if kind < 0.6 or way_back == END:
        put_beside(floor, plan, number, other, direction, option)
    else:
        _swap(floor, plan, number, other, option, way_back)


@inlined
def _move_run(floor: Floor, plan: WorkingPlan, number: int, direction: int, random: Random) -> None:
    """Moves a row of tasks of one family together: past the next family's, or beside more of its own."""
    family, slots = floor.tasks[number].family, plan.slots
    length, most = 1, 1 + below(random, _LONGEST_RUN)
    while family != NO_FAMILY and _neighbour(plan, number, direction) != END:
        if floor.tasks[_neighbour(plan, number, direction)].family != family:
            break
        number = _neighbour(plan, number, direction)
    tail = number
    while length < most and _neighbour(plan, tail, -direction) != END:
        if floor.tasks[_neighbour(plan, tail, -direction)].family != family:
            break
        tail, length = _neighbour(plan, tail, -direction), length + 1
    machine, target = slots[number].machine, number
    if floor.tasks[number].end_option - floor.tasks[number].first_option > 1 and uniform(random) < 0.4:
        machine = floor.options[_other_option(floor, plan, number, random)].machine
        target = _nearest_on(plan, slots[number].position, machine, direction)
    if target == END:
        return
    if uniform(random) < 0.5:
        target = _some_way_off(plan, target, direction, random)
    else:
        for _ in range(30):
            following = _neighbour(plan, target, direction)
            if following == END or floor.tasks[following].family == family:
                break
            target = following
    side = direction
    for _ in range(length):
        option, behind = _option_on(floor, number, machine), _neighbour(plan, number, -direction)
        if option == END or target == number:
            return
        put_beside(floor, plan, number, target, side, option)
        if behind == END:
            return
        number, target, side = behind, number, -direction


@inlined
def _move_job(floor: Floor, plan: WorkingPlan, number: int, direction: int, random: Random) -> None:
    """Moves all its tasks about as far as one of them goes."""
    job, slots = floor.jobs[floor.tasks[number].job], plan.slots
    distance = slots[_some_way_off(plan, number, direction, random)].position - slots[number].position
    for index in range(job.end_task - job.first_task):
        task = job.end_task - 1 - index if direction > 0 else job.first_task + index
        position = min(max(slots[task].position + distance, 0), len(plan.order) - 1)
        carry(floor, plan, task, position, slots[task].option)


@inlined
def _length(plan: WorkingPlan, number: int) -> int:
    return max(plan.states[number].free - plan.states[number].start, 0)


@inlined
def _start(floor: Floor, plan: WorkingPlan, number: int) -> int:
    """In the shop's time, as it was before the move."""
    return plan.states[number].leaves - floor.tasks[number].wait - _length(plan, number)


@inner_kernel
def _move_to_time(floor: Floor, plan: WorkingPlan, number: int, time: int) -> None:
    position = plan.slots[number].position
    if time < _start(floor, plan, number):
        while position > 0 and _start(floor, plan, plan.order[position - 1]) > time:
            position -= 1
    else:
        while position + 1 < len(plan.order) and _start(floor, plan, plan.order[position + 1]) < time:
            position += 1
    carry(floor, plan, number, position, plan.slots[number].option)


@inner_kernel
def _line_up(floor: Floor, plan: WorkingPlan, number: int, start: int, closes_gaps: bool) -> None:
    """Gives a job's other tasks the room that they need if this one starts at `start`."""
    job, time = floor.jobs[floor.tasks[number].job], start
    for task in range(number + 1, job.end_task):
        time += _length(plan, task - 1) + floor.tasks[task - 1].wait
        if time <= _start(floor, plan, task) and not closes_gaps:
            break
        _move_to_time(floor, plan, task, time)
    time = start
    for task in range(number - 1, job.first_task - 1, -1):
        time -= _length(plan, task) + floor.tasks[task].wait
        if time >= _start(floor, plan, task):
            break
        _move_to_time(floor, plan, task, max(time, job.ready))


@inlined
def let_jobs_follow(floor: Floor, plan: WorkingPlan, number: int, closes_gaps: bool) -> None:
    """For each task just moved on this one's machine, from a guess at its new start.

    A job's next step that stayed in place would block its own machine while it waits.
    """
    slots = plan.slots
    for index in range(plan.tally[0].shifts):
        was, moved = plan.shifts[index], plan.shifts[index].task
        if slots[moved].machine != slots[number].machine:
            continue
        start, before = _start(floor, plan, moved), _neighbour(plan, moved, -1)
        if slots[moved].position > was.position and before != END:
            room_left = _length(plan, moved) if was.option == slots[moved].option else 0
            start = _start(floor, plan, before) + _length(plan, before) - room_left
        elif slots[moved].next != END:
            start = min(start, _start(floor, plan, slots[moved].next))
        _line_up(floor, plan, moved, start, closes_gaps)


@inlined
def _change_stop(floor: Floor, plan: WorkingPlan, number: int, random: Random) -> None:
    slot = plan.slots[number]
    modes = 4 if floor.machines[slot.machine].resumable else 3
    mode = STOP_IF_FREE if slot.stop_mode != STOP_IF_FREE and uniform(random) < 0.7 else below(random, modes)
    shift(plan, number, slot.position, slot.option, slot.machine, mode)


@inner_kernel
def propose(floor: Floor, plan: WorkingPlan, lining_up: float, random: Random) -> None:
    """`lining_up` is the share of moves after which the jobs' other tasks follow."""
    number = below(random, len(plan.order))
    task, slot = floor.tasks[number], plan.slots[number]
    may_stop = plan.states[len(plan.order) + slot.machine].opens < NEVER
    if may_stop and uniform(random) < (0.03 if slot.stop_mode == STOP_IF_FREE else 0.3):
        _change_stop(floor, plan, number, random)
        return
    if slot.stop_mode != STOP_IF_FREE and uniform(random) < 0.7:
        # A stop that suited the old place seldom suits the new one.
        shift(plan, number, slot.position, slot.option, slot.machine, STOP_IF_FREE)
    kind, direction = uniform(random), 1 if uniform(random) < 0.5 else -1
    if kind < 0.05:
        _move_job(floor, plan, number, direction, random)
        return
    if kind < 0.3 and task.end_option - task.first_option > 1:
        _change_machine(floor, plan, number, direction, random)
    elif kind < 0.62:
        _pass_neighbours(floor, plan, number, direction, random)
    elif kind < 0.83:
        other = _some_way_off(plan, number, direction, random)
        _swap(floor, plan, number, other, slot.option, plan.slots[other].option)
    else:
        _move_run(floor, plan, number, direction, random)
    if uniform(random) < lining_up:
        let_jobs_follow(floor, plan, number, uniform(random) < 0.85)
