"""Keeping the visitor's work in their browser or in a file, and forgetting it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from msched.model.limits import MAX_FILE_BYTES
from msched.model.text import listing, quoted
from msched.problems import family_named
from msched.ui.elements.browser_storage import MOST_CHARACTERS, browser_storage
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.saved_work.restoring import digest_of, restore_from_browser
from msched.ui.visitor.saved_work.saving import Written, length_in_browser, written_work
from msched.ui.visitor.visitor_state import Address, VisitorState


def keep_work(visitor: VisitorState, page: str) -> list[str]:
    """The last step of every run. Returns a warning for whatever a reload would lose."""
    storage, kept = visitor.storage, written_work(visitor, MOST_CHARACTERS, length_in_browser)
    in_file = written_work(visitor, MAX_FILE_BYTES) if kept.too_large else kept
    visitor.packed.drop_unused()
    with st.sidebar:
        _controls(visitor, in_file)
    address = digest_of(Address(page, st.query_params.to_dict()))
    entry = {"work": kept.text, "address": address, "lasting": storage.is_lasting}
    data = {
        "session": storage.session,
        "hasReceived": storage.has_received,
        "hasFailed": storage.has_failed,
        "forget": storage.is_forgetting,
        "entry": None if storage.holds_newer_work else entry,
    }
    listeners: dict[str, Callable[[Any], None]] = {
        "kept": partial(restore_from_browser, visitor),
        "reconnected": lambda _: None,  # The run is all that it asks for.
        "failed": lambda _: setattr(storage, "has_failed", True),
        "recovered": lambda _: setattr(storage, "has_failed", False),
        "forgotten_elsewhere": lambda _: setattr(storage, "is_lasting", False),
    }
    browser_storage(data, listeners)
    return _warnings(visitor, kept, in_file)


def _controls(visitor: VisitorState, in_file: Written) -> None:
    def forget() -> None:
        visitor.pages.clear()
        visitor.storage.is_forgetting = True

    st.subheader("Your work", anchor=False)
    st.caption(
        "This tab keeps your lists, settings and plans, also through a reload. The server stores none."
    )
    mirror(
        st.toggle, "Keep it for my next visit", "lasting", visitor.storage.is_lasting,
        partial(setattr, visitor.storage, "is_lasting"),
        help="It stays in this browser after the tab is closed. Anyone who uses the browser can then see it. "
        "A private window drops it on closing, and Safari after a week without a visit, so save a file too.",
    )  # fmt: skip
    with st.container(horizontal=True):
        st.download_button(
            "Save as a file", lambda: in_file.text, "msched-work.json", "application/json",
            on_click="ignore", icon=":material/save:", disabled=not in_file.text,
            help="Every page's list, settings, plan and baselines. To reopen it, upload it in place of a job list.",
        )  # fmt: skip
        with st.popover("Forget it all"):
            st.write("This removes every list, setting and baseline from this tab and this browser.")
            st.button("Yes, forget it all", on_click=forget, type="primary")


def _warnings(visitor: VisitorState, kept: Written, in_file: Written) -> list[str]:
    warnings = []
    if visitor.storage.has_failed:
        warnings.append(
            "This browser's storage is full or switched off, so a reload loses your work. "
            "Use 'Save as a file' in the sidebar."
        )
    if visitor.storage.holds_newer_work:
        warnings.append("The browser keeps nothing new until you choose 'Forget it all' in the sidebar.")
    if kept.too_large:
        titles = listing([quoted(family_named(name).description.title) for name in kept.too_large])
        advice = (
            "It is too large for 'Save as a file' too: remove baselines, or keep your own file."
            if in_file.too_large
            else "Use 'Save as a file' in the sidebar."
        )
        warnings.append(
            f"Your work on {titles} is too large for the browser to keep, so a reload loses it. {advice}"
        )
    return warnings
