"""Editing and uploading a list of intervals, such as a flow shop's downtime."""

import streamlit as st

from msched.catalog.parameters import Parameter
from msched.files.editable import editable_downtime
from msched.files.meaning.downtime import read_downtime, read_downtime_table
from msched.files.options import Question, ReadOptions
from msched.model.text import counted
from msched.studies.variants import Variant
from msched.ui.elements.displays import literal
from msched.ui.elements.drafts import Draft
from msched.ui.elements.widgets import uploader
from msched.ui.inputs.uploads import ask, options_for
from msched.ui.visitor.page_state import PageState, Upload


def interval_inputs(state: PageState, variant: Variant, parameter: Parameter) -> Variant:
    """Returns the variant with the edited intervals."""
    machines = variant.base.machine_names
    spans, calendar = variant.value(parameter), state.checked_calendar()
    with st.expander(f"{parameter.label}: edit or upload", icon=":material/edit_calendar:"):
        uploader(
            "A list with the columns machine, start, and end or duration",
            f"{parameter.name}:file",
            lambda name, content: state.kept.update(interval_upload=Upload(name, content)),
        )
        if upload := state.kept.get("interval_upload"):
            try:
                spans, state.kept["interval_notes"] = read_downtime(
                    upload.content, machines, options_for(state, upload)
                )
                state.settings[parameter.name], state.kept["interval_upload"] = spans, None
            except Question as question:
                ask(question, upload, "interval_answer")

        if state.kept.get("interval_draft_of") != (spans, machines, calendar):
            typed = editable_downtime(spans, machines, state.clock())
            state.kept.setdefault("interval_draft", Draft(typed)).restart(typed)
            state.kept["interval_draft_of"] = spans, machines, calendar
        draft: Draft = state.kept["interval_draft"]
        draft.edit("intervals", {0: st.column_config.SelectboxColumn("Machine", options=machines)})
        if draft.edited:
            options = ReadOptions(state.unit, calendar, decimal="point")
            spans, state.kept["interval_notes"] = read_downtime_table(draft.typed.table(), machines, options)
            state.settings[parameter.name], state.kept["interval_draft_of"] = (
                spans,
                (spans, machines, calendar),
            )
        written = (
            "dates, like 2027-01-05 14:30, or working times"
            if calendar
            else "times from the start of the plan"
        )
        notes = state.kept.get("interval_notes", []) if parameter.name in state.settings else []
        st.caption(
            literal("\n".join([f"{counted(len(spans), 'stop')}. Starts and ends are {written}.", *notes]))
        )
    return variant.changed({parameter.name: spans}) if parameter.name in state.settings else variant
