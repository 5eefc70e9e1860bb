"""A table that the visitor edits. Like the other widgets, it mirrors cells that are kept elsewhere."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from msched.model.text import encodable
from msched.ui.elements.device import room_for_toolbar
from msched.ui.elements.widgets import page_key

Rows = list[list[str]]


@dataclass
class _Editor:
    """It is always fed `first_rows`, never its own output, or it would drop every second edit."""

    look: object
    first_rows: Rows
    rows: Rows
    """With the edits."""
    revision: int = field(default_factory=lambda: secrets.randbits(32))
    """Not from 0: after a restart of the server, the browser still sends the old editor's added rows."""


def edit_table(
    key: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    store: Callable[[Rows], None],
    columns: Mapping[int, Any] | None = None,
    fixed_rows: bool = False,
    disabled: bool = False,
) -> None:
    """Show the rows, and pass all of them to `store` after an edit, before the next run."""
    import pandas as pd

    config = {
        f"c{i}": (columns or {}).get(i) or st.column_config.TextColumn(title)
        for i, title in enumerate(header)
    }
    name, cells, look = page_key(key), [list(row) for row in rows], (config, disabled)
    editors: dict[str, _Editor] = st.session_state.setdefault("editors", {})
    held = editors.get(name)
    # An editor forgets its edits when it leaves the screen, or its columns change.
    is_current = (
        held and (held.rows, held.look) == (cells, look) and f"{name}:{held.revision}" in st.session_state
    )
    editor = editors[name] = held if held and is_current else _Editor(look, cells, cells)
    widget_key = f"{name}:{editor.revision}"

    def changed() -> None:
        edits = st.session_state.get(widget_key)
        if (
            edits
            and editors[name] is editor
            and (new := _edited(editor.first_rows, edits, list(config))) != editor.rows
        ):
            editor.rows = new
            store(new)

    room_for_toolbar()
    st.data_editor(
        pd.DataFrame(editor.first_rows, columns=list(config), dtype="string"),
        key=widget_key,
        on_change=changed,
        column_config=config,
        hide_index=True,
        num_rows="fixed" if fixed_rows else "dynamic",
        placeholder="",
        disabled=disabled,
    )


def _edited(first_rows: Rows, edits: Mapping[str, Any], columns: list[str]) -> Rows:
    def with_cells(row: list[str], typed: Mapping[str, Any]) -> list[str]:
        cells = (typed.get(column, cell) for column, cell in zip(columns, row, strict=True))
        return ["" if cell is None else encodable(str(cell)) for cell in cells]

    changed, deleted = (
        {int(place): own for place, own in edits["edited_rows"].items()},
        set(edits["deleted_rows"]),
    )
    kept = [
        with_cells(row, changed[place]) if place in changed else row
        for place, row in enumerate(first_rows)
        if place not in deleted
    ]
    return kept + [with_cells([""] * len(columns), typed) for typed in edits["added_rows"]]
