"""Showing how an upload was understood, and asking where it is ambiguous."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from msched.files.meaning.job_lists import read_job_list
from msched.files.meaning.reading import Reading
from msched.files.options import ANSWERS, NONE, Question, ReadOptions
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.text import counted, listing, quoted, rounded
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.input_states import ReadList, Upload
from msched.ui.visitor.page_state import PageState

_PURPOSES = {"name": "Job name", "time": "Time", "due": "Due date", "weight": "Weight"}
_READ = _PURPOSES | {"setup": "Set-up", "release": "Release", "wait": "Wait", "family": "Family"}
_FORMAT_CHOICES = {"layout": "Layout", "header": "Header", "decimal": "Decimals", "date_order": "Dates"}
_ENCODINGS = ("utf-8", "cp1252", "cp949", "cp1250", "cp1251", "cp932", "gbk", "cp850", "mac_roman")


def options_for(state: PageState, upload: Upload) -> ReadOptions:
    return replace(upload.answers, unit=upload.answers.unit or state.unit, calendar=state.calendar.in_use)


def ask(question: Question, upload: Upload, key: str) -> None:
    st.warning(literal(question.text), icon=":material/help:")
    mirror(
        st.radio,
        "Which is right?",
        f"{key}:{question.option}",
        None,
        partial(upload.answer, question.option),
        options=list(question.answers),
        format_func=lambda answer: literal(question.answers[answer]),
    )


def read_upload(state: PageState, upload: Upload) -> Problem | None:
    options = options_for(state, upload)
    if upload.read is None or upload.read.options != options:
        try:
            reading = read_job_list(upload.content, state.family.columns, options)
            earlier, upload.read = upload.read, ReadList(options, reading, state.base_of_list(reading))
            if earlier is not None:
                state.reread(earlier.reading.orders, reading.orders)
        except Question as question:
            ask(question, upload, "answer")
            return None
        except InputError:
            with st.expander(literal(f"Change how {upload.name} is read")):
                _format_choices(upload)
            raise
    state.reading = upload.read.reading
    _show_reading(state, upload, state.reading)
    return upload.read.base


def _show_reading(state: PageState, upload: Upload, reading: Reading) -> None:
    orders = reading.orders
    has_machines = state.family.columns.per_machine or len(orders.machines) > 1
    machines = f" on {counted(len(orders.machines), 'machine')}" if has_machines else ""
    total = rounded(orders.times.total, orders.unit)
    summary = f"{upload.name}: {counted(len(orders.orders), 'job')}{machines}, job times of {total} in all"
    with st.container(border=True, gap="xsmall"):
        used = [
            f"{_READ[p].lower()} from {quoted(reading.columns[key])}"
            for p, key in reading.used.items()
            if p in _READ
        ]
        columns = literal(f"Read {listing(used)}.") if used else ""
        st.markdown(f"**{literal(summary)}.** {columns}")
        if cautions := reading.notes.cautions:
            st.markdown("\n".join(f"- {literal(text)}" for text in cautions))
        if remarks := reading.notes.remarks:
            with st.container(height=130 if len(remarks) > 6 else "content", border=False):
                st.caption(literal("\n".join(remarks)))
        with st.expander("Change how it is read", type="compact"):
            _column_choices(state, upload, reading)
            _format_choices(upload)
            st.caption("The unit is under 'Unit, dates and shifts' in the sidebar.")


def _column_choices(state: PageState, upload: Upload, reading: Reading) -> None:
    shape = state.family.columns
    has_machine_columns = "time" not in reading.used

    def store(option: str, value: Any) -> None:
        if option != "machine_column" and value != NONE:  # A column serves one purpose at a time.
            for other in (f"{purpose}_column" for purpose in _PURPOSES):
                if getattr(upload.answers, other) == value:
                    upload.answer(other, None)
        upload.answer(option, tuple(value) if isinstance(value, list) else value)

    with st.container(horizontal=True):
        for purpose, title in _PURPOSES.items():
            if (purpose == "weight" and not shape.uses("weight")) or (
                purpose == "time" and has_machine_columns
            ):
                continue
            mirror(
                st.selectbox,
                title,
                f"column:{purpose}",
                reading.used.get(purpose, NONE),
                partial(store, f"{purpose}_column"),
                options=[*reading.columns, NONE],
                format_func=lambda key: reading.columns.get(key, "No column"),
                width=200,
            )
    if has_machine_columns:
        chosen = [key for purpose, key in reading.used.items() if purpose.startswith("machine ")]
        mirror(
            st.multiselect, "Machines, in order", "column:machines", chosen, partial(store, "machine_column"),
            options=list(reading.columns), format_func=reading.columns.get,
        )  # fmt: skip


def _format_choices(upload: Upload) -> None:
    def store(option: str, value: str) -> None:
        upload.answer(option, value or None)

    choices = {option: (title, ANSWERS[option]) for option, title in _FORMAT_CHOICES.items()}
    choices["encoding"] = ("Text encoding", {name: name for name in _ENCODINGS})
    with st.container(horizontal=True):
        for option, (title, answers) in choices.items():
            mirror(
                st.selectbox,
                title,
                f"format:{option}",
                getattr(upload.answers, option) or "",
                partial(store, option),
                options=["", *answers],
                format_func=lambda key, answers=answers: answers.get(key, "As detected"),
                width=200,
            )
    st.button("Forget my choices", on_click=upload.forget_answers, disabled=upload.answers == ReadOptions())
