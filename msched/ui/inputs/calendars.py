"""The inputs for the unit and the calendar."""

from datetime import date, datetime, time, timedelta
from typing import Any, Literal

import streamlit as st

from msched.files.spelling.shifts import parse_shifts
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.shifts import SHIFT_PRESETS, Calendar, Shift, Unit, parse_calendar
from msched.problems.shop.problem import Shop
from msched.reports.present import now_text
from msched.studies.other_hours import loses_past_hours, on_calendar
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.input_states import CalendarState
from msched.ui.visitor.page_state import PageState

_UNITS = {"h": "Hours", "min": "Min", "s": "Sec", "none": "None"}
_SATURDAY = Shift.model_validate({"days": ["Sat"], "from": "06:00", "to": "14:00"})
_PRESETS = {
    "one": "One shift, Monday to Friday",
    "two": "Two shifts, Monday to Friday",
    "three": "Three shifts, Monday to Friday",
    "always": "Around the clock",
    "own": "My own shifts",
}


def calendar_inputs(state: PageState) -> str | None:
    """Returns what is wrong with the typed shifts, if anything."""

    def set_unit(unit: Unit | Literal["none"]) -> None:
        state.unit = None if unit == "none" else unit

    def switch(is_on: bool) -> None:
        state.calendar.is_on, state.calendar.entered = is_on, state.calendar.entered or _next_week()

    with st.expander("Unit, dates and shifts", expanded=state.calendar.is_proposed):
        mirror(
            st.segmented_control, "Times are in", "unit", state.unit or "none", set_unit,
            options=list(_UNITS), format_func=_UNITS.get, required=True,
            help="Plain numbers keep their value. Times that a file marks with a unit are converted.",
        )  # fmt: skip
        mirror(st.toggle, "Plan on real dates", "calendar_on", state.calendar.is_on, switch)
        if (calendar := state.calendar.in_use) is None:
            return None
        _start_input(state.calendar, calendar, "The plan starts", "start")
        fault = _shift_inputs(state.calendar, calendar)
        _closed_days_input(state.calendar, calendar)
        return fault


def proposed_calendar_inputs(state: CalendarState) -> None:
    """Beside the list whose dates called for it, since the sidebar has these out of sight."""
    if not state.is_proposed or (calendar := state.in_use) is None:
        return
    _start_input(state, calendar, "The list has dates. Its plan starts", "proposed_start", width=240)
    _preset_input(state, calendar, "You work", "proposed_shifts", width=280)


def on_the_pages_calendar(state: PageState, problem: Problem) -> Problem:
    """A replanned shop under the sidebar's hours, with a word on what became of its past."""
    calendar = state.calendar.in_use
    if not (isinstance(problem, Shop) and problem.now and problem.calendar and calendar):
        return problem
    if (state.unit or "h") != problem.unit:
        st.warning(
            f"This shop was replanned at {now_text(problem)}, with times in '{problem.unit}'. Its numbers keep "
            "their value in another unit, so that moment and all finished work now have other dates."
        )
        return problem
    if calendar == problem.calendar:
        return problem
    shop = on_calendar(problem, calendar)
    if loses_past_hours(problem, calendar):
        st.warning(
            f"These hours leave out some that were worked before {now_text(problem)}, when this shop was "
            "replanned. Work that was done in them is cut short in the chart and in the files."
        )
    else:
        st.caption(literal(f"The new hours count from {now_text(shop)}. Earlier work keeps its dates."))
    return shop


def _next_week() -> Calendar:
    monday = date.today() + timedelta(days=7 - date.today().weekday())
    return parse_calendar({"start": datetime.combine(monday, time(6)), "shifts": SHIFT_PRESETS["one"]})


def _start_input(state: CalendarState, calendar: Calendar, label: str, key: str, **keywords: Any) -> None:
    def set_start(moment: datetime | None) -> None:
        if moment is not None:
            state.change(start=moment.isoformat(timespec="minutes"))

    mirror(
        st.datetime_input, label, key, calendar.start, set_start,
        min_value=datetime(1900, 1, 1), max_value=datetime(9000, 12, 31), **keywords,
    )  # fmt: skip


def _closed_days_input(state: CalendarState, calendar: Calendar) -> None:
    closed = [str(day) for day in calendar.closed]
    mirror(
        st.multiselect,
        "Closed days",
        "closed",
        closed,
        lambda chosen: state.change(closed=chosen),
        options=sorted({*closed, *(str(calendar.start.date() + timedelta(days)) for days in range(370))}),
        format_func=lambda day: f"{date.fromisoformat(day):%a %Y-%m-%d}",
        placeholder="None",
    )


def _shifts_text(calendar: Calendar) -> str:
    return "\n".join(f"{' '.join(shift.days)} {shift.begins}-{shift.ends}" for shift in calendar.shifts)


def _preset_input(state: CalendarState, calendar: Calendar, label: str, key: str, **keywords: Any) -> str:
    preset = _preset_of(calendar) if state.typed_shifts is None else "own"

    def choose(key: str) -> None:
        state.typed_shifts = _shifts_text(calendar) if key == "own" else None
        if key != "own":
            state.change(shifts=_preset_shifts(key, with_saturday=_SATURDAY in calendar.shifts))

    mirror(
        st.selectbox, label, key, preset, choose, options=list(_PRESETS), format_func=_PRESETS.get, **keywords
    )
    return preset


def _shift_inputs(state: CalendarState, calendar: Calendar) -> str | None:
    def type_shifts(text: str) -> None:
        state.typed_shifts = text

    preset, as_text = _preset_input(state, calendar, "Shifts", "preset"), _shifts_text(calendar)
    if preset != "own":
        if calendar.shifts:
            mirror(
                st.toggle, "A shift on Saturday too", "saturday", _SATURDAY in calendar.shifts,
                lambda is_on: state.change(shifts=_preset_shifts(preset, is_on)),
            )  # fmt: skip
        st.caption(as_text.replace("\n", "  \n") or "Every hour is worked.")
        return None
    text = as_text if state.typed_shifts is None else state.typed_shifts
    mirror(st.text_area, "A shift on each line, such as Mon-Fri 22:00-06:00", "shift_text", text, type_shifts)
    try:
        state.change(shifts=parse_shifts(text))
    except InputError as fault:
        return str(fault)
    return None


def _preset_shifts(key: str, with_saturday: bool) -> tuple[Shift, ...]:
    shifts = tuple(map(Shift.model_validate, SHIFT_PRESETS[key]))
    return (*shifts, _SATURDAY) if shifts and with_saturday else shifts


def _preset_of(calendar: Calendar) -> str:
    for key in SHIFT_PRESETS:
        if calendar.shifts == _preset_shifts(key, with_saturday=_SATURDAY in calendar.shifts):
            return key
    return "own"
