"""Entering a moment: a day and a time of day with a calendar, and a number without."""

import contextlib
from datetime import UTC, date, datetime, time, timedelta

import streamlit as st

from msched.files.moments import moment_of
from msched.model.clock import Clock
from msched.model.dates import date_text_of
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.text import date_text, exact
from msched.reports.plan_totals import finish_of
from msched.reports.present import now_of
from msched.ui.elements.widgets import mirror
from msched.ui.tabs.replan.controls import Field, entry

_DAYS_AFTER_THE_PLAN, _MOST_DAYS = 60, 3660
_PRESENT_STEP_MINUTES = 15


def local_present() -> datetime:
    """On the visitor's clock, which need not be the server's."""
    if (minutes_behind := st.context.timezone_offset) is None:
        return datetime.now()
    return datetime.now(UTC).replace(tzinfo=None) - timedelta(minutes=minutes_behind)


def usual_moment(plan: Result) -> str:
    """The real present while the plan runs, and otherwise the moment for which the plan was made."""
    now, clock = now_of(plan.scenario), plan.scenario.clock()
    if clock is None:
        return exact(now)
    present = local_present().replace(second=0, microsecond=0)
    present -= timedelta(minutes=present.minute % _PRESENT_STEP_MINUTES)
    first = clock.start_at(now)
    return date_text_of(present if first <= present <= clock.end_at(finish_of(plan)) else first)


def moment_input(labels: tuple[str, str], field: Field, plan: Result, default: str, unset: str = "") -> str:
    """Gives text for `moment_of`. `labels` are for the day or number, and for the time of day.

    With `unset`, the name of that choice, the moment may be left out and the text is then empty.
    """
    text, shop = field.read() or "", plan.scenario
    if (clock := shop.clock()) is None:
        label = f"{labels[0]} ({shop.unit})" if shop.unit else labels[0]
        entry(
            st.text_input, label, field, "", placeholder=unset or default, width=150, max_chars=30,
            help="Working time since the start of the plan.",
        )  # fmt: skip
        return str(text.strip() or ("" if unset else default))
    shown = _dated(text, plan, clock)
    moment = shown or _dated(default, plan, clock) or clock.start_at(0)
    is_unset = bool(unset) and shown is None

    def store(day: date | None = None, hour: time | None = None) -> None:
        # Both fields can change in one message, so each starts from what the other has stored.
        held = _dated(field.read() or "", plan, clock) or moment
        field.store(date_text_of(datetime.combine(day or held.date(), hour or held.time())))

    def store_day(day: date | str) -> None:
        if isinstance(day, date):
            store(day)
        else:
            field.store("")

    days = _days(plan, clock, moment.date())
    has_years = (days[-1] - days[0]).days > 300
    mirror(
        st.selectbox, labels[0], f"{field.key}:day", unset if is_unset else moment.date(), store_day,
        options=[unset, *days] if unset else days, width=180 if has_years else 150,
        format_func=lambda day: unset if day == unset else date_text(day) + f" {day.year}" * has_years,
    )  # fmt: skip
    if is_unset:
        return ""
    mirror(
        st.time_input,
        labels[1],
        f"{field.key}:time",
        moment.time(),
        lambda hour: store(hour=hour),
        width=110,
    )
    return date_text_of(moment)


def _dated(text: str, plan: Result, clock: Clock) -> datetime | None:
    """The text may have been typed before the calendar was switched on."""
    with contextlib.suppress(ValueError):
        if "T" in text:
            return datetime.fromisoformat(text).replace(tzinfo=None)
    with contextlib.suppress(InputError):
        return clock.start_at(moment_of(text, plan.scenario)) if text else None
    return None


def _days(plan: Result, clock: Clock, chosen: date) -> list[date]:
    first, last = clock.end_at(now_of(plan.scenario)).date(), clock.end_at(finish_of(plan)).date()
    count = min(max((last - first).days, 0) + _DAYS_AFTER_THE_PLAN, _MOST_DAYS)
    return sorted({chosen, *(first + timedelta(number) for number in range(count))})
