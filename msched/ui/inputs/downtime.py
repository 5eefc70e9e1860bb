"""Editing and uploading a list of intervals, such as a flow shop's downtime."""

import contextlib
from functools import partial

import streamlit as st

from msched.catalog.parameters import Parameter
from msched.files.editable import editable_downtime
from msched.files.meaning.downtime import read_downtime
from msched.files.options import Question
from msched.model.errors import InputError
from msched.model.text import counted
from msched.studies.variants import Variant
from msched.ui.elements.displays import literal, show_fault
from msched.ui.elements.edited_table import edit_table
from msched.ui.elements.questions import put_question
from msched.ui.elements.widgets import uploader
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.settings import set_intervals, type_intervals
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.uploads import Upload


def interval_inputs(state: PageState, inputs: Inputs, variant: Variant, parameter: Parameter) -> None:
    machines, spans, typed = (
        variant.base.machine_names,
        variant.value(parameter),
        inputs.tuning.typed_intervals,
    )
    take_file = partial(_take_file, state, parameter, machines)
    with st.expander(f"{parameter.label}: edit or upload", icon=":material/edit_calendar:"):
        label = "A list with the columns machine, start, and end or duration"
        uploader(label, f"{parameter.name}:file", lambda name, content: take_file(Upload(name, content)))
        with st.container():
            if waiting := state.sidebar.waiting_intervals:
                upload, fault = waiting
                if isinstance(fault, Question):
                    put_question(
                        fault, "interval_answer", lambda *answer: take_file(upload.answered(*answer))
                    )
                else:
                    show_fault(fault)
        cells = editable_downtime(spans, machines)
        edit_table(
            "intervals", cells.header, cells.rows if typed is None else typed, state.action(type_intervals),
            {0: st.column_config.SelectboxColumn("Machine", options=machines)},
        )  # fmt: skip
        notes = state.sidebar.interval_notes if parameter.name in inputs.settings else []
        if typed is not None:
            with contextlib.suppress(InputError):  # The page names that fault.
                _, notes = inputs.read_intervals(typed, machines)
        has_dates = inputs.calendar.in_use is not None
        written = (
            "dates, like 2027-01-05 14:30, or working times"
            if has_dates
            else "times from the start of the plan"
        )
        st.caption(
            literal("\n".join([f"{counted(len(spans), 'stop')}. Starts and ends are {written}.", *notes]))
        )


def _take_file(state: PageState, parameter: Parameter, machines: list[str], upload: Upload) -> None:
    view = state.sidebar
    try:
        spans, view.interval_notes = read_downtime(upload.content, machines, state.inputs.options_for(upload))
    except InputError as fault:
        view.waiting_intervals = upload, fault.with_traceback(None)
    else:
        view.waiting_intervals = None
        state.do(set_intervals, parameter.name, spans)
