"""The day to which a moment belongs on the floor, where a night shift counts to the day on which it starts."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from msched.model.shifts import DAYS, Calendar, Shift

_DAY = timedelta(days=1)


class ShiftDays:
    def __init__(self, calendar: Calendar, own_shifts: Sequence[Shift] = ()) -> None:
        """A machine's own shifts, if it has any, decide its days."""
        shifts = own_shifts or calendar.shifts
        self._closed = set(calendar.closed)
        self._spans_by_weekday = [
            [tuple(timedelta(seconds=edge) for edge in shift.span()) for shift in shifts if day in shift.days]
            for day in DAYS
        ]

    def day_of(self, moment: datetime) -> date:
        day = moment.date()
        return day - _DAY if moment < self.end_of(day - _DAY) else day

    def day_ending(self, moment: datetime) -> date:
        """The day of what ends at this moment."""
        return self.day_of(moment - timedelta.resolution)

    def end_of(self, day: date) -> datetime:
        """Midnight, or the end of a shift that runs past it."""
        return datetime.combine(day, time()) + max([_DAY, *(end for _, end in self._spans_on(day))])

    def shift_starts(self, day: date) -> list[datetime]:
        return sorted({datetime.combine(day, time()) + start for start, _ in self._spans_on(day)})

    def _spans_on(self, day: date) -> list[tuple[timedelta, ...]]:
        return [] if day in self._closed else self._spans_by_weekday[day.weekday()]
