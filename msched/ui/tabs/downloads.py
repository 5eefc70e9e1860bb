"""The files that one plan can be handed over in."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msched.exports.csv_files import job_list_csv, records_csv
from msched.exports.html_report import report_bytes
from msched.exports.plan_workbook import XLSX, workbook_bytes
from msched.files.scenarios import scenario_bytes
from msched.model.errors import InputError
from msched.model.result import Result
from msched.reports import sentences
from msched.reports.schedule_table import schedule_rows
from msched.studies.comparing import Outcome
from msched.ui.elements.displays import literal
from msched.ui.visitor.view import View


def plan_downloads(view: View, plan: Result) -> None:
    state, european = view.state, bool(view.state.schedule.european.value)
    is_listed = any(plan is result for result in view.results)
    outcomes = [*view.finished, *([] if is_listed else [Outcome(plan.method, plan)])]
    exported = (plan, outcomes, sentences.caveats(view.variant), state.cautions)
    downloads: list[tuple[str, Callable[[], bytes] | bytes, str, str]] = [
        ("Workbook", partial(workbook_bytes, *exported), "plan.xlsx", XLSX),
        ("Report", partial(report_bytes, *exported), "report.html", "text/html"),
        ("Schedule CSV", lambda: records_csv(schedule_rows(plan), european), "schedule.csv", "text/csv"),
        (
            "Job list in this order",
            partial(job_list_csv, view.problem, plan, state.own_columns),
            "jobs.csv",
            "text/csv",
        ),
    ]
    try:
        scenario = scenario_bytes(view.problem, None if state.schedule.with_plan.value is False else plan)
        downloads.append(("Scenario file", scenario, "scenario.json", "application/json"))
    except InputError as fault:
        st.warning(literal(str(fault)))
    with st.container(horizontal=True):
        for label, content, file_name, kind in downloads:
            st.download_button(label, content, file_name, kind, on_click="ignore", icon=":material/download:")
