"""The inputs for the unit and the calendar."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any, Literal

import streamlit as st

from msched.model.shifts import SHIFT_PRESETS, Calendar, Shift, Unit
from msched.problems.shop.problem import Shop
from msched.reports.present import now_text
from msched.studies.other_hours import loses_past_hours
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.calendars import CalendarChoice
from msched.ui.workspace.commands.settings import change_calendar, set_unit
from msched.ui.workspace.inputs import Inputs

_UNITS = {"h": "Hours", "min": "Min", "s": "Sec", "none": "None"}
_SATURDAY = Shift.model_validate({"days": ["Sat"], "from": "06:00", "to": "14:00"})
_PRESETS = {
    "one": "One shift, Monday to Friday",
    "two": "Two shifts, Monday to Friday",
    "three": "Three shifts, Monday to Friday",
    "always": "Around the clock",
    "own": "My own shifts",
}


def calendar_inputs(state: PageState, inputs: Inputs) -> None:
    def choose_unit(unit: Unit | Literal["none"]) -> None:
        state.do(set_unit, None if unit == "none" else unit)

    choice = inputs.calendar
    with st.expander("Unit, dates and shifts", expanded=choice.is_proposed):
        mirror(
            st.segmented_control, "Times are in", "unit", inputs.unit or "none", choose_unit,
            options=list(_UNITS), format_func=_UNITS.get, required=True,
            help="Plain numbers keep their value. Times that a file marks with a unit are converted.",
        )  # fmt: skip
        mirror(
            st.toggle, "Plan on real dates", "calendar_on", choice.is_on,
            lambda is_on: state.do(change_calendar, lambda own: own.switched(is_on)),
        )  # fmt: skip
        if calendar := choice.in_use:
            _start_input(state, calendar, "The plan starts", "start")
            _shift_inputs(state, choice, calendar)
            _closed_days_input(state, calendar)


def proposed_calendar_inputs(state: PageState, choice: CalendarChoice) -> None:
    """Beside the list whose dates called for it, since the sidebar has these out of sight."""
    if not choice.is_proposed or (calendar := choice.in_use) is None:
        return
    _start_input(state, calendar, "The list has dates. Its plan starts", "proposed_start", width=240)
    _preset_input(state, choice, calendar, "You work", "proposed_shifts", width=280)


def note_on_the_past(inputs: Inputs) -> None:
    """What became of a replanned shop's past under the sidebar's hours."""
    shop, unset, calendar = inputs.unset.listed, inputs.unset.unset, inputs.calendar.in_use
    if not (isinstance(shop, Shop) and shop.now and shop.calendar and calendar and unset):
        return
    if (inputs.unit or "h") != shop.unit:
        st.warning(
            f"This shop was replanned at {now_text(shop)}, with times in '{shop.unit}'. Its numbers keep "
            "their value in another unit, so that moment and all finished work now have other dates."
        )
    elif calendar != shop.calendar and loses_past_hours(shop, calendar):
        st.warning(
            f"These hours leave out some that were worked before {now_text(shop)}, when this shop was "
            "replanned. Work that was done in them is cut short in the chart and in the files."
        )
    elif calendar != shop.calendar:
        st.caption(literal(f"The new hours count from {now_text(unset.base)}. Earlier work keeps its dates."))


def _change(state: PageState, **fields: object) -> None:
    state.do(change_calendar, lambda own: own.changed(**fields))


def _start_input(state: PageState, calendar: Calendar, label: str, key: str, **keywords: Any) -> None:
    def set_start(moment: datetime | None) -> None:
        if moment is not None:
            _change(state, start=moment.isoformat(timespec="minutes"))

    mirror(
        st.datetime_input, label, key, calendar.start, set_start,
        min_value=min(calendar.start, datetime(1900, 1, 1)), max_value=max(calendar.start, datetime(9000, 12, 31)),
        **keywords,
    )  # fmt: skip


def _closed_days_input(state: PageState, calendar: Calendar) -> None:
    closed = [str(day) for day in calendar.closed]
    mirror(
        st.multiselect,
        "Closed days",
        "closed",
        closed,
        lambda chosen: _change(state, closed=chosen),
        options=sorted({*closed, *(str(calendar.start.date() + timedelta(days)) for days in range(370))}),
        format_func=lambda day: f"{date.fromisoformat(day):%a %Y-%m-%d}",
        placeholder="None",
    )


def _shifts_text(calendar: Calendar) -> str:
    return "\n".join(f"{' '.join(shift.days)} {shift.begins}-{shift.ends}" for shift in calendar.shifts)


def _preset_input(
    state: PageState, choice: CalendarChoice, calendar: Calendar, label: str, key: str, **keywords: Any
) -> str:
    preset = _preset_of(calendar) if choice.typed_shifts is None else "own"

    def choose(key: str) -> None:
        if key == "own":
            state.do(change_calendar, lambda own: replace(own, typed_shifts=_shifts_text(calendar)))
        else:
            shifts = _preset_shifts(key, with_saturday=_SATURDAY in calendar.shifts)
            state.do(change_calendar, lambda own: own.with_shifts(shifts))

    mirror(
        st.selectbox, label, key, preset, choose, options=list(_PRESETS), format_func=_PRESETS.get, **keywords
    )
    return preset


def _shift_inputs(state: PageState, choice: CalendarChoice, calendar: Calendar) -> None:
    preset, as_text = _preset_input(state, choice, calendar, "Shifts", "preset"), _shifts_text(calendar)
    if preset == "own":
        mirror(
            st.text_area, "A shift on each line, such as Mon-Fri 22:00-06:00", "shift_text",
            as_text if choice.typed_shifts is None else choice.typed_shifts,
            lambda text: state.do(change_calendar, lambda own: own.with_typed_shifts(text)),
        )  # fmt: skip
        return
    if calendar.shifts:
        mirror(
            st.toggle, "A shift on Saturday too", "saturday", _SATURDAY in calendar.shifts,
            lambda is_on: _change(state, shifts=_preset_shifts(preset, is_on)),
        )  # fmt: skip
    st.caption(as_text.replace("\n", "  \n") or "Every hour is worked.")


def _preset_shifts(key: str, with_saturday: bool) -> tuple[Shift, ...]:
    shifts = tuple(map(Shift.model_validate, SHIFT_PRESETS[key]))
    return (*shifts, _SATURDAY) if shifts and with_saturday else shifts


def _preset_of(calendar: Calendar) -> str:
    for key in SHIFT_PRESETS:
        if calendar.shifts == _preset_shifts(key, with_saturday=_SATURDAY in calendar.shifts):
            return key
    return "own"
