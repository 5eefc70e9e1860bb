"""The small controls that the forms are made of."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import streamlit as st

from msched.files.moments import duration_of
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.ui.elements.displays import literal, show_fault
from msched.ui.elements.widgets import Choice, mirror, page_key
from msched.ui.visitor.tab_states import ReplanState


class Unfinished(InputError):
    """A form lacks something, and nothing in it is wrong."""


def row(**keywords: Any) -> Any:
    return st.container(horizontal=True, vertical_alignment="bottom", **keywords)


class Field(NamedTuple):
    """One value of a form, wherever it is kept."""

    key: str
    read: Callable[[], Any]
    store: Callable[[Any], None]


def choice_field(key: str, choice: Choice[Any]) -> Field:
    return Field(key, lambda: choice.value, choice.set)


def entry(widget: Callable[..., Any], label: str, field: Field, default: Any = None, **keywords: Any) -> Any:
    """It shows the default while the field is None or no longer an option."""
    value, options = field.read(), keywords.get("options")
    if value is None or (options is not None and value not in options):
        value = default
    mirror(widget, label, field.key, value, field.store, **keywords)
    return value


def duration_input(label: str, field: Field, problem: Problem, example: str) -> None:
    unit = problem.unit
    entry(
        st.text_input, f"{label} ({unit})" if unit else label, field, width=130, max_chars=30,
        placeholder=example, help="Working time. You may also write 90 min or 1:30." if unit else None,
    )  # fmt: skip


def required_duration(text: str, problem: Problem, missing: str) -> float:
    """A duration above 0. `missing` is the message for none."""
    if not text.strip():
        raise Unfinished(missing)
    if not (length := duration_of(text, problem)):
        raise InputError(f"{missing} It must be more than 0.")
    return length


def submitted(state: ReplanState, label: str, **keywords: Any) -> bool:
    """Unlike a plain button's, the press outlasts a run that is cut short."""
    st.button(
        label, page_key(f"submit:{label}"), on_click=setattr, args=(state, "pressed", label), **keywords
    )
    if state.pressed != label:
        return False
    state.pressed = None
    return True


@contextmanager
def faults_in_place() -> Iterator[None]:
    try:
        yield
    except InputError as fault:
        show_fault(fault)


def show_notes(notes: list[str]) -> None:
    if notes:
        with st.container(height=130 if len(notes) > 6 else "content", border=False):
            st.caption(literal("\n".join(notes)))
