"""The files that one plan can be handed over in."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from msched.exports.csv_files import job_list_csv, records_csv
from msched.exports.html_report import report_bytes
from msched.exports.plan_workbook import XLSX, workbook_bytes
from msched.exports.stop_calendar import ICS, has_stop_calendar, is_zone, stop_calendar_bytes
from msched.files.scenarios import scenario_bytes
from msched.model.errors import InputError
from msched.model.result import Result
from msched.reports import sentences
from msched.reports.schedule_table import schedule_rows
from msched.studies.comparing import Outcome
from msched.ui.elements.displays import literal
from msched.ui.tabs.report_sections import report_sections
from msched.ui.visitor.view import View


def _exported(view: View) -> tuple[Result, list[Outcome], list[str], list[str]]:
    reading = view.workspace.inputs.reading
    return (
        view.plan,
        view.finished,
        sentences.caveats(view.variant),
        reading.notes.cautions if reading else [],
    )


def _button(
    label: str, content: Callable[[], bytes] | bytes, file_name: str, kind: str, **keywords: Any
) -> None:
    st.download_button(
        label, content, file_name, kind, on_click="ignore", icon=":material/download:", **keywords
    )


def report_button(view: View, label: str = "Report") -> None:
    def content() -> bytes:
        return report_bytes(*_exported(view), sections=report_sections(view))

    _button(
        label,
        content,
        "report.html",
        "text/html",
        help="Charts, your comparisons and the work lists, to print.",
    )


def plan_downloads(view: View) -> None:
    state, plan, european = view.state, view.plan, bool(view.state.schedule.european.value)
    with st.container(horizontal=True):
        _button(
            "Workbook with work lists", partial(workbook_bytes, *_exported(view)), "plan.xlsx", XLSX,
            type="primary", help="The operator's sheet for each machine and day, ready to print.",
        )  # fmt: skip
        report_button(view)
        if has_stop_calendar(plan):
            _calendar_button(plan, state.schedule.shop_name.value or "")
        _button(
            "Schedule CSV", lambda: records_csv(schedule_rows(plan), european), "schedule.csv", "text/csv"
        )
        _button(
            "Job list in this order",
            partial(job_list_csv, view.problem, plan, view.workspace.inputs.reading),
            "jobs.csv",
            "text/csv",
        )
        has_plan = state.schedule.with_plan.value is not False
        _scenario_button(view, replace(plan, method=view.followed.result.method) if has_plan else None)


def _calendar_button(plan: Result, shop_name: str) -> None:
    zone = st.context.timezone if is_zone(st.context.timezone) else None
    _button(
        "Stops as a calendar file", partial(stop_calendar_bytes, plan, zone, shop_name), "maintenance.ics", ICS,
        help=literal(f"Its times are those of your browser's time zone, {zone}.") if zone else None,
    )  # fmt: skip


def _scenario_button(view: View, plan: Result | None) -> None:
    try:
        _button("Scenario file", scenario_bytes(view.problem, plan), "scenario.json", "application/json")
    except InputError as fault:
        st.warning(literal(str(fault)))
