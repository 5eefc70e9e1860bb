"""A plan's maintenance stops as an iCalendar file (RFC 5545)."""

import json
import re
import uuid
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple
from zoneinfo import ZoneInfo

from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import date_text, quoted, span_text, tidy
from msched.reports.activities import length_of, stops_in
from msched.reports.labels import plan_name

if TYPE_CHECKING:
    import icalendar

ICS = "text/calendar"

_MOST_PARTS = 20
"""A stop over more shifts than this is a shutdown of weeks, and reads better as one appointment."""
_FIRST_REVISION = datetime(2025, 1, 1, tzinfo=UTC)

_Span = tuple[datetime, datetime]


class _Appointment(NamedTuple):
    machine: str
    start: datetime
    end: datetime
    title: str
    description: str


def has_stop_calendar(plan: Result) -> bool:
    return plan.scenario.calendar is not None and any(block.kind == "maintenance" for block in plan.blocks)


def is_zone(name: str | None) -> bool:
    try:
        return bool(name and ZoneInfo(name))
    except (KeyError, ValueError, OSError):
        return False


def require_zone(name: str | None) -> None:
    if name is not None and not is_zone(name):
        raise InputError(f"There is no time zone {quoted(name)}. Use a name such as Europe/Berlin.")


def stop_calendar_bytes(plan: Result, zone: str | None = None, name: str = "") -> bytes:
    """`zone` is that of the shop's clock, such as Europe/Berlin. `name` tells this shop's stops from another's."""
    import icalendar  # Every page would wait for it.

    require_zone(zone)
    problem, name = plan.scenario, _one_line(name).strip()
    if problem.calendar is None:
        raise InputError("The scenario has no calendar, so its stops have no dates. Plan on real dates.")
    if not has_stop_calendar(plan):
        raise InputError("The plan has no maintenance stop to put in a calendar file.")
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//msched//Maintenance stops//EN")
    calendar.add("version", "2.0")
    title = f"Maintenance: {name}" if name else "Maintenance stops"
    calendar.add("name", title)
    calendar.add("x-wr-calname", icalendar.vText(title))  # Most calendars know only this older property.
    series, now = _series(problem, name), datetime.now(UTC).replace(microsecond=0)
    counts: Counter[str] = Counter()
    for appointment in _appointments(plan):
        counts[appointment.machine] += 1
        # Without the stop's time, so that a changed plan moves it.
        uid = uuid.uuid5(series, json.dumps([appointment.machine, counts[appointment.machine]]))
        calendar.add_component(_event(_in_utc(appointment, zone), str(uid), now, name))
    return bytes(calendar.to_ical())


def _appointments(plan: Result) -> Iterator[_Appointment]:
    """One for each stretch of a stop that is worked without a break."""
    problem, stops = plan.scenario, stops_in(plan)
    clock = problem.clock()
    assert clock is not None
    breaks = clock.breaks(max(stop[-1].end for stop in stops))
    source = f"{plan_name(plan)}."
    for stop in stops:
        machine = stop[0].machine
        parts = [part for block in stop for part in _between(breaks, *clock.span(block.start, block.end))]
        start, end = parts[0][0], parts[-1][1]
        description = f"The stop takes {span_text(tidy(length_of(stop)), problem.unit)}"
        if len(parts) > 1:
            description += f" of working time, from {date_text(start)} to {date_text(end)}"
        if len(parts) > _MOST_PARTS:
            parts = [(start, end)]
        for number, part in enumerate(parts, 1):
            which = f" (part {number} of {len(parts)})" if len(parts) > 1 else ""
            yield _Appointment(machine, *part, f"Maintenance: {machine}{which}", f"{description}. {source}")


def _between(breaks: list[_Span], start: datetime, end: datetime) -> list[_Span]:
    inside = breaks[bisect_left(breaks, (start, start)) : bisect_left(breaks, (end, end))]
    edges = [start, *(edge for span in inside for edge in span), end]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _series(problem: Problem, name: str) -> uuid.UUID:
    """The same for plans that replace each other: those of one shop that start on one day.

    A shop with no name is known by its machines and jobs, since many have only a machine called "Machine".
    """
    assert problem.calendar is not None
    shop = name or [sorted(problem.machine_names), sorted(problem.job_names)]
    key = ["msched", problem.problem, str(problem.calendar.start.date()), shop]
    return uuid.uuid5(uuid.NAMESPACE_URL, json.dumps(key))


def _in_utc(appointment: _Appointment, zone: str | None) -> _Appointment:
    """Every calendar reads UTC alike, and the file then needs no rules for summer time."""
    if zone is None:
        return appointment
    start, end = (
        moment.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)
        for moment in (appointment.start, appointment.end)
    )
    return appointment._replace(start=start, end=end)


def _event(appointment: _Appointment, uid: str, now: datetime, name: str) -> "icalendar.Event":
    import icalendar

    event = icalendar.Event()
    event.add("uid", uid)
    event.add("dtstamp", now)
    # Calendars replace an appointment only by one with a higher number.
    event.add("sequence", max(int((now - _FIRST_REVISION).total_seconds()), 0))
    event.add("dtstart", appointment.start)
    if appointment.end > appointment.start:  # The format has no end for an event of no length.
        event.add("dtend", appointment.end)
    event.add("summary", _one_line(appointment.title))
    event.add("location", ", ".join(filter(None, [_one_line(appointment.machine), name])))
    event.add("description", appointment.description)
    return event


def _one_line(text: str) -> str:
    """icalendar takes a backslash before N for a line break, unless something invisible stands between them."""
    return re.sub(r"[\x00-\x1f\x7f]", " ", text).replace("\\N", "\\\N{WORD JOINER}N")
