"""The columns of the work lists, fitted to an upright page. The workbook and the report share them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from msched.exports.text_fit import one_line, widest_word, width_of
from msched.model.problem import Problem
from msched.reports.work_lists import Entry, WorkList

PAGE_WIDTH = 102
"""In digits of 10 points, between the margins of A4, which is narrower than Letter."""
PADDING = 1.5
TICK_BOX = "☐"
DETAILS_COLUMN = 3
"""Where the line of further columns begins: under the order."""

_MOST_CHARACTERS, _MOST_DETAILS = 120, 400
_WIDEST_NAME, _WIDEST_WORK, _WIDEST_TIME, _WIDEST_WORD = 20, 23, 16, 32
_MOST_SPARE = 12
_NUMBER = re.compile(r"[\d.,]+")
_MOST_INFO_LINES = 3


class Column(NamedTuple):
    heading: str
    width: float
    """Without its padding."""


class Cell(NamedTuple):
    text: str
    remarks: tuple[str, ...] = ()
    """Each on a line of its own, below the text."""
    is_strong: bool = False


class Layout:
    """The list's other columns get a column each while there is room. The rest share a line below their entry."""

    def __init__(self, problem: Problem, lists: Mapping[str, Sequence[WorkList]]) -> None:
        entries = [entry for days in lists.values() for day in days for entry in day.entries]
        unit = f" ({problem.unit})" if problem.unit and not problem.calendar else ""
        work = {entry.work for entry in entries} | {text for entry in entries for text in entry.remarks}
        dues = {entry.due for entry in entries} | {entry.late for entry in entries}
        self._has_dues = any(dues)
        before = [
            Column("Done", 5),
            _column(f"From{unit}", {entry.start for entry in entries}, _WIDEST_TIME),
            _column(f"To{unit}", {entry.end for entry in entries}, _WIDEST_TIME),
            _column("Order", {entry.order for entry in entries}, _WIDEST_NAME, is_bold=True),
            _column("Work", work, _WIDEST_WORK),
        ]
        after = [_column("Due", dues, _WIDEST_TIME, is_bold=True)] if self._has_dues else []
        info = _info_columns(entries, _room_beside([*before, *after]))
        self._titles = list(info)
        columns = [*before, *info.values(), *after]
        spare = min(max(_room_beside(columns), 0) / len(columns[DETAILS_COLUMN:]), _MOST_SPARE)
        self.columns = [
            *columns[:DETAILS_COLUMN],
            *(Column(heading, width + spare) for heading, width in columns[DETAILS_COLUMN:]),
        ]

    def cells(self, entry: Entry) -> list[Cell]:
        info = dict(entry.info)
        cells = [
            Cell("" if entry.kind == "downtime" else TICK_BOX),
            Cell(entry.start),
            Cell(entry.end),
            Cell(shown(entry.order), is_strong=entry.kind == "job"),
            Cell(shown(entry.work), entry.remarks, is_strong=not entry.order),
            *(Cell(shown(info.get(title, ""))) for title in self._titles),
        ]
        if self._has_dues:
            cells.append(Cell(entry.due, (entry.late,) if entry.late else (), is_strong=bool(entry.late)))
        return cells

    def details(self, entry: Entry) -> str:
        """The shortest come first, so that a long remark cannot push out a quantity."""
        others = [
            f"{shown(title)}: {shown(text)}"
            for title, text in entry.info
            if text and title not in self._titles
        ]
        if sum(len(text) + 3 for text in others) > _MOST_DETAILS:
            others.sort(key=len)
        return one_line(" · ".join(others), _MOST_DETAILS) if others else ""


def shown(text: str) -> str:
    return one_line(text, _MOST_CHARACTERS)


def list_title(machine: str, day: WorkList) -> str:
    return " · ".join(filter(None, [shown(machine), day.title]))


def _room_beside(columns: Iterable[Column]) -> float:
    return PAGE_WIDTH - sum(column.width + PADDING for column in columns)


def _column(heading: str, texts: Iterable[str], most: float, is_bold: bool = False) -> Column:
    """Longer texts wrap at `most`, which only a long word can raise."""
    cells, weight = [shown(text) for text in (heading, *texts)], 1.05 if is_bold else 1
    widest, word = (weight * max(map(measure, cells)) for measure in (width_of, widest_word))
    return Column(heading, math.ceil(max(min(widest, most), min(word, _WIDEST_WORD))))


def _info_columns(entries: Sequence[Entry], room: float) -> dict[str, Column]:
    """In the list's order. Numbers, such as quantities, have the first claim to the room."""
    texts: dict[str, set[str]] = defaultdict(set)
    for info in dict.fromkeys(entry.info for entry in entries):
        for title, text in info:
            if text:
                texts[title].add(text)
    chosen = {}
    for title in sorted(texts, key=lambda title: not all(map(_NUMBER.fullmatch, texts[title]))):
        least, unwrapped = _needs(title, texts[title])
        if least <= min(room - PADDING, _WIDEST_WORK):
            chosen[title], room = (least, unwrapped - least), room - least - PADDING
    share = min(room / (sum(wanted for _, wanted in chosen.values()) or 1), 1)
    widths = {title: least + share * wanted for title, (least, wanted) in chosen.items()}
    return {title: Column(shown(title), widths[title]) for title in texts if title in widths}


def _needs(title: str, texts: Iterable[str]) -> tuple[float, float]:
    """The least width of a column that breaks no word, and that at which nothing wraps."""
    cells = [shown(text) for text in (title, *texts)]
    widest = max(map(width_of, cells))
    return math.ceil(max(widest / _MOST_INFO_LINES, *map(widest_word, cells))), math.ceil(widest)
