"""What an extra shift would buy. It changes no working time, so it shows only on the clock."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from msched.model.result import Result
from msched.model.shifts import DAY_SECONDS, Calendar, Shift
from msched.problems.shop.problem import Shop
from msched.solvers.run import CancelSignal
from msched.studies.other_hours import on_calendar
from msched.studies.sweeping import RunSettings, solve_point
from msched.studies.variants import Variant

_LONGEST_SHIFT_SECONDS = 8 * 3600
_SHORTEST_SHIFT_SECONDS = 2 * 3600


def _saturday_shift(calendar: Calendar) -> Shift | None:
    """With the hours of the first shift. None if Saturdays are worked already."""
    if not calendar.shifts or any("Sat" in shift.days for shift in calendar.shifts):
        return None
    return min(calendar.shifts, key=Shift.span).with_fields(days=("Sat",))


def _further_shift(calendar: Calendar) -> Shift | None:
    """After the last shift of the usual working days, if the next day's first leaves room."""
    if not calendar.shifts:
        return None
    days = max((shift.days for shift in calendar.shifts), key=len)
    spans = [shift.span() for shift in calendar.shifts if set(days) <= set(shift.days)]
    begins = max(end for _, end in spans)
    ends = min(begins + _LONGEST_SHIFT_SECONDS, min(spans)[0] + DAY_SECONDS)
    if ends - begins < _SHORTEST_SHIFT_SECONDS or begins >= DAY_SECONDS:
        return None
    return Shift.model_validate({"days": days, "from": _time_of_day(begins), "to": _time_of_day(ends)})


def _time_of_day(seconds: int) -> str:
    return f"{seconds % DAY_SECONDS // 3600:02}:{seconds % 3600 // 60:02}"


class ShiftEffect(NamedTuple):
    shift: Shift
    calendar: Calendar
    plan: Result | None


class ExtraShifts:
    def __init__(self, variant: Variant, current: Result, run: RunSettings) -> None:
        self._variant, self._run, self.current = variant, run, current
        calendar = current.scenario.calendar
        shifts = (_saturday_shift(calendar), _further_shift(calendar)) if calendar else ()
        self._calendars = {
            shift: calendar.with_fields(shifts=(*calendar.shifts, shift))
            for shift in shifts
            if shift and calendar
        }
        self.size = len(self._calendars)
        self.effects: list[ShiftEffect] = []

    def run(self, cancel: CancelSignal | None = None) -> Iterator[ShiftEffect]:
        for shift, calendar in list(self._calendars.items())[len(self.effects) :]:
            variant = replace(self._variant, origin=self._variant.origin.with_fields(calendar=calendar))
            if isinstance(shop := self.current.scenario, Shop) and shop.now:
                variant = Variant(on_calendar(shop, calendar))
            [outcome] = solve_point(variant, {}, self._run, [self.current], cancel).outcomes
            if cancel is not None and cancel.is_set():
                return
            self.effects.append(ShiftEffect(shift, calendar, outcome.result))
            yield self.effects[-1]
