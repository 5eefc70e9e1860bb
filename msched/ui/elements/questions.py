"""A reader's question about a file."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msched.files.options import Question
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror


def put_question(question: Question, key: str, answer: Callable[[str, str], None]) -> None:
    """`answer` gets the question's option and the chosen value."""
    st.warning(literal(str(question)), icon=":material/help:")
    mirror(
        st.radio,
        "Which is right?",
        f"{key}:{question.option}",
        None,
        partial(answer, question.option),
        options=list(question.answers),
        format_func=lambda value: literal(question.answers[value]),
    )
