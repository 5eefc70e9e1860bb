"""The inputs for the unit and the calendar."""

import re
from datetime import date, datetime, time, timedelta
from functools import partial
from typing import Any

import streamlit as st

from msched.model.errors import InputError
from msched.model.shifts import DAYS, SHIFT_PRESETS
from msched.model.text import quoted
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.page_state import PageState

_UNITS = {"h": "Hours", "min": "Minutes", "none": "No unit"}
_PRESETS = {
    "one": "One shift, Monday to Friday",
    "two": "Two shifts, Monday to Friday",
    "three": "Three shifts, Monday to Friday",
    "always": "Around the clock",
    "own": "My own shifts",
}
_DAY = "|".join(DAYS)
_SHIFT = re.compile(rf"((?:(?:{_DAY})(?:[-–](?:{_DAY}))?[ ,]+)+)(\d\d?:\d\d) ?[-–] ?(\d\d?:\d\d)")


def calendar_inputs(state: PageState) -> str | None:
    """Returns what is wrong with the typed shifts, if anything."""
    with st.expander("Unit, dates and shifts"):
        mirror(
            st.segmented_control, "Times are in", "unit", state.unit or "none",
            lambda unit: setattr(state, "unit", None if unit == "none" else unit),
            options=list(_UNITS), format_func=_UNITS.get, required=True,
            help="Plain numbers keep their value. Times that a file marks with a unit are converted.",
        )  # fmt: skip
        mirror(
            st.toggle,
            "Plan on real dates",
            "calendar_on",
            state.calendar_on,
            partial(setattr, state, "calendar_on"),
        )
        if not state.calendar_on:
            return None
        calendar = state.calendar = state.calendar or _next_week()
        start = datetime.fromisoformat(calendar["start"])
        mirror(
            st.datetime_input, "The plan starts", "start", start,
            lambda moment: moment and calendar.update(start=moment.isoformat(timespec="minutes")),
            min_value=datetime(1900, 1, 1), max_value=datetime(9000, 12, 31),
        )  # fmt: skip
        fault = _shift_inputs(state, calendar)
        closed = calendar.get("closed", [])
        days = sorted({*closed, *(str(start.date() + timedelta(days)) for days in range(370))})
        mirror(
            st.multiselect,
            "Closed days",
            "closed",
            list(closed),
            lambda chosen: calendar.update(closed=chosen),
            options=days,
            format_func=lambda day: f"{date.fromisoformat(day):%a %Y-%m-%d}",
            placeholder="None",
        )
        return fault


def _next_week() -> dict[str, Any]:
    monday = date.today() + timedelta(days=7 - date.today().weekday())
    return {
        "start": datetime.combine(monday, time(6)).isoformat(timespec="minutes"),
        "shifts": SHIFT_PRESETS["one"],
    }


def _shift_inputs(state: PageState, calendar: dict[str, Any]) -> str | None:
    shifts = calendar.get("shifts", [])
    as_text = "\n".join(f"{' '.join(shift['days'])} {shift['from']}-{shift['to']}" for shift in shifts)
    preset = next(
        (key for key, known in SHIFT_PRESETS.items() if known == shifts and "shift_text" not in state.kept),
        "own",
    )

    def choose(key: str) -> None:
        state.kept["shift_text"] = as_text
        if key in SHIFT_PRESETS:
            calendar["shifts"] = SHIFT_PRESETS[key]
            del state.kept["shift_text"]

    mirror(st.selectbox, "Shifts", "preset", preset, choose, options=list(_PRESETS), format_func=_PRESETS.get)
    if preset != "own":
        st.caption(as_text.replace("\n", "  \n") or "Every hour is worked.")
        return None
    text = state.kept.get("shift_text", as_text)
    mirror(
        st.text_area,
        "A shift on each line, such as Mon-Fri 22:00-06:00",
        "shift_text",
        text,
        partial(state.kept.__setitem__, "shift_text"),
    )
    try:
        calendar["shifts"] = parse_shifts(text)
    except InputError as fault:
        return str(fault)
    return None


def parse_shifts(text: str) -> list[dict[str, Any]]:
    shifts = []
    for line in filter(None, map(str.strip, text.splitlines())):
        if not (match := _SHIFT.fullmatch(line.title())):
            raise InputError(
                f"The shift {quoted(line)} is not understood. Write it like Mon-Fri 06:00-14:00."
            )
        days = []
        for first, last in re.findall(rf"({_DAY})(?:[-–]({_DAY}))?", match[1]):
            begin = DAYS.index(first)
            days += [
                DAYS[(begin + ahead) % 7] for ahead in range((DAYS.index(last or first) - begin) % 7 + 1)
            ]
        shifts.append({"days": days, "from": match[2], "to": match[3]})
    return shifts
