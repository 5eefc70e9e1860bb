"""Starting, stopping and continuing a long study, such as a sweep or an experiment."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from msched.catalog.experiment_design import Row
from msched.exports.csv_files import records_csv


@dataclass
class Switch:
    is_on: bool = False
    presses: int = 0
    """Part of the work's key, so that a study which paused at the host's limit starts anew."""

    def turn_on(self) -> None:
        self.is_on, self.presses = True, self.presses + 1

    def turn_off(self) -> None:
        self.is_on = False


def study_controls(
    name: str,
    switch: Switch,
    start_label: str,
    running: bool,
    progress: tuple[int, int],
    rows: Sequence[Row],
    status: str,
) -> None:
    """`progress` is the steps done and their total; `rows` are offered as `name`.csv."""
    done, total = progress
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Continue" if 0 < done < total and not running else start_label,
            type="primary",
            on_click=switch.turn_on,
            disabled=running or done == total,
            key=f"run_{name}",
        )
        st.button("Stop", on_click=switch.turn_off, disabled=not running)
        st.download_button(
            "Rows as CSV",
            partial(records_csv, rows),
            f"{name}.csv",
            "text/csv",
            on_click="ignore",
            disabled=not rows,
        )
        st.caption(status)
