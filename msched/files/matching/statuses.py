"""What a status cell says of a step or an order."""

from typing import Literal

from msched.files.spelling import headers, vocabulary

State = Literal["done", "running", "not-begun", "not-done", "unfinished", "cancelled"]
"""Work is unfinished if its status is none of the others, such as "Late", "On hold" or a word that we do not know."""
CLOSED: tuple[State, ...] = ("done", "cancelled")
_WORDS: dict[str, State] = {
    "finished": "done",
    "cancelled": "cancelled",
    "running": "running",
    "not_begun": "not-begun",
    "not_done": "not-done",
}
_TICKS = {"1", "1.0", "100%", "✓", "✔", "✔️", "✅", "☑", "☒", "√", "ok", "wahr", "vrai", "verdadero"}
_NO_TICKS = {"0", "0.0", "0%", "☐", "falsch", "faux", "falso"}


def state_named(cell: str) -> State | None:
    return next((state for kind, state in _WORDS.items() if vocabulary.says(cell, kind)), None)


def tick_in(cell: str) -> bool | None:
    """None for a cell that says neither yes nor no. An empty one says no."""
    if cell.lower() in _TICKS or vocabulary.says(cell, "yes"):
        return True
    is_no = cell.lower() in _NO_TICKS or vocabulary.says(cell, "no") or vocabulary.is_blank(cell)
    return False if is_no else None


def asks_whether(heading: str) -> State | None:
    """What a tick means under a header such as "Done" or "Cancelled"."""
    if any(meaning.role == "done" for meaning in headers.meanings_of(heading)):
        return state_named(heading) or "done"
    return state if (state := state_named(heading)) in CLOSED else None


def state_of(cell: str, ticked: State | None) -> State | None:
    """`ticked` is what a tick means in the cell's column, if it has ticks."""
    if ticked is not None and (tick := tick_in(cell)) is not None:
        return ticked if tick else "not-done" if ticked == "done" else None
    if vocabulary.is_blank(cell):
        return None
    return "done" if cell.replace(" ", "") == "100%" else state_named(cell) or "unfinished"
