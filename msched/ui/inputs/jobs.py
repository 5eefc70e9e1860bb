"""Where the jobs come from: a sample, the generator, an upload or the editor."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from msched.catalog.family import Family
from msched.exports.csv_files import job_list_csv
from msched.exports.list_template import template_workbook
from msched.exports.plan_workbook import XLSX
from msched.files.scenarios import is_scenario, parse_scenario
from msched.model.errors import InputError
from msched.model.text import listing, quoted
from msched.problems import family_named
from msched.reports.present import begun_steps
from msched.ui.elements.displays import literal
from msched.ui.elements.edited_table import edit_table
from msched.ui.elements.widgets import mirror, uploader
from msched.ui.inputs.calendars import note_on_the_past
from msched.ui.inputs.settings import control
from msched.ui.inputs.uploads import upload_panel
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.saved_work.reopening import is_saved_work
from msched.ui.visitor.saved_work.restoring import restore_from_file
from msched.ui.visitor.visitor_state import visitor_state
from msched.ui.workspace.commands import lists
from msched.ui.workspace.commands.settings import set_random_input, set_seed
from msched.ui.workspace.inputs import Inputs, JobEdit, sample
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace

_SOURCES = {"sample": "Sample", "random": "Random", "upload": "Upload", "edit": "Edit"}


def job_source_inputs(state: PageState, inputs: Inputs) -> None:
    """The sidebar's part."""
    family = state.family
    st.subheader("Jobs", anchor=False)
    mirror(
        st.segmented_control, "Jobs from", "source", inputs.source, state.action(lists.switch_source),
        options=list(_SOURCES), format_func=_SOURCES.get, required=True, label_visibility="collapsed", width="stretch",
    )  # fmt: skip
    if inputs.source == "sample":
        mirror(
            st.selectbox, "Sample", "sample", inputs.sample_name, state.action(lists.choose_sample),
            options=list(family.samples), format_func=family.samples.get, label_visibility="collapsed",
        )  # fmt: skip
    if inputs.source == "random":
        _random_inputs(state, inputs)
    uploader("Your job list (xlsx, CSV), or a saved file", "file", partial(_receive, state), inputs.lineage)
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


def _random_inputs(state: PageState, inputs: Inputs) -> None:
    for parameter in state.family.random_inputs:
        control(
            parameter,
            inputs.settings.get(parameter.name, parameter.value),
            state.action(set_random_input, parameter),
        )
    st.button(
        "Draw other jobs",
        icon=":material/casino:",
        on_click=state.action(set_seed, inputs.seed + 1),
    )


def _receive(state: PageState, name: str, content: bytes) -> None:
    visitor_state().notices = []
    if is_saved_work(content):
        _open_work(state, content)
    elif is_scenario(content, name):
        state.do(_open_scenario_file, content)
    else:
        state.do(lists.open_list, Upload(name, content))


def _open_scenario_file(workspace: Workspace, content: bytes) -> Workspace:
    try:
        problem = parse_scenario(content)
    except InputError as fault:
        raise InputError(f"The scenario was not opened. {fault}") from None
    if problem.problem != workspace.family.name:
        title = family_named(problem.problem).description.title
        raise InputError(f"This scenario belongs to the page '{title}'. Open it there.")
    return lists.open_scenario(workspace, problem)


def _open_work(state: PageState, content: bytes) -> None:
    visitor = visitor_state()
    work = restore_from_file(visitor, content, state.family.name)
    others = [page for page in (work.pages.values() if work else ()) if page.family is not state.family]
    if titles := [quoted(page.family.description.title) for page in others if page.workspace.holds_own_work]:
        notice = f"The file's work on {listing(titles)} is open too, under 'Pages'."
        visitor.pages[state.family.name].do(lambda own: replace(own, notice=notice))


def list_panel(state: PageState, inputs: Inputs) -> None:
    """The main area's part."""
    if inputs.source == "edit" and inputs.edit:
        _editor(state, inputs, inputs.edit)
    elif inputs.source == "upload":
        if inputs.remark:
            st.caption(literal(inputs.remark))
        if inputs.upload and inputs.attempt:
            upload_panel(state, inputs, inputs.upload, inputs.attempt)
        elif inputs.scenario is None:
            st.info("Upload a job list or paste its cells, in the sidebar. The template shows the columns.")
    note_on_the_past(inputs)


def _editor(state: PageState, inputs: Inputs, edit: JobEdit) -> None:
    with st.expander("Job list", expanded=True):
        st.caption(
            "Type over a cell, add rows at the bottom, or paste. Times may be written 1.5, 1:30 or 90 min."
        )
        if begun_steps(edit.base):
            st.caption(
                "Steps that are done or running keep their machine and times, whatever their rows say."
            )
        edit_table("jobs", inputs.job_cells.header, inputs.job_cells.rows, state.action(lists.edit_jobs))
        st.button("Discard my edits", on_click=state.action(lists.discard_edits), disabled=edit.cells is None)
