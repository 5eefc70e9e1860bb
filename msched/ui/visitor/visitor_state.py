"""Everything that the server holds for one browser tab."""

import secrets
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st

from msched.ui.server.lanes import Work
from msched.ui.visitor.experiments_state import ExperimentsState
from msched.ui.visitor.page_state import Lead, PageState
from msched.ui.visitor.saved_work.parts import PackedCache


class Address(NamedTuple):
    page: str
    query: dict[str, str]


@dataclass
class StorageState:
    """The server's side of the browser's storage."""

    session: str = field(default_factory=secrets.token_hex)
    """A browser that sees a new one sends what it has kept, before it keeps anything else."""
    first_address: Address | None = None
    has_received: bool = False
    is_lasting: bool = False
    """Whether the work outlasts the tab."""
    holds_newer_work: bool = False
    has_failed: bool = False
    is_forgetting: bool = False


@dataclass
class VisitorState:
    pages: dict[str, PageState] = field(default_factory=dict)
    """By problem."""
    experiments: ExperimentsState = field(default_factory=ExperimentsState)
    work: dict[str, Work] = field(default_factory=dict)
    """By method or study."""
    long_slots: set[str] = field(default_factory=set)
    """Those whose latest work was too long for the page to wait for."""
    list_lead: Lead = field(default_factory=Lead)
    calendar_lead: Lead = field(default_factory=Lead)
    storage: StorageState = field(default_factory=StorageState)
    packed: PackedCache = field(default_factory=PackedCache)
    notices: list[str] = field(default_factory=list)
    """What could not be reopened."""


def visitor_state() -> VisitorState:
    """Reading the session state also ends a run that a newer one has replaced."""
    state: VisitorState = st.session_state.setdefault("visitor", VisitorState())
    return state
