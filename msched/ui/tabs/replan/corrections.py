"""The corrections so far, each with a button that removes it."""

from collections.abc import Callable, Iterator

import streamlit as st

from msched.model.errors import InputError
from msched.problems.shop.problem import Shop
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import page_key
from msched.ui.tabs.replan import wording
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import show_notes
from msched.ui.tabs.replan.uploads import show_refusal
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.replanning import Kind, remove_correction, set_export
from msched.ui.workspace.corrections import Corrections


def correction_list(basis: Basis) -> None:
    corrections, reading = basis.corrections, basis.corrections.export_reading
    entered_corrections(basis.view, basis.shop)
    if corrections.export is None:
        return
    text = wording.export_text(corrections.export.name, None if isinstance(reading, InputError) else reading)
    _line(text, "export", basis.view.state.action(set_export, corrections.at, None))
    if isinstance(reading, InputError):
        show_refusal(basis, "export", reading)
    elif reading:
        show_notes(reading.notes)


def entered_corrections(view: View, shop: Shop) -> None:
    for place, (text, kind, item) in enumerate(_described(view.workspace.corrections, shop)):
        # With the text in its key, a late second click cannot remove the line that has moved up.
        _line(text, f"{place}:{text}", view.state.action(remove_correction, kind, item))


def _described(entries: Corrections, shop: Shop) -> Iterator[tuple[str, Kind, object]]:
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


def _line(text: str, key: str, remove: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(
            "Remove",
            page_key(f"replan:remove:{key}"),
            on_click=remove,
            icon=":material/close:",
            type="tertiary",
        )
        st.markdown(literal(text))
