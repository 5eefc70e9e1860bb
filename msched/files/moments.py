"""A moment of a plan as people write it: working time, a date, or a day of the week."""

import math
import numbers
import re
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from msched.files.spelling import amounts
from msched.files.spelling.dates import date_readings
from msched.model.clock import Clock
from msched.model.errors import InputError
from msched.model.limits import MAX_NUMBER
from msched.model.problem import Problem
from msched.model.shifts import SECONDS
from msched.model.text import quoted

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ON_A_WEEKDAY = re.compile(r"([a-z]{3,9})\.?(?:,? (?:at )?(noon|\d\d?(?::\d\d)? ?[ap]m|\d\d?:\d\d))?")


def moment_of(value: str | float | datetime, problem: Problem) -> float:
    """The working time of a moment.

    A number is working time already. With a calendar, a day stands for the start of its first shift, and
    "Wed 12:00" for the first such moment at or after the scenario's `now`.
    """
    if isinstance(value, date):
        return working_time(value, problem, quoted(value.isoformat().replace("T", " ")))
    if not isinstance(value, str):
        return _checked(value, f"The time {quoted(value)}")
    text, clock = " ".join(value.split()), problem.clock()
    if (moment := _date_in(text) or _on_a_weekday(text, problem)) is not None:
        return working_time(moment, problem, quoted(text))
    written = amounts.parse(text)
    if written and written.is_clock and clock:
        raise InputError(f"The time {quoted(text)} has no day. Write it like 'Wed {text}', or with its date.")
    if written is None or written.is_clock:
        dated = (
            f", a date like '{problem.calendar.start:%Y-%m-%d} 12:00', or 'Wed 12:00'"
            if problem.calendar
            else ""
        )
        raise InputError(f"The time {quoted(text)} is not understood. Write working time like '20'{dated}.")
    return _amount(written, problem, f"The time {quoted(text)}")


def duration_of(text: str, problem: Problem) -> float:
    """A length of working time, such as "3", "90 min" or "1:30", in the scenario's unit."""
    subject = f"The duration {quoted(text.strip())}"
    if (written := amounts.parse(text.strip())) is None:
        example = "'3', '3 h' or '90 min'" if problem.unit else "'3'"
        raise InputError(f"{subject} is not understood. Write it like {example}.")
    return _amount(written, problem, subject)


def working_time(moment: date, problem: Problem, name: str) -> float:
    """`name` is what a message calls the moment."""
    clock = _clock(problem, name)
    assert problem.calendar is not None
    start = problem.calendar.start
    if isinstance(moment, datetime) and moment.tzinfo is not None:
        raise InputError(f"The time {name} has a time zone. Write the shop's local time, with no zone.")
    if moment < (start if isinstance(moment, datetime) else start.date()):
        raise InputError(
            f"The time {name} is before the calendar's start, {start:%Y-%m-%d %H:%M}. Give a later one."
        )
    try:
        return clock.working_time(moment if isinstance(moment, datetime) else clock.hours_on(moment)[0])
    except InputError:
        raise InputError(f"The time {name} is too long after the calendar's start. Check its year.") from None


def _clock(problem: Problem, name: str) -> Clock:
    if (clock := problem.clock()) is None:
        raise InputError(
            f"The time {name} is a date, and the scenario has no calendar. "
            "Give the working time since the plan's start, like '20'."
        )
    return clock


def _date_in(text: str) -> date | None:
    if re.match(r"\d{4}-\d\d-\d\d[T ]\d", text):
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass  # It may still be one that people write, such as 24:00.
    readings = set(date_readings(text).values())
    if len(readings) > 1:
        raise InputError(
            f"The time {quoted(text)} could have the day or the month first. Write it like '2027-01-31 12:00'."
        )
    return readings.pop() if readings else None


def _on_a_weekday(text: str, problem: Problem) -> date | None:
    match = _ON_A_WEEKDAY.fullmatch(text.lower())
    weekdays = [number for number, name in enumerate(_WEEKDAYS) if match and name.startswith(match[1])]
    if not match or not weekdays:
        return None
    since_midnight = _time_of_day(match[2]) if match[2] else None
    if match[2] and since_midnight is None:
        return None
    clock = _clock(problem, quoted(text))
    # Between two shifts, every moment has the same working time, so "now" begins when the first one ends.
    now = getattr(problem, "now", 0)
    assert problem.calendar is not None
    earliest = clock.end_at(now) if now else problem.calendar.start
    day = earliest.date() - timedelta(days=(earliest.weekday() - weekdays[0]) % 7)
    while True:
        moment = (
            clock.hours_on(day)[0]
            if since_midnight is None
            else datetime.combine(day, time()) + since_midnight
        )
        if moment >= earliest:
            return moment
        day += timedelta(weeks=1)


def _time_of_day(text: str) -> timedelta | None:
    if text == "noon":
        return timedelta(hours=12)
    hour, minute = (*map(int, re.findall(r"\d+", text)), 0)[:2]
    if text.endswith("m"):
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if text.endswith("pm") else 0)
    return timedelta(hours=hour, minutes=minute) if minute < 60 and (hour, minute) <= (24, 0) else None


def _amount(written: amounts.Written, problem: Problem, subject: str) -> float:
    total = Fraction(0)
    for digits, unit in written.parts:
        values = amounts.readings(digits)
        if "point" not in values or ("," in digits and len(set(values.values())) > 1):
            if len(values) > 1:
                raise InputError(f"{subject} can be read in two ways. Write it with no comma.")
            value = values["comma"]
        else:
            value = values["point"]
        if unit and not problem.unit:
            raise InputError(f"{subject} has a unit, and the scenario has none. Give a plain number.")
        if unit and unit not in SECONDS:
            raise InputError(f"{subject} is in a unit whose length depends on the shifts. Use h, min or s.")
        total += value * Fraction(SECONDS[unit], SECONDS[problem.unit]) if unit and problem.unit else value
    return _checked(float(min(total, Fraction(10**30))) * (-1 if written.negative else 1), subject)


def _checked(number: float, subject: str) -> float:
    if isinstance(number, bool) or not isinstance(number, numbers.Real) or not number <= math.inf:
        raise InputError(f"{subject} is not a number. Enter 0 or more.")
    if number < 0:
        raise InputError(f"{subject} is negative. Enter 0 or more.")
    if number > MAX_NUMBER:
        raise InputError(f"{subject} is infinite or past the limit of 1e15. Enter a smaller number.")
    return float(number) or 0.0  # Never −0.
