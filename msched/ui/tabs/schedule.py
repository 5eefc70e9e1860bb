"""The schedule as a table, and the downloads."""

from datetime import date
from typing import Any

import streamlit as st

from msched.exports.stop_calendar import has_stop_calendar
from msched.reports import sentences
from msched.reports.present import now_of, now_text
from msched.reports.schedule_table import schedule_rows
from msched.ui.elements.device import room_for_toolbar
from msched.ui.elements.widgets import remembered
from msched.ui.tabs.downloads import plan_downloads
from msched.ui.tabs.plan_choice import any_plan_choice
from msched.ui.visitor.view import View


def schedule_tab(view: View) -> None:
    state, problem = view.state, view.problem
    with st.container(horizontal=True, vertical_alignment="bottom"):
        any_plan_choice(view, "Plan", "schedule_method")
        if has_stop_calendar(view.plan):
            remembered(
                st.text_input, "Your shop's name", "shop_name", state.schedule.shop_name, "", max_chars=60, width=180,
                help="For the calendar file. With a name, the stops of a changed plan replace those of the old one.",
            )  # fmt: skip
        remembered(
            st.checkbox,
            "Schedule CSV with semicolons and decimal commas",
            "european",
            state.schedule.european,
            False,
        )
        remembered(
            st.checkbox, "Keep this plan in the scenario file", "with_plan", state.schedule.with_plan, True
        )
    plan_downloads(view)
    rows, now = schedule_rows(view.plan), now_of(problem)
    if now:
        end = f"End ({problem.unit})" if problem.unit else "End"
        rows.sort(key=lambda row: row[end] <= now)
        st.caption(f"The table starts at {now_text(problem)}. What was over by then comes last.")
    dates = {
        title: st.column_config.DatetimeColumn(format="ddd D MMM HH:mm")
        for title in ("Starts at", "Ends at", "Due")
    }
    if any(type(row.get("Due")) is date for row in rows):
        dates["Due"] = st.column_config.DateColumn(format="ddd D MMM")
    columns: dict[str, Any] = {"Activity": st.column_config.TextColumn(width=105)}
    if len(problem.machine_names) == 1:
        columns["Machine"] = None
    room_for_toolbar()
    st.dataframe(
        rows, hide_index=True, column_config=columns | (dates if problem.calendar else {}), placeholder=""
    )
    if problem.calendar:
        st.caption(sentences.CALENDAR_NOTE)
