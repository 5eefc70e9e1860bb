"""The corrections so far, each with a button that removes it."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from msched.files.progress import read_progress
from msched.model.errors import InputError
from msched.problems.shop.problem import Shop
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import page_key
from msched.ui.tabs.replan import wording
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import show_notes
from msched.ui.tabs.replan.uploads import reading_of, shown_reading
from msched.ui.visitor.replan_entries import Entries


def correction_list(basis: Basis) -> bool:
    """Gives False while an export is refused, or waits for an answer."""
    files = basis.state.files
    entered_corrections(basis.state.entries, basis.shop)
    if "export" not in files:
        return True
    reading = None
    with contextlib.suppress(InputError):
        reading = reading_of(basis, "export", read_progress)
    _line(wording.export_text(files["export"].name, reading), "export", lambda: files.pop("export", None))
    shown_reading(basis, "export", read_progress)
    show_notes(reading.notes if reading else [])
    return reading is not None


def entered_corrections(entries: Entries, shop: Shop) -> None:
    for place, (text, kind, item) in enumerate(_described(entries, shop)):
        # With the text in its key, a late second click cannot remove the line that has moved up.
        _line(text, f"{place}:{text}", partial(_remove, entries, kind, item))


def _described(entries: Entries, shop: Shop) -> Iterator[tuple[str, str, object]]:
    for down in entries.down:
        yield wording.breakdown_text(down, shop), "down", down
    for report in entries.progress:
        yield wording.report_text(report, shop), "progress", report
    for name in entries.cancelled:
        yield f"Order {name} is cancelled.", "cancelled", name
    for job in entries.added:
        yield wording.rush_text(job, shop), "added", job
    for pin in entries.pins:
        yield wording.pin_text(pin, [*shop.jobs, *entries.added], shop), "pins", pin


def _remove(entries: Entries, kind: str, item: object) -> None:
    if kind == "added":
        gone = {job.name for job in entries.added if job is item}
        entries.pins = [pin for pin in entries.pins if pin.job not in gone]
    setattr(entries, kind, [other for other in getattr(entries, kind) if other is not item])


def _line(text: str, key: str, remove: Callable[[], object]) -> None:
    def clicked() -> None:
        remove()

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(
            "Remove",
            page_key(f"replan:remove:{key}"),
            on_click=clicked,
            icon=":material/close:",
            type="tertiary",
        )
        st.markdown(literal(text))
