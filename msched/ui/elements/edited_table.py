"""A table that the visitor edits."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from msched.files.editable import EditableList
from msched.ui.elements.device import room_for_toolbar
from msched.ui.elements.widgets import page_key


@dataclass
class EditedTable:
    """A table being edited. The editor is always fed `first_rows`, never its own output."""

    cells: EditableList = field(default_factory=lambda: EditableList([], [], []))
    first_rows: list[list[str]] = field(default_factory=list)
    edited: bool = False
    revision: int = field(default_factory=lambda: secrets.randbits(32))
    """Not from 0: after a restart of the server, the browser still sends the old editor's added rows."""

    def restart(self, cells: EditableList) -> None:
        self.cells, self.first_rows, self.edited, self.revision = cells, cells.rows, False, self.revision + 1

    def edit(
        self,
        key: str,
        columns: Mapping[int, Any] | None = None,
        fixed_rows: bool = False,
        disabled: bool = False,
    ) -> bool:
        """Show the editor. Returns whether a cell has changed since the last run."""
        import pandas as pd

        key = page_key(f"{key}:{self.revision}")
        if key not in st.session_state:  # The editor was off screen, and has forgotten its edits.
            self.first_rows = self.cells.rows
        header = self.cells.header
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
            disabled=disabled,
        )
        rows = output.fillna("").astype(str).to_numpy().tolist()
        changed: bool = rows != self.cells.rows
        self.cells, self.edited = self.cells._replace(rows=rows), self.edited or changed
        return changed
