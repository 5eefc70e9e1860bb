"""Everything that the server holds for one browser tab."""

from dataclasses import dataclass, field

import streamlit as st

from msched.ui.server.lanes import Work
from msched.ui.visitor.experiments_state import ExperimentsState
from msched.ui.visitor.page_state import PageState


@dataclass
class VisitorState:
    pages: dict[str, PageState] = field(default_factory=dict)
    """By problem."""
    experiments: ExperimentsState = field(default_factory=ExperimentsState)
    work: dict[str, Work] = field(default_factory=dict)
    """By method or study."""


def visitor_state() -> VisitorState:
    """Reading the session state also ends a run that a newer one has replaced."""
    state: VisitorState = st.session_state.setdefault("visitor", VisitorState())
    return state
