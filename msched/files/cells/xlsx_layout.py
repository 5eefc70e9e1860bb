"""What openpyxl's quick reader does not tell of a sheet: merged cells, hidden lines and formulas with no result."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import IO, NamedTuple
from xml.parsers import expat

from openpyxl.utils.cell import column_index_from_string, range_boundaries

_TELLS_OF_LAYOUT = re.compile(rb"""hidden=["'](?:1|true)|mergeCell|[<:]f[ >/]""")
_LAST_COLUMN = 16_384


class Merge(NamedTuple):
    first_column: int
    last_column: int
    last_row: int


class Formula(NamedTuple):
    """One whose result is missing or 0."""

    column: int
    text: str
    is_zero: bool


@dataclass
class Layout:
    """Rows and columns count from 1."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: dict[int, list[Merge]] = field(default_factory=lambda: defaultdict(list))
    """By their first row."""
    doubtful_formulas: dict[int, list[Formula]] = field(default_factory=lambda: defaultdict(list))
    """By row."""
    calculated_columns: set[int] = field(default_factory=set)
    """Those in which some formula has a result other than 0."""


def has_layout(stream: IO[bytes]) -> bool:
    """A search of the bytes spares most sheets a second parse."""
    tail = b""
    while chunk := stream.read(1 << 20):
        if _TELLS_OF_LAYOUT.search(tail + chunk):
            return True
        tail = chunk[-20:]
    return False


def read_layout(stream: IO[bytes]) -> Layout:
    scan, parser = _Scan(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = scan.open, scan.close
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = scan.add_text, _refuse_doctype
    parser.ParseFile(stream)
    return scan.layout


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("a sheet has no document type, and its entities could expand without limit")


class _Scan:
    def __init__(self) -> None:
        self.layout = Layout()
        self._row = self._column = 0
        self._is_text = False
        self._texts: dict[str, str] = {}
        """The current cell's formula and value, by their tags."""
        self._tag = ""
        self._shared_index: str | None = None
        self._shared: dict[str, str] = {}

    def open(self, name: str, attributes: dict[str, str]) -> None:
        self._tag = tag = name.rpartition(":")[2]
        if tag == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = column_index_from_string(letters) if letters else self._column + 1
            self._is_text, self._texts = attributes.get("t") in ("str", "inlineStr", "s"), {}
        elif tag == "f":
            self._texts["f"], self._shared_index = "", attributes.get("si")
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if _is_hidden(attributes):
                self.layout.hidden_rows.add(self._row)
        elif tag == "col" and _is_hidden(attributes):
            last = min(int(attributes["max"]), _LAST_COLUMN)
            self.layout.hidden_columns.update(range(max(int(attributes["min"]), 1), last + 1))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(attributes["ref"])
            if left and top and right and bottom:
                self.layout.merges[top].append(Merge(left, right, bottom))

    def add_text(self, text: str) -> None:
        if self._tag in ("f", "v"):
            self._texts[self._tag] = self._texts.get(self._tag, "") + text

    def close(self, name: str) -> None:
        self._tag = ""
        if "f" not in self._texts or name.rpartition(":")[2] != "c":
            return
        text, value = self._texts["f"][:200], self._texts.get("v", "").strip()
        if self._shared_index is not None:  # Only the first cell of a run holds the formula's text.
            text = self._shared.setdefault(self._shared_index, text)
        if self._is_text or value not in ("", "0"):
            self.layout.calculated_columns.add(self._column)
        else:
            self.layout.doubtful_formulas[self._row].append(Formula(self._column, text, value == "0"))


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")
