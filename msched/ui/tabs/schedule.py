"""The schedule as a table, and the downloads."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from msched.exports.csv_files import job_list_csv, records_csv
from msched.exports.html_report import report_bytes
from msched.exports.plan_workbook import XLSX, workbook_bytes
from msched.files.scenarios import scenario_bytes
from msched.model.errors import InputError
from msched.reports import sentences
from msched.reports.labels import method_label
from msched.reports.schedule_table import schedule_rows
from msched.ui.elements.device import room_for_toolbar
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import remembered
from msched.ui.visitor.view import View


def schedule_tab(view: View) -> None:
    state, problem = view.state, view.problem
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = remembered(
            st.selectbox,
            "Plan",
            "schedule_method",
            state.schedule.method,
            view.leader.method,
            options=[result.method for result in view.results],
            format_func=partial(method_label, problem),
            width=260,
        )
        european = remembered(
            st.checkbox,
            "Schedule CSV with semicolons and decimal commas",
            "european",
            state.schedule.european,
            False,
        )
        with_plan = remembered(
            st.checkbox, "Keep this plan in the scenario file", "with_plan", state.schedule.with_plan, True
        )
    plan = view.result(method) or view.leader
    rows, caveats = schedule_rows(plan), sentences.caveats(view.variant)
    exported = (plan, view.finished, caveats, state.cautions)
    downloads: list[tuple[str, Callable[[], bytes] | bytes, str, str]] = [
        ("Schedule CSV", partial(records_csv, rows, european), "schedule.csv", "text/csv"),
        ("Workbook", partial(workbook_bytes, *exported), "plan.xlsx", XLSX),
        ("Report", partial(report_bytes, *exported), "report.html", "text/html"),
        (
            "Job list in this order",
            partial(job_list_csv, problem, plan, state.own_columns),
            "jobs.csv",
            "text/csv",
        ),
    ]
    try:
        downloads.append(
            (
                "Scenario file",
                scenario_bytes(problem, plan if with_plan else None),
                "scenario.json",
                "application/json",
            )
        )
    except InputError as fault:
        st.warning(literal(str(fault)))
    with st.container(horizontal=True):
        for label, content, file_name, kind in downloads:
            st.download_button(label, content, file_name, kind, on_click="ignore", icon=":material/download:")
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
