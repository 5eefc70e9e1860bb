"""Undo and Redo."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msched.ui.elements.widgets import once, page_key
from msched.ui.visitor.following import take_as_seen
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.history import History, changed_part


def undo_buttons(state: PageState) -> None:
    def step(move: Callable[[History], History]) -> None:
        timing = state.following.timing
        state.step(move)
        take_as_seen(state)  # No other page takes a list that has merely come back.
        state.following.timing = timing

    history = state.history
    undone = history.earlier and changed_part(history.earlier[-1], history.current)
    redone = history.later and changed_part(history.current, history.later[-1])
    for label, icon, move, part, words in (
        ("Undo", ":material/undo:", History.undone, undone, "Takes back the last change of"),
        ("Redo", ":material/redo:", History.redone, redone, "Brings back the change of"),
    ):
        st.button(
            label, page_key(label), f"{words} {part}." if part else f"There is nothing to {label.lower()}.",
            on_click=once(partial(step, move)), icon=icon, type="tertiary", disabled=not part,
        )  # fmt: skip
