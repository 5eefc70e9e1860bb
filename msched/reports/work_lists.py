"""What an operator follows: a list for each machine and day, or for each machine where there are no dates."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple

from msched.model.clock import moment_text
from msched.model.orders import Info, Order
from msched.model.result import Result
from msched.model.schedule import KIND_LABELS, Block, BlockKind, makespan
from msched.model.text import date_text, rounded, span_text
from msched.problems.shop.problem import Shop
from msched.reports.activities import Activity, activities_in
from msched.reports.labels import due_text
from msched.reports.plan_totals import lateness
from msched.reports.present import begun_steps, now_of, outside, services_under_way
from msched.reports.shift_days import ShiftDays

MOST_BLOCKS = 25_000
"""About a thousand pages. The lists of a larger plan end early, which keeps the files quick to make and open."""
MOST_DAYS_RUN_OVER = 10_000
"""In all. Beyond it, work of many days is listed only on its first and its last."""


class Entry(NamedTuple):
    """One line of a work list, as it is shown."""

    kind: BlockKind
    start: str
    end: str
    work: str
    remarks: tuple[str, ...] = ()
    order: str = ""
    info: Info = ()
    due: str = ""
    late: str = ""
    is_running: bool = False


class WorkList(NamedTuple):
    day: date | None
    entries: list[Entry]
    closing: str = ""
    """A sentence below the entries."""

    @property
    def title(self) -> str:
        return f"{self.day:%A} {self.day.day} {self.day:%B %Y}" if self.day else ""


class _Part(NamedTuple):
    """As much of a block as lies in one day. Without a calendar it is all of it, in working time."""

    time: float
    day: date | None
    start: str
    end: str
    shift_changes: tuple[datetime, ...] = ()
    skips_days: bool = False
    """Whether the days between this part and the next are left out."""


def work_lists(plan: Result) -> dict[str, list[WorkList]]:
    """By machine. What is over by the moment of planning is left out, and so is downtime after all the work."""
    lister = _Lister(plan)
    placed: dict[str, list[tuple[_Part, Entry]]] = {name: [] for name in plan.scenario.machine_names}
    horizon, cut = _horizon(plan), set()
    for activity in (*activities_in(plan), *lister.services.values()):
        if activity[0].start <= horizon:
            placed[activity[0].machine] += lister.entries_of(activity)
        else:
            cut.add(activity[0].machine)
    lists = {}
    for machine, own in placed.items():
        by_day: dict[date | None, list[Entry]] = defaultdict(list)
        for part, entry in sorted(own, key=lambda pair: (pair[0].time, not pair[1].is_running)):
            by_day[part.day].append(entry)
        lists[machine] = [WorkList(day, entries) for day, entries in by_day.items()] or [WorkList(None, [])]
        if machine in cut:
            lists[machine][-1] = lists[machine][-1]._replace(
                closing="The list ends here, but more is planned."
            )
        elif not own:
            lists[machine] = [WorkList(None, [], "Nothing is planned on this machine.")]
    return lists


def cut_note(plan: Result) -> str:
    """Empty if the lists hold the whole plan."""
    horizon, problem = _horizon(plan), plan.scenario
    if horizon == math.inf:
        return ""
    return (
        f"The plan is too long to print whole. The work lists hold what starts by "
        f"{moment_text(horizon, problem.clock(), problem.unit)}; the workbook's sheet Schedule holds all of it."
    )


def _horizon(plan: Result) -> float:
    now = now_of(plan.scenario)
    starts = [block.start for block in plan.blocks if block.start >= now]
    if len(starts) <= MOST_BLOCKS or starts[MOST_BLOCKS - 1] == starts[-1]:
        return math.inf
    return starts[MOST_BLOCKS - 1]


class _Lister:
    def __init__(self, plan: Result) -> None:
        problem = plan.scenario
        self._unit, self._clock, self._finish = problem.unit, problem.clock(), makespan(plan.blocks)
        self._orders = {order.name: order for order in problem.orders().orders}
        self._dues = {
            entry.job: (
                due_text(entry, self._clock, self._unit),
                f"LATE by {span_text(entry.amount, self._unit)}" if entry.amount > 0 else "",
            )
            for entry in lateness(plan)
        }
        self._now, self._begun = now_of(problem), begun_steps(problem)
        self.services: dict[str, Activity] = defaultdict(list)
        """Those in progress, by machine."""
        for block in services_under_way(problem):
            self.services[block.machine].append(block)
        self._times_off: dict[str, list[tuple[float, float]]] = defaultdict(list)
        for machine, start, end in problem.hours_off(self._finish) if self._begun else ():
            self._times_off[machine].append((start, end))
        self._downtime = [block for block in plan.blocks if block.kind == "downtime"]
        own_shifts = {m.name: m.shifts for m in problem.machines} if isinstance(problem, Shop) else {}
        self._days: dict[str, ShiftDays] = {}
        self._lists_every_day = True
        if problem.calendar and self._clock:
            for name in problem.machine_names:
                self._days[name] = ShiftDays(problem.calendar, own_shifts.get(name) or ())
            spans = (
                self._clock.span(b.start, b.end)
                for b in plan.blocks
                if b.start < self._finish and b.end > self._now
            )
            self._lists_every_day = sum((end - start).days for start, end in spans) <= MOST_DAYS_RUN_OVER

    def entries_of(self, activity: Activity) -> Iterator[tuple[_Part, Entry]]:
        first, now = activity[0], self._now
        progress = self._begun.get((first.job, first.step))
        is_over = progress == "Done" or (first.start < now and activity[-1].end <= now)
        if is_over or (first.kind == "downtime" and first.start >= self._finish):
            return
        entry = self._entry(first)._replace(is_running=bool(progress))
        if progress or first.start < now:
            activity = self._rest_of(activity)
        parts = [part for block in activity for part in self._parts(block)]
        for before, part, after in zip([None, *parts[:-1]], parts, [*parts[1:], None], strict=True):
            remarks = _remarks(before, part, after)
            if before is None and first.start < now:
                remarks = (*self._state_of(first), *remarks)
            yield part, entry._replace(start=part.start, end=part.end, remarks=remarks)

    def _rest_of(self, activity: Activity) -> Activity:
        """From now on. A step that has begun is one block, even where its machine is off shift."""
        rest = [
            block._replace(start=max(block.start, self._now)) for block in activity if block.end > self._now
        ]
        if rest[0].job is None:
            return rest
        spans = outside(rest[0].start, rest[0].end, self._times_off[rest[0].machine])
        return [rest[0]._replace(start=start, end=end) for start, end in spans] or rest

    def _state_of(self, block: Block) -> Iterator[str]:
        since = moment_text(block.start, self._clock, self._unit, is_start=True)
        if block.job is None:
            yield f"Since {since}"
            return
        yield f"RUNNING since {since}"
        pauses = (*self._downtime, *self.services.get(block.machine, ()))
        ahead = (
            p for p in pauses if p.machine == block.machine and p.start < block.end and p.end > self._now
        )
        for kind in dict.fromkeys(pause.kind for pause in ahead):
            yield f"Pauses for {kind}"

    def _entry(self, block: Block) -> Entry:
        if block.job is None:
            return Entry(block.kind, "", "", KIND_LABELS[block.kind])
        order = self._orders[block.job]
        entry = Entry(block.kind, "", "", _work_text(block, order), order=order.name)
        if block.kind == "setup":
            return entry
        due, late = self._dues.get(order.name, ("", ""))
        return entry._replace(info=_info_of(block, order), due=due, late=late)

    def _parts(self, block: Block) -> Iterator[_Part]:
        clock = self._clock
        if clock is None:
            yield _Part(block.start, None, rounded(block.start), rounded(block.end))
            return
        days, time = self._days[block.machine], block.start
        start, end = clock.span(block.start, block.end)
        last_day = days.day_ending(end) if block.end else days.day_of(end)
        while (day := min(days.day_of(start), last_day)) < last_day:
            following = clock.working_time(days.end_of(day))
            resumes = following
            if not self._lists_every_day or following >= self._finish:
                resumes = clock.working_time(days.end_of(last_day - timedelta(days=1)))
            part = _dated_part(time, day, start, clock.end_at(following), days)
            yield part._replace(skips_days=resumes > following)
            time, start = resumes, clock.start_at(resumes)
        yield _dated_part(time, last_day, start, end, days)


def _dated_part(time: float, day: date, start: datetime, end: datetime, days: ShiftDays) -> _Part:
    changes = tuple(moment for moment in days.shift_starts(day) if start < moment < end)
    return _Part(time, day, _time_text(start, day), _time_text(end, day), changes)


def _time_text(moment: datetime, day: date) -> str:
    """To the nearest minute, and with its weekday once the night shift has passed midnight."""
    moment += timedelta(seconds=30)
    text = f"{moment.hour:02}:{moment.minute:02}"
    return text if moment.date() == day else f"{moment:%a} {text}"


def _remarks(before: _Part | None, part: _Part, after: _Part | None) -> tuple[str, ...]:
    remarks = []
    if before and before.day and before.day != part.day:
        remarks.append(f"Continued from {date_text(before.day)}")
    elif before:
        remarks.append("Continued")
    if len(part.shift_changes) == 1:
        remarks.append(f"Continues in {part.shift_changes[0]:%H:%M} shift")
    elif part.shift_changes:
        remarks.append("Continues over shifts")
    if after and after.day and after.day != part.day:
        remarks.append(f"Continues {'until' if part.skips_days else 'on'} {date_text(after.day)}")
    elif after:
        remarks.append(f"Continues at {after.start}")
    return tuple(remarks)


def _info_of(block: Block, order: Order) -> Info:
    """Some lists say what is made only by its family, and a run need not follow a set-up that names it."""
    info = order.info_at(order.steps[block.step - 1]) if block.step else order.info
    if order.family and order.family not in dict(info).values():
        return (("Family", order.family), *info)
    return info


def _work_text(block: Block, order: Order) -> str:
    """Where blocks have no step numbers, an order visits each machine once."""
    visits = (number for number, step in enumerate(order.steps, 1) if block.machine in step.times)
    number = block.step or next(visits, None)
    if number is None:
        return "Run"
    step = order.steps[number - 1]
    if block.kind == "setup":
        family = step.family or order.family
        return f"Set-up for {family}" if family else "Set-up"
    name = step.name or "Run"
    return f"{name} (step {number} of {len(order.steps)})" if len(order.steps) > 1 else name
