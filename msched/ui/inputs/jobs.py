"""Where the jobs come from: a sample, the generator, an upload or the editor."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from msched.catalog.family import Family
from msched.catalog.parameters import Parameter
from msched.catalog.shared_parameters import JOB_COUNT
from msched.exports.csv_files import job_list_csv
from msched.exports.list_template import template_workbook
from msched.exports.plan_workbook import XLSX
from msched.files.editable_steps import editable_list
from msched.files.scenarios import is_scenario, parse_scenario
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.text import listing, quoted
from msched.problems import family_named
from msched.reports.present import begun_steps
from msched.studies.variants import Variant
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror, uploader
from msched.ui.inputs.calendars import on_the_pages_calendar
from msched.ui.inputs.settings import control
from msched.ui.inputs.uploads import read_upload
from msched.ui.visitor.input_states import JobEdit
from msched.ui.visitor.page_state import JobSource, PageState, sample
from msched.ui.visitor.saved_work.reopening import is_saved_work
from msched.ui.visitor.saved_work.restoring import restore_from_file
from msched.ui.visitor.upload_state import Upload
from msched.ui.visitor.visitor_state import visitor_state
from msched.ui.workspace.list_settings import follows_the_jobs
from msched.ui.workspace.machine_settings import describes_a_service

_SOURCES = {"sample": "Sample", "random": "Random", "upload": "Upload", "edit": "Edit"}


def job_source_inputs(state: PageState) -> None:
    """The sidebar's part."""
    family = state.family
    st.subheader("Jobs", anchor=False)
    mirror(
        st.segmented_control, "Jobs from", "source", state.source, lambda source: _switch(state, source),
        options=list(_SOURCES), format_func=_SOURCES.get, required=True, label_visibility="collapsed", width="stretch",
    )  # fmt: skip
    if state.source == "sample":
        mirror(
            st.selectbox, "Sample", "sample", state.sample_name, state.choose_sample,
            options=list(family.samples), format_func=family.samples.get, label_visibility="collapsed",
        )  # fmt: skip
    if state.source == "random":
        _random_inputs(state)
    uploader("Your job list (xlsx, CSV), or a saved file", "file", partial(_receive, state))
    with st.container(horizontal=True):
        st.download_button(*_template(family), on_click="ignore", icon=":material/download:")
        with st.popover("Paste cells"), st.form(f"{family.name}:paste", border=False):
            pasted = f"{family.name}:pasted"
            st.text_area("Cells copied from a spreadsheet", key=pasted, height=160, persist_state="session")
            st.form_submit_button(
                "Use these jobs",
                on_click=lambda: _receive(state, "Pasted cells", st.session_state[pasted].encode()),
            )


def _template(family: Family) -> tuple[str, Callable[[], bytes] | bytes, str, str]:
    if family.columns.uses("steps"):
        return (
            "Template workbook",
            partial(template_workbook, sample(family.name, "week")),
            "template.xlsx",
            XLSX,
        )
    return (
        "Template CSV",
        job_list_csv(sample(family.name, family.default_sample)),
        "template.csv",
        "text/csv",
    )


def _random_inputs(state: PageState) -> None:
    def store(parameter: Parameter, value: Any) -> None:
        # These inputs choose the maintenance, so they take it over.
        if state.family.layers_settings and parameter.name != JOB_COUNT:
            state.forget(describes_a_service)
        elif parameter.kind in ("choice", "percent"):
            state.forget(lambda p: p.shop_rule and p.numeric)
        state.settings[parameter.name] = value

    for parameter in state.family.random_inputs:
        control(parameter, state.settings.get(parameter.name, parameter.value), partial(store, parameter))
    st.button(
        "Draw other jobs",
        icon=":material/casino:",
        on_click=lambda: state.set_seed(state.seed + 1),
    )


def _receive(state: PageState, name: str, content: bytes) -> None:
    state.notice, visitor_state().notices = None, []
    if is_saved_work(content):
        _open_work(state, content)
        return
    if not is_scenario(content, name):
        state.open_list(Upload(name, content))
        return
    try:
        problem = parse_scenario(content)
    except InputError as fault:
        state.notice = f"The scenario was not opened. {fault}"
        return
    if problem.problem == state.family.name:
        state.open_scenario(problem)
    else:
        state.notice = (
            f"This scenario belongs to the page '{family_named(problem.problem).description.title}'. "
            "Open it there."
        )


def _open_work(state: PageState, content: bytes) -> None:
    visitor = visitor_state()
    work = restore_from_file(visitor, content)
    if work and (others := [page for page in work.pages.values() if page.family is not state.family]):
        titles = listing([quoted(page.family.description.title) for page in others])
        visitor.pages[state.family.name].notice = f"The file's work on {titles} is open too, under 'Pages'."


def _switch(state: PageState, source: JobSource) -> None:
    if source == "edit":
        origin = state.latest or Variant(sample(state.family.name, state.sample_name))
        edit = state.job_edit = state.job_edit or JobEdit(origin, origin.base)
        edit.origin = origin
        if not edit.table.edited:
            _start_editing(state, edit)
    state.source, state.notice = source, None


def _start_editing(state: PageState, edit: JobEdit) -> None:
    if (origin := edit.origin) is None:
        return
    edit.base, edit.valid_base = origin.base, None
    edit.table.restart(editable_list(edit.base.orders(), state.family.columns, state.calendar.is_on))
    state.machines_by_source.pop("edit", None)
    state.settings_by_source["edit"] = {
        p.name: origin.settings[p.name] for p in origin.parameters if p.change and p.name in origin.settings
    }


def base_problem(state: PageState) -> Problem | None:
    """The scenario before the sliders, with the main area's part of the inputs. None while there is none."""
    if state.source == "sample":
        return sample(state.family.name, state.sample_name)
    if state.source == "edit" and state.job_edit:
        return on_the_pages_calendar(state, _edited(state, state.job_edit))
    if state.remark:
        st.caption(literal(state.remark))
    if state.scenario is not None:
        return on_the_pages_calendar(state, state.scenario)
    if state.upload is None:
        st.info("Upload a job list or paste its cells, in the sidebar. The template shows the columns.")
        return None
    return read_upload(state, state.upload)


def _edited(state: PageState, edit: JobEdit) -> Problem:
    with st.expander("Job list", expanded=True):
        st.caption(
            "Type over a cell, add rows at the bottom, or paste. Times may be written 1.5, 1:30 or 90 min."
        )
        if begun_steps(edit.base):
            st.caption(
                "Steps that are done or running keep their machine and times, whatever their rows say."
            )
        if edit.table.edit("jobs"):
            state.forget(follows_the_jobs)
        st.button(
            "Discard my edits",
            on_click=_start_editing,
            args=(state, edit),
            disabled=not (edit.table.edited and edit.origin),
        )
    return state.edited_base(edit)
