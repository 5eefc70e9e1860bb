"""Placing one step on one machine, as early as the rules allow.

`listed` and `edd` call these functions as they are, and the kernels of `best` compile them in.
"""

from collections.abc import Sequence

from msched.problems.shop.floor import (
    LATE_JOBS,
    LATENESS,
    MAKESPAN,
    NO_FAMILY,
    NO_STOP,
    STOP_FIRST,
    STOP_IN_PAUSE,
    Floor,
    Job,
    Machine,
    Option,
    State,
    Task,
)
from msched.solvers.ticks import NEVER

StopRows = list[tuple[int, int, int, int]]
"""For each row of stops: their count, the first one's latest start, and the last one's earliest and latest end."""
StopLog = StopRows | None


def last_at_most(values: Sequence[int], low: int, high: int, target: int) -> int:
    """The last index in [low, high) whose value is at most `target`; `low` if there is none."""
    while high - low > 1:
        middle = (low + high) >> 1
        if values[middle] <= target:
            low = middle
        else:
            high = middle
    return low


def own_time(floor: Floor, machine: Machine, time: int) -> int:
    if machine.first_span == machine.end_span:
        return time
    weeks = max(time - machine.week_start, 0) // machine.week
    time -= weeks * machine.week
    span = last_at_most(floor.span_starts, machine.first_span, machine.end_span, time)
    worked = min(time, floor.span_ends[span]) - floor.span_starts[span]
    return floor.span_offsets[span] + worked + weeks * machine.own_week


def shop_start(floor: Floor, machine: Machine, time: int) -> int:
    """The shop's time at one of the machine's own. Between two shifts, that is the start of the later."""
    if machine.first_span == machine.end_span:
        return time
    weeks = max(time - machine.own_week_start, 0) // machine.own_week
    time -= weeks * machine.own_week
    span = last_at_most(floor.span_offsets, machine.first_span, machine.end_span, time)
    return floor.span_starts[span] + time - floor.span_offsets[span] + weeks * machine.week


def shop_end(floor: Floor, machine: Machine, time: int) -> int:
    return shop_start(floor, machine, time - floor.instant) + floor.instant


def shift_end(floor: Floor, machine: Machine, time: int) -> int:
    """For a machine with its own shifts: the end of the span that it works at this time, both in its own hours."""
    weeks = max(time - machine.own_week_start, 0) // machine.own_week
    span = last_at_most(
        floor.span_offsets, machine.first_span, machine.end_span, time - weeks * machine.own_week
    )
    return (
        floor.span_offsets[span] + floor.span_ends[span] - floor.span_starts[span] + weeks * machine.own_week
    )


def setup_time(floor: Floor, machine: Machine, family: int, task: Task) -> int:
    if machine.first_changeover < machine.end_changeover:
        key = family * floor.families + task.family
        entry = last_at_most(floor.changeover_keys, machine.first_changeover, machine.end_changeover, key)
        if floor.changeover_keys[entry] == key:
            return floor.changeover_times[entry]
    return 0 if family == task.family and family != NO_FAMILY else task.setup


def first_fit(floor: Floor, state: State, start: int, length: int) -> int:
    """The first start from `start` on at which work of this length meets no downtime."""
    while start + length > floor.downtime_starts[state.downtime]:
        start = max(start, floor.downtime_ends[state.downtime])
        state.downtime += 1
    return start


def earliest_end(machine: Machine, state: State, stops: int) -> int:
    """Of the last of so many further stops."""
    return max(state.free, state.opens) + stops * machine.duration + (stops - 1) * machine.least_gap


def latest_end(machine: Machine, state: State, stops: int) -> int:
    return state.closes + stops * machine.duration + (stops - 1) * machine.most_gap


def take_stops(machine: Machine, state: State, stops: int, until: int, log: StopLog) -> None:
    """Where the last stop lies is left open, so that the next may start early or late, whichever suits."""
    earliest, latest = earliest_end(machine, state, stops), min(latest_end(machine, state, stops), until)
    if log is not None:
        log.append((stops, state.closes, earliest, latest))
    state.free = earliest
    state.opens = min(earliest + machine.least_gap, NEVER)
    state.closes = min(latest + machine.most_gap, NEVER)
    state.used_time = state.used_jobs = 0
    state.stops += stops


