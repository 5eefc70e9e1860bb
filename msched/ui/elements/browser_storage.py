"""The browser's own storage, reached through a component that shows nothing."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

MOST_CHARACTERS = 2_400_000
"""Some browsers give a site 5 MB, at two bytes a character."""

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
_KEY = "browser_storage"


def browser_storage(data: Mapping[str, Any], listeners: Mapping[str, Callable[[Any], None]]) -> None:
    """A listener gets what the script reports under its name, before the next run."""

    def pass_on(event: str) -> None:
        if value := st.session_state.get(_KEY, {}).get(event):
            listeners[event](value)

    callbacks: dict[str, Any] = {f"on_{event}_change": partial(pass_on, event) for event in listeners}
    st.components.v2.component("msched_browser_storage", js=_SCRIPT)(key=_KEY, data=data, **callbacks)
