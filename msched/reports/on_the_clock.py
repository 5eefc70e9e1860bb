"""Plans compared by dates. Working times do not compare once the shifts differ."""

from datetime import datetime, timedelta

from msched.model.result import Result
from msched.model.text import counted, date_text, rounded
from msched.reports.plan_totals import finish_of, late_jobs

_MOST_HOURS = 48


def finish_at(result: Result) -> datetime | None:
    clock = result.scenario.clock()
    return clock.end_at(finish_of(result)) if clock else None


def have_other_hours(first: Result, second: Result) -> bool:
    """Whether the same working time stands for other dates in the two."""
    one, other = first.scenario, second.scenario
    return bool(one.calendar and other.calendar) and one.calendar != other.calendar


def late_on_the_clock(result: Result) -> timedelta:
    """What the customers wait in all, nights and weekends included."""
    clock, total = result.scenario.clock(), timedelta()
    assert clock is not None
    for entry in late_jobs(result):
        if entry.due_at is None:
            due = clock.end_at(max(entry.due, 0))
        else:
            due = entry.due_at if isinstance(entry.due_at, datetime) else clock.hours_on(entry.due_at)[1]
        total += max(clock.end_at(entry.end) - due, timedelta())
    return total


def elapsed_text(span: timedelta) -> str:
    hours = abs(span) / timedelta(hours=1)
    if hours < 1:
        return rounded(round(60 * hours), "min")
    return rounded(hours, "h") if hours < _MOST_HOURS else f"{rounded(round(hours / 24, 1))} days"


def change_on_the_clock(before: Result, after: Result) -> str:
    """The finish date and the late orders, as far as the plans have either."""
    sentences = [_finish_change(before, after), _lateness_change(before, after)]
    if have_other_hours(before, after) and any(
        job.due is not None and not job.due_at for job in after.scenario.jobs
    ):
        sentences.append("Due dates that are given as working time, and not as dates, move with the shifts.")
    return " ".join(filter(None, sentences))


def _finish_change(before: Result, after: Result) -> str:
    """Empty unless both have dates."""
    old, new = finish_at(before), finish_at(after)
    if old is None or new is None:
        return ""
    if old == new:
        return f"The work still ends {date_text(new)}."
    return f"The work ends {date_text(new)} instead of {date_text(old)}."


def _lateness_change(before: Result, after: Result) -> str:
    """Empty without due dates."""
    if not (before.scenario.has_due_dates and after.scenario.has_due_dates):
        return ""
    old, new = ({entry.job for entry in late_jobs(plan)} for plan in (before, after))
    count = f"{counted(len(new), 'order')} {'is' if len(new) == 1 else 'are'}" if new else "No order is"
    if len(old) != len(new):
        return f"{count} late instead of {len(old):,}." if old else f"{count} late, where none was."
    return f"{count} late, {'as before' if old == new else 'but not the same as before'}."
