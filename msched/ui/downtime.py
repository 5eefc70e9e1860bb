"""Editing and uploading a list of intervals, such as a flow shop's downtime."""

import streamlit as st

from msched.catalog.parameters import Parameter
from msched.files.editable import editable_downtime
from msched.files.meaning.downtime import read_downtime, read_downtime_table
from msched.files.options import Question, ReadOptions
from msched.model.text import counted
from msched.studies.variants import Variant
from msched.ui.desk import Desk, Upload
from msched.ui.displays import literal
from msched.ui.drafts import Draft
from msched.ui.uploads import ask, options_for
from msched.ui.widgets import uploader


def interval_inputs(desk: Desk, variant: Variant, parameter: Parameter) -> Variant:
    """Returns the variant with the edited intervals."""
    machines = variant.machine_names
    spans, calendar = variant.value(parameter), desk.checked_calendar()
    with st.expander(f"{parameter.label}: edit or upload", icon=":material/edit_calendar:"):
        uploader(
            "A list with the columns machine, start, and end or duration",
            f"{parameter.name}:file",
            lambda name, content: desk.kept.update(interval_upload=Upload(name, content)),
        )
        if upload := desk.kept.get("interval_upload"):
            try:
                spans, desk.kept["interval_notes"] = read_downtime(
                    upload.content, machines, options_for(desk, upload)
                )
                desk.settings[parameter.name], desk.kept["interval_upload"] = spans, None
            except Question as question:
                ask(question, upload, "interval_answer")

        if desk.kept.get("interval_draft_of") != (spans, machines, calendar):
            typed = editable_downtime(spans, machines, desk.clock())
            desk.kept.setdefault("interval_draft", Draft(typed)).restart(typed)
            desk.kept["interval_draft_of"] = spans, machines, calendar
        draft: Draft = desk.kept["interval_draft"]
        draft.edit("intervals", {0: st.column_config.SelectboxColumn("Machine", options=machines)})
        if draft.edited:
            options = ReadOptions(desk.unit, calendar, decimal="point")
            spans, desk.kept["interval_notes"] = read_downtime_table(draft.typed.table(), machines, options)
            desk.settings[parameter.name], desk.kept["interval_draft_of"] = spans, (spans, machines, calendar)
        written = (
            "dates, like 2027-01-05 14:30, or working times"
            if calendar
            else "times from the start of the plan"
        )
        notes = desk.kept.get("interval_notes", []) if parameter.name in desk.settings else []
        st.caption(
            literal("\n".join([f"{counted(len(spans), 'stop')}. Starts and ends are {written}.", *notes]))
        )
    return variant.changed({parameter.name: spans}) if parameter.name in desk.settings else variant
