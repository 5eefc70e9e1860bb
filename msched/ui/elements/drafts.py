"""A table that the visitor edits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from msched.files.editable import EditableList
from msched.ui.elements.device import room_for_toolbar
from msched.ui.elements.widgets import page_key


@dataclass
class Draft:
    """A table being edited. The editor is always fed `first_rows`, never its own output."""

    typed: EditableList
    edited: bool = False
    revision: int = 0

    def __post_init__(self) -> None:
        self.first_rows = self.typed.rows

    def restart(self, typed: EditableList) -> None:
        self.typed, self.first_rows, self.edited, self.revision = typed, typed.rows, False, self.revision + 1

    def edit(self, key: str, columns: Mapping[int, Any] | None = None, fixed_rows: bool = False) -> bool:
        """Show the editor. Returns whether a cell has changed since the last run."""
        import pandas as pd

        key = page_key(f"{key}:{self.revision}")
        if key not in st.session_state:  # The editor was off screen, and has forgotten its edits.
            self.first_rows = self.typed.rows
        header = self.typed.header
        config = {
            f"c{i}": (columns or {}).get(i) or st.column_config.TextColumn(title)
            for i, title in enumerate(header)
        }
        frame = pd.DataFrame(self.first_rows, columns=list(config), dtype="string")
        room_for_toolbar()
        output = st.data_editor(
            frame,
            key=key,
            column_config=config,
            hide_index=True,
            num_rows="fixed" if fixed_rows else "dynamic",
            placeholder="",
        )
        rows = output.fillna("").astype(str).to_numpy().tolist()
        changed: bool = rows != self.typed.rows
        self.typed, self.edited = self.typed._replace(rows=rows), self.edited or changed
        return changed
