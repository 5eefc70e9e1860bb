"""The calendar as the visitor has entered it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Self

from msched.files.spelling.shifts import parse_shifts
from msched.model.errors import InputError
from msched.model.shifts import SHIFT_PRESETS, Calendar, parse_calendar, proposed_start


@dataclass(frozen=True)
class CalendarChoice:
    entered: Calendar | None = None
    """It stays while the calendar is off, for when it is switched on again."""
    is_on: bool = False
    typed_shifts: str | None = None
    """None while a preset is chosen. The text may not be valid yet."""
    is_own: bool = False
    """Whether the visitor set it or brought it along, and not a sample."""
    is_proposed: bool = False
    """Whether it began as a proposal for a list with dates."""

    @property
    def in_use(self) -> Calendar | None:
        return self.entered if self.is_on else None

    def require_valid_shifts(self) -> None:
        if self.in_use and self.typed_shifts is not None:
            self.changed(shifts=parse_shifts(self.typed_shifts))

    def adopted(self, calendar: Calendar | None, is_own: bool) -> Self:
        return type(self)(
            calendar or self.entered, bool(calendar), is_own=is_own if calendar else self.is_own
        )

    def switched(self, is_on: bool) -> Self:
        monday = date.today() + timedelta(days=7 - date.today().weekday())
        next_week = {"start": datetime.combine(monday, time(6)), "shifts": SHIFT_PRESETS["one"]}
        return replace(self, is_on=is_on, entered=self.entered or parse_calendar(next_week))

    def suited_to(self, dates: Sequence[date]) -> Self:
        """A list with dates switches the calendar on. Unless the visitor has their own, it gets a start."""
        if self.is_own and self.entered:
            return replace(self, is_on=True)
        shifts = self.entered.shifts if self.entered else SHIFT_PRESETS["one"]
        proposed = parse_calendar({"start": proposed_start(list(dates), date.today()), "shifts": shifts})
        return replace(self, entered=proposed, is_on=True, is_proposed=True)

    def changed(self, **fields: object) -> Self:
        """Raises InputError if the calendar would be invalid."""
        return replace(self, entered=parse_calendar(dict(self.entered or {}) | fields), is_own=True)

    def with_shifts(self, shifts: Sequence[object]) -> Self:
        return replace(self.changed(shifts=shifts), typed_shifts=None)

    def with_typed_shifts(self, text: str) -> Self:
        """Text that is not valid is kept, to be corrected."""
        try:
            return replace(self.changed(shifts=parse_shifts(text)), typed_shifts=text)
        except InputError:
            return replace(self, typed_shifts=text)
