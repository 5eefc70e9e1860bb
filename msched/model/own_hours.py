"""The hours of a machine that has its own shifts, in the working time of the whole shop."""

import functools
import math
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import accumulate, count

from msched.model.clock import MOST_YEARS, Clock
from msched.model.shifts import Calendar, Shift, Unit
from msched.model.text import tidy

Span = tuple[float, float]
_NOISE = 1e-9


class OwnHours:
    """The spans in which both the shop and the machine are open.

    They are listed to the end of the first week after the last closed day. That week then repeats.
    """

    def __init__(self, calendar: Calendar, unit: Unit, shifts: tuple[Shift, ...]) -> None:
        shop, machine = Clock(calendar, unit), Clock(calendar.with_fields(shifts=shifts), unit)
        first_day = calendar.start.date()
        closed = [day for day in calendar.closed if (day - first_day).days < MOST_YEARS * 365 - 10]
        regular = datetime.combine(max([first_day, *closed]), time()) + timedelta(days=2)
        week_end = regular + timedelta(days=7)

        def shared_spans(since: datetime, until: datetime) -> list[Span]:
            spans = [tuple(map(shop.working_time, span)) for span in machine.worked_spans(since, until)]
            return [(start, end) for start, end in spans if start < end]

        self._week_spans = shared_spans(regular, week_end)
        self.spans = shared_spans(calendar.start, regular) + self._week_spans
        self.week_start = shop.working_time(regular)
        self.week = shop.worked_between(regular, week_end)
        self.per_week = math.fsum(end - start for start, end in self._week_spans)
        self._starts = [start for start, _ in self.spans]
        self._worked_before = [0.0, *accumulate(end - start for start, end in self.spans)]

    def worked(self, until: float) -> float:
        """The machine's own hours from time 0. A time before that stays as it is."""
        weeks = max((until - self.week_start) // self.week, 0)
        until -= weeks * self.week
        index = bisect_right(self._starts, until) - 1
        if index < 0:
            return min(until, 0) + weeks * self.per_week
        start, end = self.spans[index]
        return self._worked_before[index] + min(until, end) - start + weeks * self.per_week

    def spans_of(self, start: float, length: float) -> list[Span]:
        """Where so many of the machine's own hours lie, from one of its own times on."""
        weeks = max((start - self.worked(self.week_start)) // self.per_week - 1, 0)
        skipped, spans = start - weeks * self.per_week, list[Span]()
        for begins, ends in self._all_spans():
            if skipped < ends - begins - _NOISE:
                taken = min(length, ends - begins - max(skipped, 0))
                begins += max(skipped, 0) + weeks * self.week
                spans.append((tidy(begins), tidy(begins + taken)))
                if (length := length - taken) <= _NOISE:
                    break
                skipped = 0
            else:
                skipped -= ends - begins
        return spans

    def off_spans(self, until: float) -> Iterator[Span]:
        """Where the shop works and the machine does not."""
        since = 0.0
        for start, end in self._all_spans():
            if min(start, until) - since > _NOISE:
                yield since, min(start, until)
            if end >= until:
                return
            since = end

    def _all_spans(self) -> Iterator[Span]:
        yield from self.spans
        for shift in count(self.week, self.week):
            yield from ((start + shift, end + shift) for start, end in self._week_spans)


@functools.lru_cache(maxsize=256)
def own_hours(calendar: Calendar, unit: Unit, shifts: tuple[Shift, ...]) -> OwnHours:
    return OwnHours(calendar, unit, shifts)
