"""The map between working time and the local clock."""

from bisect import bisect_left, bisect_right
from datetime import date, datetime, time, timedelta

from msched.model.errors import InputError
from msched.model.shifts import DAY_SECONDS, DAYS, SECONDS, Calendar, Unit
from msched.model.text import date_text, rounded

MOST_YEARS = 200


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
            else [(0, DAY_SECONDS)]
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
        return self._seconds_worked(moment) / self._unit

    def worked_between(self, since: datetime, until: datetime) -> float:
        """Negative if `until` is the earlier."""
        return (self._seconds_worked(until) - self._seconds_worked(since)) / self._unit

    def worked_spans(self, since: datetime, until: datetime) -> list[tuple[datetime, datetime]]:
        self._seconds_worked(until)
        first, last = self._seconds(since), self._seconds(until)
        spans = (
            (max(begin, first), min(end, last)) for begin, end in zip(self._begins, self._ends, strict=True)
        )
        return [(self._local(begin), self._local(end)) for begin, end in spans if begin < end]

    def hours_on(self, day: date) -> tuple[datetime, datetime]:
        """From the start of the day's first shift to the end of its last; the whole day if none starts then."""
        self._require_in_reach((day - self._midnight.date()).days)
        spans = self._spans_on(day) or [(0, DAY_SECONDS)]
        midnight = datetime.combine(day, time())
        first, last = spans[0][0], max(end for _, end in spans)
        return midnight + timedelta(seconds=first), midnight + timedelta(seconds=last)

    def end_of_day(self, day: date) -> float:
        """The working time at the end of the day's last shift, or at midnight if none starts that day."""
        return self.working_time(self.hours_on(day)[1])

    def breaks(self, until: float) -> list[tuple[datetime, datetime]]:
        """The spans not worked before the working time `until`."""
        count = bisect_left(self._worked_before, self._reach(until))
        gaps = zip(self._ends[: max(count - 1, 0)], self._begins[1:], strict=False)
        return [(self._local(begin), self._local(end)) for begin, end in gaps]

    def _seconds_worked(self, moment: datetime) -> int:
        second = self._seconds(moment)
        while self._next_day * DAY_SECONDS <= second:
            self._add_day()
        index = bisect_right(self._begins, second) - 1
        if index < 0:
            return 0
        return self._worked_before[index] + min(second, self._ends[index]) - self._begins[index]

    def _reach(self, working_time: float) -> int:
        worked = round(working_time * self._unit)
        while self._worked_before[-1] <= worked:
            self._add_day()
        return worked

    def _spans_on(self, day: date) -> list[tuple[int, int]]:
        return [] if day in self._closed else self._spans_by_weekday[day.weekday()]

    def _add_day(self) -> None:
        self._require_in_reach(self._next_day)
        day = self._midnight.date() + timedelta(days=self._next_day)
        for begin, end in self._spans_on(day):
            self._add_span(
                max(self._next_day * DAY_SECONDS + begin, self._origin), self._next_day * DAY_SECONDS + end
            )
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


def moment_text(working_time: float, clock: Clock | None, unit: str | None, is_start: bool = False) -> str:
    """The date, where there is one."""
    if clock is None or working_time < 0 or not clock.reaches(working_time):
        return rounded(working_time, unit)
    return date_text(clock.start_at(working_time) if is_start else clock.end_at(working_time))