def make_room(
    floor: Floor, machine: Machine, state: State, ready: int, length: int,
    must_stop: bool, may_stop: bool, is_paused: bool, log: StopLog,
) -> int:  # fmt: skip
    """The first start for unbroken work of this length. Takes the stops that come before it."""
    start = max(state.free, ready)
    while True:
        start = first_fit(floor, state, start, length)
        stops = 1 if must_stop else 0
        if start + length > state.closes:
            stops = 1 + (start + length - state.closes - floor.instant) // (
                machine.most_gap + machine.duration
            )
        if stops == 0 or earliest_end(machine, state, stops) <= start:
            break
        start = earliest_end(machine, state, stops)
        if is_paused:  # The work waits for these stops, so they may not move later.
            take_stops(machine, state, stops, start, log)
            must_stop = False
    is_room = may_stop and earliest_end(machine, state, stops + 1) <= start
    if is_room and (stops == 0 or latest_end(machine, state, stops) < start):
        stops += 1
    if stops:
        take_stops(machine, state, stops, start, log)
    return start


def run_piece(floor: Floor, machine: Machine, state: State, at: int, until: int, left: int, time: int) -> int:
    """Works from `at` up to `until`, a downtime or the running limit, and returns for how long.

    Of the work that is `left`, the last `time` is the run.
    """
    setup_left = max(left - time, 0)
    piece = min(left, floor.downtime_starts[state.downtime] - at, until - at)
    if machine.max_time < NEVER:
        piece = min(piece, setup_left + machine.max_time - state.used_time)
        state.used_time += max(piece - setup_left, 0)
    state.free = at + piece
    return piece


def run_with_pauses(
    floor: Floor, machine: Machine, state: State, time: int, stop_mode: int, log: StopLog
) -> None:
    at, left = state.start, state.setup + time
    wants_stop = stop_mode == STOP_IN_PAUSE
    while True:
        left -= run_piece(floor, machine, state, at, state.closes, left, time)
        if left == 0:
            return
        must_stop = left <= time and state.used_time >= machine.max_time
        is_down = state.free == floor.downtime_starts[state.downtime]
        if wants_stop and is_down and state.opens <= floor.downtime_ends[state.downtime]:
            must_stop, wants_stop = True, False
        at = make_room(
            floor, machine, state, state.free, floor.instant, must_stop, stop_mode != NO_STOP, True, log
        )


def place(
    floor: Floor,
    task: Task,
    option: Option,
    stop_mode: int,
    ready: int,
    before: State,
    after: State,
    log: StopLog,
) -> None:
    """Fills `after` with the task's times, and the machine's state once it is done."""
    after.free, after.family, after.downtime = before.free, before.family, before.downtime
    after.opens, after.closes = before.opens, before.closes
    after.used_time, after.used_jobs = before.used_time, before.used_jobs
    after.setup = after.stops = after.misfit = 0
    if option.time == 0:
        after.start, after.leaves = ready, ready + task.wait
        return
    machine = floor.machines[option.machine]
    ready = own_time(floor, machine, max(ready, task.not_before))
    after.setup = setup_time(floor, machine, before.family, task)
    after.family = task.family
    length = after.setup + option.time
    if machine.resumable:
        unbroken, first_run = floor.instant, 0 if after.setup else floor.instant
    else:
        unbroken, first_run = min(length, machine.most_gap), min(option.time, machine.max_time)
        after.misfit = 1 if unbroken < length else 0
    must_stop = after.used_jobs >= machine.max_jobs or after.used_time + first_run > machine.max_time
    if stop_mode == STOP_FIRST and after.opens < max(after.free, ready) + length:
        must_stop = True
    after.start = make_room(
        floor, machine, after, ready, unbroken, must_stop, stop_mode != NO_STOP, False, log
    )
    if machine.max_jobs < NEVER:
        after.used_jobs += 1
    if machine.resumable:
        run_with_pauses(floor, machine, after, option.time, stop_mode, log)
    else:
        after.free = after.start + unbroken
        if machine.max_time < NEVER:
            after.used_time += first_run
    after.opens = max(after.opens, after.free)
    after.leaves = shop_end(floor, machine, after.free) + task.wait


def job_cost(objective: int, job: Job, end: int) -> float:
    """For the three objectives that are sums."""
    if objective == LATE_JOBS:
        return job.weight if end > job.late_after else 0.0
    return job.weight * max(end - (job.due if objective == LATENESS else job.release), 0)


def plan_cost(objective: int, jobs: Sequence[Job], ends: Sequence[int]) -> float:
    cost = 0.0
    for index in range(len(jobs)):
        if objective == MAKESPAN:
            cost = max(cost, float(ends[index]))
        else:
            cost += job_cost(objective, jobs[index], ends[index])
    return cost


FUNCTIONS = (
    last_at_most, own_time, shop_start, shop_end, setup_time, first_fit, earliest_end, latest_end,
    take_stops, make_room, run_piece, run_with_pauses, place, job_cost, plan_cost,
)  # fmt: skip
