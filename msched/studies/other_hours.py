"""A replanned shop on another calendar. Its times are working times, so they change for its dates to stay."""

from collections.abc import Mapping
from datetime import datetime

from msched.model.dates import date_text_of
from msched.model.errors import InputError
from msched.model.shifts import Calendar, Shift
from msched.model.text import date_text, tidy
from msched.problems.shop.jobs import Actual, ShopJob, ShopStep
from msched.problems.shop.machines import Service, ShopMachine
from msched.problems.shop.problem import Shop

OwnShifts = Mapping[str, tuple[Shift, ...]]
"""New shifts for machines that have their own, by name."""


def with_own_shifts(shop: Shop, own_shifts: OwnShifts) -> Shop:
    machines = (m.with_fields(shifts=own_shifts.get(m.name, m.shifts)) for m in shop.machines)
    return shop.with_fields(machines=tuple(machines))


def on_calendar(shop: Shop, calendar: Calendar, own_shifts: OwnShifts | None = None) -> Shop:
    """A draft in which the new hours count from the moment of planning on.

    That moment, the past and each `not_before` keep their dates. Work in progress keeps what is left of it, a
    clock rule the time that it has run, and any other time without a date its distance from now.
    """
    return _Move(shop, calendar, own_shifts or {}).shop()


def loses_past_hours(shop: Shop, calendar: Calendar) -> bool:
    old, new = shop.clock(), shop.with_fields(calendar=calendar).clock()
    assert old and new
    spans = old.worked_spans(old.start_at(0), old.end_at(shop.now))
    return any(new.worked_between(*span) < old.worked_between(*span) for span in spans)


class _Move:
    def __init__(self, shop: Shop, calendar: Calendar, own_shifts: OwnShifts) -> None:
        self._old = shop
        self._new = with_own_shifts(shop.without_plan(), own_shifts).with_fields(calendar=calendar)
        old_clock, new_clock = self._old.clock(), self._new.clock()
        assert old_clock and new_clock
        self._old_clock, self._new_clock = old_clock, new_clock
        self._machines = {machine.name: machine for machine in shop.machines}
        self._new_machines = {machine.name: machine for machine in self._new.machines}
        if calendar.start > (moment := old_clock.start_at(shop.now)):
            raise InputError(
                f"The calendar starts on {date_text(calendar.start)}, but this shop was replanned before that, "
                f"on {date_text(moment)}. Set its start back to {date_text(old_clock.start_at(0))}."
            )
        self._now = self._same_date(shop.now, is_start=True)

    def shop(self) -> Shop:
        machines, jobs = map(self._machine, self._old.machines), map(self._job, self._old.jobs)
        return self._new.with_fields(now=self._now, machines=tuple(machines), jobs=tuple(jobs))

    def _same_date(self, time: float, is_start: bool) -> float:
        clock = self._old_clock
        return self._new_clock.working_time(clock.start_at(time) if is_start else clock.end_at(time))

    def _time(self, time: float, is_start: bool = False) -> float:
        if time > self._old.now:
            return tidy(self._now + time - self._old.now)
        return self._same_date(time, is_start) if time > 0 or (is_start and not time) else time

    def _span(self, start: float, end: float) -> tuple[float, float]:
        return min(self._time(start, is_start=True), self._time(end)), self._time(end)

    def _as_far_from(self, old_mark: float, new_mark: float, time: float, machine: ShopMachine) -> float:
        """The distance is in the machine's own hours."""
        old, new = self._old.hours_of(machine), self._new.hours_of(self._new_machines[machine.name])
        if old is None or new is None or not new.per_week:  # The check refuses a machine that never works.
            return tidy(new_mark + time - old_mark)
        worked = new.worked(new_mark) + old.worked(time) - old.worked(old_mark)
        moved = new.spans_of(0, worked)[-1][1] if worked > 0 else worked
        return max(moved, new_mark) if time > old_mark else min(moved, new_mark)

    def _machine(self, machine: ShopMachine) -> ShopMachine:
        rule = machine.maintenance and self._rule(machine.maintenance, machine)
        return self._new_machines[machine.name].with_fields(
            downtime=tuple(self._span(*span) for span in machine.downtime), maintenance=rule
        )

    def _rule(self, rule: Service, machine: ShopMachine) -> Service:
        if rule.kind == "once":
            opens, closes = self._span(rule.earliest_start, rule.latest_finish)
            return rule.with_fields(earliest_start=opens, latest_finish=max(closes, opens + rule.duration))
        return rule.with_fields(last=self._as_far_from(self._old.now, self._now, rule.last, machine))

    def _job(self, job: ShopJob) -> ShopJob:
        if job.due_date and not isinstance(job.due_date, datetime):
            # A day is due at the end of its last shift, which a new shift cannot put off once it has passed.
            old, new = (clock.hours_on(job.due_date)[1] for clock in (self._old_clock, self._new_clock))
            if old != new and old <= self._old_clock.start_at(self._old.now):
                job = job.with_fields(due_at=date_text_of(old))
        return job.with_fields(
            release=self._time(job.release, is_start=True),
            due=None if job.due is None else self._time(job.due),
            steps=tuple(map(self._step, job.steps)),
        )

    def _step(self, step: ShopStep) -> ShopStep:
        if step.not_before and self._old_clock.reaches(step.not_before):
            step = step.with_fields(not_before=self._same_date(step.not_before, is_start=True))
        return step.with_fields(actual=self._actual(step.actual)) if step.actual else step

    def _actual(self, actual: Actual) -> Actual:
        start, end = self._span(actual.start, actual.end)
        if actual.end > self._old.now:
            machine = self._machines[actual.machine]
            end = self._as_far_from(*self._resumes(actual, machine), actual.end, machine)
        return actual.with_fields(start=min(start, end), end=end)

    def _resumes(self, actual: Actual, machine: ShopMachine) -> tuple[float, float]:
        """On both calendars. Downtime on dates ends no sooner for an extra shift, so the work after it waits."""
        times = self._old.working_times(), self._new.working_times()
        assert times[0] and times[1]
        ends = ((times[0].end(end), times[1].end(end)) for _, end in machine.downtime_at)
        return max([(self._old.now, self._now), *(end for end in ends if end[0] < actual.end)])
