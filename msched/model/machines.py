"""A machine that is down at fixed times, which may be given as dates."""

from collections.abc import Iterable
from typing import Self

from pydantic import Field, model_validator

from msched.model.dates import DateText, WorkingTimes, is_before, needs_calendar
from msched.model.errors import InputError
from msched.model.fields import Amount, Name, Record
from msched.model.maintenance import require_forward
from msched.model.text import plain, quoted

Span = tuple[float, float] | tuple[str, str]
"""A start and an end, as working times or as dates."""


class MachineWithDowntime(Record):
    name: Name
    downtime: tuple[tuple[Amount, Amount], ...] = ()
    downtime_at: tuple[tuple[DateText, DateText], ...] = Field(default=(), exclude_if=lambda spans: not spans)

    @model_validator(mode="after")
    def _downtime_runs_forward(self) -> Self:
        require_forward(self.downtime)
        for start, end in self.downtime_at:
            if is_before(end, start):
                raise ValueError(f"has downtime from {start} to {end}; make it end after it starts")
        return self

    def require_working_times(self) -> None:
        """Without a calendar, a date is only kept beside its working time."""
        if self.downtime_at and "downtime" not in self.model_fields_set:
            raise ValueError(needs_calendar(f"Machine {quoted(self.name)} has dates under downtime_at"))

    def with_working_times(self, times: WorkingTimes) -> Self:
        """Downtime that lies wholly outside the shifts has no working time."""
        if not self.downtime_at:
            return self
        spans = ((max(times.start(start), 0.0), times.end(end)) for start, end in self.downtime_at)
        return self.with_fields(downtime=tuple((start, end) for start, end in spans if start < end))

    def spans(self, with_dates: bool) -> list[Span]:
        if with_dates and self.downtime_at:
            return list(self.downtime_at)
        return [(plain(start), plain(end)) for start, end in self.downtime]

    def with_spans(self, spans: Iterable[Span], times: WorkingTimes | None) -> Self:
        """If any span has dates, they all get them."""
        spans = tuple(spans)
        if not any(isinstance(start, str) for start, _ in spans):
            return (
                self if spans and spans == self.downtime else self.with_fields(downtime=spans, downtime_at=())
            )
        if times is None:
            raise InputError(needs_calendar(f"Machine {quoted(self.name)} has downtime on dates"))
        dated = tuple(
            (start, end) if isinstance(start, str) or isinstance(end, str) else times.dates_of(start, end)
            for start, end in spans
        )
        return self.with_fields(downtime_at=dated).with_working_times(times)
