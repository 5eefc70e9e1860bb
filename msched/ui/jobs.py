"""Where the jobs come from: a sample, the generator, an upload or the editor."""

from functools import partial
from typing import Any

import streamlit as st

from msched.catalog.parameters import Parameter
from msched.exports.csv_files import job_list_csv
from msched.files.editable import editable_jobs
from msched.files.meaning.job_lists import read_edited_list
from msched.files.options import ReadOptions
from msched.files.scenarios import is_scenario, parse_scenario
from msched.model.errors import InputError
from msched.model.problem import Data
from msched.problems import family_named
from msched.studies.variants import Variant
from msched.ui.controls import control
from msched.ui.desk import SEED, Desk, JobSource, Upload, sample
from msched.ui.drafts import Draft
from msched.ui.uploads import read_upload
from msched.ui.widgets import mirror, uploader

_SOURCES = {"sample": "Sample", "random": "Random", "upload": "Upload", "edit": "Edit"}


def job_source_inputs(desk: Desk) -> None:
    """The sidebar's part."""
    family = desk.family
    st.subheader("Jobs", anchor=False)
    mirror(
        st.segmented_control, "Jobs from", "source", desk.source, lambda source: _switch(desk, source),
        options=list(_SOURCES), format_func=_SOURCES.get, required=True, label_visibility="collapsed", width="stretch",
    )  # fmt: skip
    if desk.source == "sample":
        mirror(
            st.selectbox, "Sample", "sample", desk.sample_name, desk.choose_sample,
            options=list(family.samples), format_func=family.samples.get, label_visibility="collapsed",
        )  # fmt: skip
    if desk.source == "random":
        _random_inputs(desk)
    uploader("Your job list (CSV, text or xlsx), or a saved scenario", "file", partial(_receive, desk))
    with st.container(horizontal=True):
        template = sample(family.name, family.default_sample)
        st.download_button(
            "Template CSV",
            job_list_csv(template),
            "template.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
        with st.popover("Paste cells"), st.form(f"{family.name}:paste", border=False):
            pasted = f"{family.name}:pasted"
            st.text_area("Cells copied from a spreadsheet", key=pasted, height=160, persist_state="session")
            st.form_submit_button(
                "Use these jobs",
                on_click=lambda: _receive(desk, "Pasted cells", st.session_state[pasted].encode()),
            )


def _random_inputs(desk: Desk) -> None:
    def store(parameter: Parameter, value: Any) -> None:
        # These inputs choose the maintenance, so they take it over.
        if parameter.kind in ("choice", "percent"):
            desk.forget(lambda p: p.shop_rule and p.numeric)
        desk.settings[parameter.name] = value

    for parameter in desk.family.random_inputs:
        control(parameter, desk.settings.get(parameter.name, parameter.value), partial(store, parameter))
    st.button(
        "Draw other jobs",
        icon=":material/casino:",
        on_click=lambda: setattr(desk, "seed", (desk.seed + 1) % int(SEED.allowed[1])),
    )


def _receive(desk: Desk, name: str, content: bytes) -> None:
    desk.notice = None
    if not is_scenario(content, name):
        desk.open_list(Upload(name, content))
        return
    try:
        problem = parse_scenario(content)
    except InputError as fault:
        desk.notice = f"The scenario was not opened. {fault}"
        return
    if problem.problem == desk.family.name:
        desk.open_scenario(problem)
    else:
        desk.notice = (
            f"This scenario belongs to the page '{family_named(problem.problem).description.title}'. "
            "Open it there."
        )


def _switch(desk: Desk, source: JobSource) -> None:
    if source == "edit":
        desk.kept["edit_origin"] = desk.latest or Variant.of(sample(desk.family.name, desk.sample_name))
        if "job_draft" not in desk.kept or not desk.kept["job_draft"].edited:
            _start_editing(desk)
    desk.source, desk.notice = source, None


def _start_editing(desk: Desk) -> None:
    origin: Variant = desk.kept["edit_origin"]
    typed = editable_jobs(origin.data, desk.family.table, desk.clock(), always_due=True)
    desk.kept.setdefault("job_draft", Draft(typed)).restart(typed)
    desk.kept["edit_base"] = origin.data
    desk.settings_by_source["edit"] = {
        p.name: origin.settings[p.name] for p in origin.parameters if p.apply and p.name in origin.settings
    }


def base_data(desk: Desk) -> Data | None:
    """The scenario before the sliders, with the main area's part of the inputs. None while there is none."""
    if desk.source == "sample":
        return Variant.of(sample(desk.family.name, desk.sample_name)).base
    if desk.source == "random":
        return {}
    if desk.source == "edit":
        return _edited(desk)
    if desk.scenario is not None:
        return Variant.of(desk.scenario).base
    if desk.upload is None:
        st.info("Upload a job list or paste its cells, in the sidebar. The template shows the columns.")
        return None
    return read_upload(desk, desk.upload)


def _edited(desk: Desk) -> Data:
    draft: Draft = desk.kept["job_draft"]
    with st.expander("Job list", expanded=True):
        st.caption(
            "Type over a cell, add rows at the bottom, or paste. Times may be written 1.5, 1:30 or 90 min."
        )
        if draft.edit("jobs"):
            desk.forget(lambda p: p.is_moment or p.name == "job_count")
        st.button("Discard my edits", on_click=_start_editing, args=(desk,), disabled=not draft.edited)
    options = ReadOptions(desk.unit, desk.checked_calendar(), decimal="point")
    base: Data = desk.kept["edit_base"]
    return base | {"jobs": read_edited_list(draft.typed.table(), desk.family.table, options).jobs}
