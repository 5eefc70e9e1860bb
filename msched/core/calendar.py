"""Shifts and closed days, and the map between working time and the local clock."""

import re
from bisect import bisect_left, bisect_right
from datetime import date, datetime, time, timedelta
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field, PlainSerializer, ValidationError

from msched.core.errors import InputError
from msched.core.fields import Record, explain
from msched.core.text import quoted

Unit = Literal["min", "h"]
Day = Literal["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
DAYS: tuple[Day, ...] = get_args(Day)
SECONDS = {"s": 1, "min": 60, "h": 3600}
MOST_YEARS = 200
_DAY = 86_400


def _local_moment(value: object) -> datetime:
    try:
        moment = value if isinstance(value, datetime) else datetime.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"is {quoted(value)}; write it like 2027-01-04T06:00") from None
    if moment.tzinfo is not None:
        raise ValueError(f"is {quoted(value)}; write the local time, with no zone")
    if not 1900 <= moment.year <= 9000:
        raise ValueError(f"is {quoted(value)}; use a year from 1900 to 9000")
    return moment.replace(microsecond=0)


def _time_of_day(value: object) -> str:
    match = re.fullmatch(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00", str(value).strip())
    if not match:
        raise ValueError(f"is {quoted(value)}; write a time of day like 06:00")
    return match[0].zfill(5)


TimeOfDay = Annotated[str, BeforeValidator(_time_of_day)]
Moment = Annotated[
    datetime,
    BeforeValidator(_local_moment),
    PlainSerializer(lambda moment: moment.isoformat(timespec="seconds" if moment.second else "minutes")),
]


class Shift(Record):
    days: tuple[Day, ...] = Field(min_length=1)
    begins: TimeOfDay = Field(alias="from")
    ends: TimeOfDay = Field(alias="to")

    def span(self) -> tuple[int, int]:
        """Seconds from the midnight before the shift; an end at or before the start is on the next day."""
        begins, ends = (int(text[:2]) * 3600 + int(text[3:]) * 60 for text in (self.begins, self.ends))
        return begins % _DAY, begins % _DAY + ((ends - begins) % _DAY or _DAY)


class Calendar(Record):
    start: Moment
    closed: tuple[date, ...] = ()
    shifts: tuple[Shift, ...] = Field((), max_length=100)


def parse_calendar(data: object) -> Calendar:
    try:
        return Calendar.model_validate(data)
    except ValidationError as error:
        raise InputError(f"The calendar's {explain(error, {})}") from None


def _weekday_shifts(*hours: tuple[str, str]) -> list[dict[str, object]]:
    return [{"days": list(DAYS[:5]), "from": begins, "to": ends} for begins, ends in hours]


SHIFT_PRESETS = {
    "one": _weekday_shifts(("06:00", "14:00")),
    "two": _weekday_shifts(("06:00", "14:00"), ("14:00", "22:00")),
    "three": _weekday_shifts(("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "06:00")),
    "always": [],
}


class Clock:
    """Converts working time to local time and back, to the second. Worked spans are laid out on demand."""

    def __init__(self, calendar: Calendar, unit: Unit) -> None:
        self._unit = SECONDS[unit]
        self._midnight = datetime.combine(calendar.start.date(), time())
        self._origin = self._seconds(calendar.start)
        self._closed = set(calendar.closed)
        self._spans_by_weekday = [
            sorted(shift.span() for shift in calendar.shifts if day in shift.days)
            if calendar.shifts
            else [(0, _DAY)]
            for day in DAYS
        ]
        self._next_day = -1  # Yesterday's night shift may still be running at the start.
        self._begins: list[int] = []
        self._ends: list[int] = []
        self._worked_before = [0]

    def start_at(self, working_time: float) -> datetime:
        """On a shift boundary, the start of the next shift."""
        worked = self._reach(working_time)
        return self._moment(bisect_right(self._worked_before, worked) - 1, worked)

    def end_at(self, working_time: float) -> datetime:
        """On a shift boundary, the end of the shift just worked."""
        worked = self._reach(working_time)
        return self._moment(max(bisect_left(self._worked_before, worked) - 1, 0), worked)

    def reaches(self, working_time: float) -> bool:
        try:
            self._reach(working_time)
        except InputError:
            return False
        return True

    def span(self, start: float, end: float) -> tuple[datetime, datetime]:
        """A block of no length stays at its end, so that it never starts after it ends."""
        end_at = self.end_at(end)
        return min(self.start_at(start), end_at), end_at

    def working_time(self, moment: datetime) -> float:
        """The time worked from the calendar's start until `moment`."""
        second = self._seconds(moment)
        while self._next_day * _DAY <= second:
            self._add_day()
        index = bisect_right(self._begins, second) - 1
        if index < 0:
            return 0.0
        worked = self._worked_before[index] + min(second, self._ends[index]) - self._begins[index]
        return worked / self._unit

    def end_of_day(self, day: date) -> float:
        """The working time at the end of the day's last shift, or at midnight if none starts that day."""
        spans = [] if day in self._closed else self._spans_by_weekday[day.weekday()]
        last = max((end for _, end in spans), default=_DAY)
        self._require_in_reach((day - self._midnight.date()).days)
        return self.working_time(datetime.combine(day, time()) + timedelta(seconds=last))

    def breaks(self, until: float) -> list[tuple[datetime, datetime]]:
        """The spans not worked before the working time `until`."""
        count = bisect_left(self._worked_before, self._reach(until))
        gaps = zip(self._ends[: max(count - 1, 0)], self._begins[1:], strict=False)
        return [(self._local(begin), self._local(end)) for begin, end in gaps]

    def _reach(self, working_time: float) -> int:
        worked = round(working_time * self._unit)
        while self._worked_before[-1] <= worked:
            self._add_day()
        return worked

    def _add_day(self) -> None:
        self._require_in_reach(self._next_day)
        day = self._midnight.date() + timedelta(days=self._next_day)
        for begin, end in [] if day in self._closed else self._spans_by_weekday[day.weekday()]:
            self._add_span(max(self._next_day * _DAY + begin, self._origin), self._next_day * _DAY + end)
        self._next_day += 1

    def _add_span(self, begin: int, end: int) -> None:
        if self._ends and begin <= self._ends[-1]:
            self._worked_before[-1] += max(end - self._ends[-1], 0)
            self._ends[-1] = max(end, self._ends[-1])
        elif begin < end:
            self._begins.append(begin)
            self._ends.append(end)
            self._worked_before.append(self._worked_before[-1] + end - begin)

    @staticmethod
    def _require_in_reach(days: int) -> None:
        if days > MOST_YEARS * 365:
            raise InputError(
                f"A time lies more than {MOST_YEARS} years after the calendar's start, which is the limit. "
                "Check the unit and the dates, or remove the calendar."
            )

    def _moment(self, index: int, worked: int) -> datetime:
        return self._local(self._begins[index] + worked - self._worked_before[index])

    def _local(self, second: int) -> datetime:
        return self._midnight + timedelta(seconds=second)

    def _seconds(self, moment: datetime) -> int:
        return round((moment - self._midnight).total_seconds())
