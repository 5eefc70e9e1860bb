"""The choices, other than the columns' roles, that change how an upload is read."""

from functools import partial

import streamlit as st

from msched.files.cells.decoding import CODE_PAGES
from msched.files.meaning.sources import File
from msched.files.options import ANSWERS, ReadOptions
from msched.model.limits import MAX_MACHINES
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror, uploader
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.lists import answer, change_upload
from msched.ui.workspace.uploads import Attempt, Upload

_WIDTH = 200
_TITLES = {
    "layout": "Layout",
    "header": "Header",
    "decimal": "Decimals",
    "date_order": "Dates",
    "clock": "1:30 means",
    "times_per": "A time is for",
    "urgent": "The urgent priority is",
    "unit": "Unit of the plan",
}


def likely_choices(state: PageState, upload: Upload, attempt: Attempt) -> None:
    """Those that this very file calls for."""
    machines = len(attempt.reading.orders.machines) if attempt.reading else 0
    shape = state.family.columns
    takes_alike = shape.uses("steps") or shape.uses("machine_options")
    if takes_alike and (machines == 1 or upload.answers.alike > 1):
        mirror(
            st.number_input, "Machines alike", "alike", upload.answers.alike, state.action(answer, "alike"),
            min_value=1, max_value=MAX_MACHINES, width=_WIDTH, help="Each job can run on any of them.",
        )  # fmt: skip
    if attempt.has_hidden:
        mirror(
            st.toggle, "Take in hidden rows and columns", "hidden", upload.answers.hidden == "take-in",
            lambda is_on: state.do(answer, "hidden", "take-in" if is_on else None),
        )  # fmt: skip


def further_files(state: PageState, upload: Upload) -> None:
    def add(name: str, content: bytes) -> None:
        state.do(change_upload, lambda own: own.with_further(File(name, content)))

    def remove(name: str) -> None:
        state.do(change_upload, lambda own: own.without_further(name))

    uploader("Routings, machines or changeovers in a file of their own", "further", add)
    with st.container(horizontal=True):
        for number, file in enumerate(upload.further):
            label, icon = literal(f"Remove {file.name}"), ":material/close:"
            st.button(label, f"further:{number}", on_click=remove, args=(file.name,), icon=icon)


def format_choices(state: PageState, upload: Upload, attempt: Attempt) -> None:
    def store(option: str, value: str) -> None:
        state.do(answer, option, value or None)

    choices = {option: (title, ANSWERS[option]) for option, title in _TITLES.items()}
    choices["encoding"] = ("Text encoding", {"utf-8": "UTF-8"} | CODE_PAGES)
    if len(attempt.sheet_names) > 1:
        choices["sheet"] = ("Sheet", {name: name for name in attempt.sheet_names})
    if upload.answers.unit is None:  # The sidebar has the unit, unless it was the answer to a question.
        del choices["unit"]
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
                width=_WIDTH,
            )
    st.button(
        "Forget my choices",
        on_click=state.action(change_upload, Upload.without_answers),
        disabled=upload.answers == ReadOptions(),
    )
