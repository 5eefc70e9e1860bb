"""The blocks that a timetable stands for."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from msched.model.audit import RELATIVE_TOLERANCE
from msched.model.schedule import Block, BlockKind, StepBlock, joined
from msched.model.text import exact
from msched.problems.shop.floor import Machine
from msched.problems.shop.machines import ShopMachine
from msched.problems.shop.placing import shift_end, shop_end, shop_start
from msched.problems.shop.problem import Shop
from msched.problems.shop.timetable import Timetable, timed
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.true_timing import ShopInTrueTimes
from msched.solvers.collector import collector_paused
from msched.solvers.ticks import NEVER

_SLIVER = RELATIVE_TOLERANCE / 10
Piece = tuple[BlockKind, int, int, int]
"""A kind, a start and an end in the machine's own hours, and a task."""


@collector_paused()
def blocks_of(shop: ShopInTicks, table: Timetable) -> list[Block]:
    problem = shop.problem
    if shop.grid.misstates(max(table.ends, default=0)):
        true = ShopInTrueTimes(problem)
        shop, table = true, timed(true, table.arrangement(shop)).timetable()
    if clock := problem.clock():
        clock.end_at(shop.grid.time(max(table.job_ends)))  # Refuses a plan of countless shifts.
    blocks: list[Block] = [*actual_blocks(problem)]
    lanes: list[list[int]] = [[] for _ in shop.floor.machines]
    for task in sorted(range(len(table.starts)), key=table.starts.__getitem__):
        lanes[shop.floor.options[table.options[task]].machine].append(task)
    for number, machine in enumerate(problem.machines):
        blocks += downtime_blocks(machine)
        blocks += _Lane(shop, table, number, lanes[number]).blocks()
    return blocks


def actual_blocks(problem: Shop) -> list[StepBlock]:
    return [
        StepBlock("job", job.name, step.actual.machine, step.actual.start, step.actual.end, number)
        for job in problem.jobs
        for number, step in enumerate(job.steps, 1)
        if step.actual
    ]


def downtime_blocks(machine: ShopMachine) -> list[Block]:
    return [Block("downtime", None, machine.name, start, end) for start, end in joined(machine.downtime)]


class _Lane:
    def __init__(self, shop: ShopInTicks, table: Timetable, number: int, tasks: list[int]) -> None:
        self._shop, self._table, self._number, self._tasks = shop, table, number, tasks
        self._machine: Machine = shop.floor.machines[number]
        self._stops = table.stops[number]
        self._downtime = shop.downtime_of(number)

    def blocks(self) -> Iterator[Block]:
        shop, time = self._shop, self._shop.grid.time
        machine, jobs = shop.problem.machines[self._number], shop.problem.jobs
        pieces = list(self._pieces())
        for kind, own_start, own_end, task in pieces:
            job, step = shop.places[task]
            for start, end in self._in_shop_time(own_start, own_end):
                yield StepBlock(kind, jobs[job].name, machine.name, time(start), time(end), step)
        stops = self._needed_stops(pieces)
        for stop in stops:
            spans = list(self._in_shop_time(stop, stop + self._machine.duration))
            # On an inexact grid, a stop that ends with a shift can reach a few ticks into the next.
            for start, end in [span for span in spans if span[1] - span[0] > _SLIVER * span[1]] or spans[:1]:
                yield Block("maintenance", None, machine.name, time(start), time(end))
        if self._machine.must_stop and not stops:
            yield from self._stop_after_work(pieces[-1][2] if pieces else 0)

    def _stop_after_work(self, free: int) -> Iterator[Block]:
        """In the user's numbers, since a window that no plan reaches is off the grid."""
        shop, machine = self._shop, self._shop.problem.machines[self._number]
        rule, hours = machine.maintenance, shop.problem.hours_of(machine)
        assert rule is not None
        free = max(free, shop.first_states[self._number].free)
        if hours is None:
            start = max(rule.earliest_start, shop.grid.time(free))
            spans = [(float(exact(start)), float(exact(start + rule.duration)))]
        else:
            spans = hours.spans_of(
                max(hours.worked(rule.earliest_start), shop.grid.time(free)), rule.duration
            )
        return (Block("maintenance", None, machine.name, start, end) for start, end in spans)

    def _pieces(self) -> Iterator[Piece]:
        table, duration = self._table, self._machine.duration
        pauses = []
        if self._machine.resumable:
            pauses = joined([*self._downtime, *((stop, stop + duration) for stop in self._stops)])
        pauses.append((4 * NEVER, 4 * NEVER))
        upcoming = 0
        for task in self._tasks:
            at = table.starts[task]
            parts: list[tuple[BlockKind, int]] = [
                ("setup", table.setups[task]),
                ("job", self._shop.floor.options[table.options[task]].time),
            ]
            for kind, left in parts:
                while left:
                    while pauses[upcoming][0] <= at:
                        at, upcoming = max(at, pauses[upcoming][1]), upcoming + 1
                    length = min(left, pauses[upcoming][0] - at)
                    yield kind, at, at + length, task
                    at, left = at + length, left - length

    def _needed_stops(self, pieces: list[Piece]) -> list[int]:
        """Without those that the rule can do without, while the work stays where it is."""
        machine, stops, state = self._machine, self._stops, self._shop.first_states[self._number]
        if machine.must_stop or not stops:
            return stops
        run_times, counts = [0] * (len(stops) + 1), [0] * (len(stops) + 1)
        holds_up_work = [False] * len(stops)
        for index, (kind, start, end, task) in enumerate(pieces):
            batch = bisect_right(stops, start)
            run_times[batch] += end - start if kind == "job" and machine.max_time < NEVER else 0
            if index == 0 or pieces[index - 1][3] != task:
                counts[batch] += 1
            elif pieces[index - 1][2] < start:
                for stop in range(bisect_left(stops, pieces[index - 1][2]), batch):
                    holds_up_work[stop] = not self._is_down(stops[stop], stops[stop] + machine.duration)
        work_end = pieces[-1][2] if pieces else 0
        kept: list[int] = []
        closes, run_time, count = state.closes, state.used_time + run_times[0], state.used_jobs + counts[0]
        for index, stop in enumerate(stops):
            if stop >= work_end:
                break
            run_time, count = run_time + run_times[index + 1], count + counts[index + 1]
            following = min(stops[index + 1], work_end) if index + 1 < len(stops) else work_end
            if (
                holds_up_work[index]
                or following > closes
                or run_time > machine.max_time
                or count > machine.max_jobs
            ):
                kept.append(stop)
                closes, run_time, count = (
                    stop + machine.duration + machine.most_gap,
                    run_times[index + 1],
                    counts[index + 1],
                )
        return kept

    def _is_down(self, start: int, end: int) -> bool:
        index = bisect_right(self._downtime, (start, 4 * NEVER)) - 1
        return index >= 0 and end <= self._downtime[index][1]

    def _in_shop_time(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        floor, machine = self._shop.floor, self._machine
        if machine.first_span == machine.end_span or start == end:
            yield shop_start(floor, machine, start), shop_start(floor, machine, start) + end - start
            return
        begins = shop_start(floor, machine, start)
        while start < end:
            start = min(shift_end(floor, machine, start), end)
            ends, goes_on = shop_end(floor, machine, start), shop_start(floor, machine, start)
            if start == end or ends < goes_on:
                yield begins, ends
                begins = goes_on
