"""Showing how an upload was understood, or why it was not, with the means to change that."""

import streamlit as st

from msched.files.meaning.reading import Reading
from msched.files.options import MissingColumn, Question
from msched.model.text import counted, listing, rounded, span_text
from msched.reports.labels import parameter_name, parameter_unit
from msched.ui.elements.displays import literal, show_fault
from msched.ui.elements.questions import put_question
from msched.ui.elements.widgets import lazy_expander
from msched.ui.inputs.calendars import proposed_calendar_inputs
from msched.ui.inputs.column_roles import role_pickers
from msched.ui.inputs.reading_choices import format_choices, further_files, likely_choices
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.lists import answer
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.machine_settings import listed_parameters
from msched.ui.workspace.uploads import Attempt, Upload

_COLUMNS_IN_VIEW, _MOST_COLUMNS_OPEN = 5, 25


def upload_panel(state: PageState, inputs: Inputs, upload: Upload, attempt: Attempt) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(gap="xsmall"):
            _outcome(state, inputs, upload, attempt)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if attempt.dates:
                proposed_calendar_inputs(state, inputs.calendar)
            likely_choices(state, upload, attempt)
        _choices(state, upload, attempt)


def _outcome(state: PageState, inputs: Inputs, upload: Upload, attempt: Attempt) -> None:
    if attempt.reading:
        st.markdown(f"**{literal(_summary(state, upload.name, attempt.reading))}**")
        if cautions := [*attempt.reading.notes.cautions, *_borrowed_rules(inputs)]:
            st.markdown("\n".join(f"- {literal(' '.join(text.split()))}" for text in cautions))
    elif isinstance(attempt.fault, Question):
        put_question(attempt.fault, "answer", state.action(answer))
    else:
        hint = " Or choose its role over a column below." if isinstance(attempt.fault, MissingColumn) else ""
        show_fault(f"{attempt.fault}{hint}")
    if upload.follows_a_habit:
        st.caption("Your choices for the last file with these headers apply to this one too.")


def _borrowed_rules(inputs: Inputs) -> list[str]:
    variant = inputs.built.variant
    if inputs.has_own_rules or variant is None:
        return []
    rules = [
        f"{parameter_name(p)} {rounded(value, parameter_unit(p, variant.base.unit))}"
        for p in listed_parameters(variant)
        if p.shop_rule and p.numeric and (value := variant.value(p)) is not None
    ]
    if not rules:
        return []
    values = listing([text[:1].lower() + text[1:] for text in rules], most=6)
    return [
        f"The maintenance is not from your file. It is still as it was set for the sample: {values}. "
        "Set your own under 'Settings' in the sidebar."
    ]


def _summary(state: PageState, name: str, reading: Reading) -> str:
    orders = reading.orders
    machines = f" on {counted(len(orders.machines), 'machine')}" if state.family.columns.per_machine else ""
    jobs = counted(len(orders.orders), "job")
    return f"{name}: {jobs}{machines}, job times of {span_text(orders.least_work, orders.unit)} in all."


def _columns_title(count: int) -> str:
    return f"The roles of {counted(count, 'column')}" + (
        "; scroll sideways for all" if count > _COLUMNS_IN_VIEW else ""
    )


def _choices(state: PageState, upload: Upload, attempt: Attempt) -> None:
    if tables := attempt.previews:
        is_open = attempt.fault is not None or len(tables[0].columns) <= _MOST_COLUMNS_OPEN
        panel = lazy_expander(
            _columns_title(len(tables[0].columns)),
            key=f"columns:{upload.name}:{is_open}",
            expanded=is_open,
            type="compact",
        )
        if panel.open:
            with panel:
                role_pickers(state, tables)
    remarks = attempt.reading.notes.remarks if attempt.reading else []
    if remarks:
        with st.container(height=130 if len(remarks) > 6 else "content", border=False):
            st.caption(literal("\n".join(remarks)))
    names = listing([file.name for file in upload.further])
    files = lazy_expander(
        literal(f"More files: {names or 'routings, machines or changeovers'}"), "more_files", type="compact"
    )
    if files.open:
        with files:
            further_files(state, upload)
    with st.expander("Change how it is read", type="compact"):
        format_choices(state, upload, attempt)
