"""Timing one step of a run. Like `placing`, on which it builds, this also runs as plain Python."""

from collections.abc import Sequence

from msched.problems.shop.floor import NO_STOP, STOP_IF_FREE, Floor, Machine, Option, State, Task
from msched.problems.shop.placing import (
    StopLog,
    earliest_end,
    first_fit,
    make_room,
    own_time,
    place,
    run_piece,
    setup_time,
    shop_end,
    shop_start,
    take_stops,
)
from msched.problems.shop.simulation.course import AS_PLANNED, WITH_STOPS, PlannedStep
from msched.solvers.ticks import NEVER


def stop_at(machine: Machine, state: State, start: int, log: StopLog) -> None:
    """Takes one stop, as near to `start` as the rule allows."""
    state.opens = min(max(state.opens, start), state.closes)
    take_stops(machine, state, 1, earliest_end(machine, state, 1), log)


def run_around_stops(
    floor: Floor, stops: Sequence[int], step: PlannedStep, state: State, time: int, ready: int,
    ahead: int, log: StopLog,
) -> int:  # fmt: skip
    """Resumable work that pauses where the plan does, and wherever the rule demands. Gives the new `ahead`."""
    machine, task = floor.machines[step.machine], floor.tasks[step.task]
    state.setup, state.family, state.stops = setup_time(floor, machine, state.family, task), task.family, 0
    is_worn = state.used_time >= machine.max_time and state.setup == 0
    must_stop = is_worn or state.used_jobs >= machine.max_jobs
    at = state.start = make_room(floor, machine, state, ready, 1, must_stop, False, False, log)
    if machine.max_jobs < NEVER:
        state.used_jobs += 1
    left, upcoming = state.setup + time, step.first_inner_stop
    while True:
        ahead, state.stops = ahead + state.stops, 0
        while upcoming < step.end_stop and (ahead > 0 or max(stops[upcoming], state.opens) <= at):
            upcoming, ahead = upcoming + 1, max(ahead - 1, 0)
        planned = max(stops[upcoming], state.opens) if upcoming < step.end_stop else NEVER
        left -= run_piece(floor, machine, state, at, min(state.closes, planned), left, time)
        if left == 0:
            state.opens = max(state.opens, state.free)
            state.leaves = shop_end(floor, machine, state.free) + task.wait
            return ahead - (step.end_stop - upcoming)
        at = first_fit(floor, state, state.free, 1)
        while upcoming < step.end_stop and max(stops[upcoming], state.opens) <= at:
            stop_at(machine, state, stops[upcoming], log)
            at, upcoming = first_fit(floor, state, max(at, state.free), 1), upcoming + 1
        state.stops = 0
        is_worn = left <= time and state.used_time >= machine.max_time
        at = make_room(floor, machine, state, at, 1, is_worn, False, True, log)


def unbroken_run(floor: Floor, machine: Machine, state: State, task: Task, time: int) -> int:
    """As much of the time as fits between two stops, after the set-up."""
    if machine.resumable or time == 0:
        return time
    room = machine.most_gap
    if room < NEVER:
        room -= setup_time(floor, machine, state.family, task)
    return max(min(time, room, machine.max_time), 1)


def run_the_rest(floor: Floor, machine: Machine, state: State, task: Task, left: int, log: StopLog) -> None:
    """Work that is too long for one stretch goes on after a stop, in as few more as can hold it."""
    while left:
        piece = min(left, machine.most_gap, machine.max_time)
        state.free = make_room(floor, machine, state, state.free, piece, True, False, False, log) + piece
        state.opens = max(state.opens, state.free)
        state.used_time = piece if machine.max_time < NEVER else 0
        state.used_jobs = 1 if machine.max_jobs < NEVER else 0
        left -= piece
    state.misfit = 1
    state.leaves = shop_end(floor, machine, state.free) + task.wait


def follow(
    floor: Floor, stops: Sequence[int], step: PlannedStep, drawn: Option, ready: int,
    state: State, ahead: int, log: StopLog,
) -> int:  # fmt: skip
    """Moves the machine's `state` past the step. `drawn` holds its time, and is left with the first stretch.

    `ahead` counts the stops that the rule has demanded before the plan's. Each stands in for one of those, so
    that a machine is not serviced twice in a row. Below 0, it counts the planned stops that the step before
    ended too soon to meet. The new count is given back.
    """
    machine, task, time = floor.machines[step.machine], floor.tasks[step.task], drawn.time
    stop_mode, planned_stops = STOP_IF_FREE, step.end_stop - step.first_stop
    if step.keeping == AS_PLANNED:
        start = max(own_time(floor, machine, max(ready, task.not_before)), step.start)
        first_stop, ahead = step.first_stop + min(ahead, 0), max(ahead, 0)
        for number in range(first_stop, step.first_inner_stop):
            if ahead > 0:
                ahead -= 1
            elif state.opens < max(state.free, start) + time:
                stop_at(machine, state, stops[number], log)
        if step.first_inner_stop < step.end_stop and machine.resumable:
            state.misfit = 0
            return run_around_stops(floor, stops, step, state, time, start, ahead, log)
        stop_mode, planned_stops, ready = NO_STOP, 0, shop_start(floor, machine, start)
    elif step.keeping == WITH_STOPS and ahead <= 0:
        stop_mode = step.stop_mode
    closes = state.closes
    is_worn = state.used_jobs >= machine.max_jobs or state.used_time + time > machine.max_time
    drawn.time = unbroken_run(floor, machine, state, task, time)
    place(floor, task, drawn, stop_mode, ready, state, state, log)
    if drawn.time < time:
        run_the_rest(floor, machine, state, task, time - drawn.time, log)
    demanded = state.stops if is_worn or state.free > closes else 0
    return max(max(ahead, 0) + demanded - planned_stops, 0)


FUNCTIONS = (stop_at, run_around_stops, unbroken_run, run_the_rest, follow)
