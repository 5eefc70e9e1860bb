"""A file as rows of text cells, whatever it was saved as."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from msched.files.notes import Notes
from msched.files.spelling.amounts import Stored, Uncalculated
from msched.model.limits import MAX_JOBS, MAX_PAIRS, LimitError

CLUTTER = 500
MOST_CELLS = 2_000_000
TELLING_CELLS = 60
_TELLING_ROWS = 120

_RUNS_AS_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")  # noqa: RUF001
_FORMULA_AHEAD = r"""(?=['"]*[=+\-@＝＋－＠]|['" ]*[=＝])"""  # noqa: RUF001
_INNER_FORMULA = re.compile(rf"(?<=[;,\t\r\n]){_FORMULA_AHEAD}")
"""Where a spreadsheet splits the file at another delimiter, it ignores our quotes and starts a cell here."""
_INNER_GUARD = re.compile(rf"(?<=[;,\t\r\n])'{_FORMULA_AHEAD}")
_INVISIBLE = " \t\r\n\xa0\u200b\u202f\u3000\ufeff"
_MAY_BE_PADDED = re.compile(f"[{_INVISIBLE}]")


class Row(NamedTuple):
    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    @property
    def first_filled(self) -> list[str]:
        """Enough to tell what kind of row it is. One may have a cell for each of 10,000 jobs."""
        return self.filled[:TELLING_CELLS]


@dataclass
class Sheet:
    rows: list[Row]
    delimiter: str | None = None
    """None in a workbook."""
    notes: Notes = field(default_factory=Notes)
    name: str = ""
    has_hidden: bool = False
    """Whether it has hidden rows or columns that hold anything."""


def guard_formula(text: str) -> str:
    """Keep a spreadsheet from running a CSV cell, or any part of one. Reading removes the apostrophes again."""
    text = _INNER_FORMULA.sub("'", text)
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) else text


def _clean(cell: str) -> str:
    if isinstance(cell, Stored | Uncalculated):
        return cell
    return cell.strip(_INVISIBLE).replace("\xa0", " ")


def unguard(cell: str) -> str:
    if cell.startswith('="') and cell.endswith('"') and cell[2:-1].isdigit():
        return cell[2:-1]
    if "'" not in cell:
        return cell
    cell = _INNER_GUARD.sub("", cell)
    return cell[1:] if cell.startswith("'") and _RUNS_AS_FORMULA.match(cell) else cell


class RowLimit(NamedTuple):
    """The most rows of data that a list may have."""

    rows: int
    machines: int = 0
    """The number of machine columns, once that is known."""
    narrowed: Callable[[Sheet], "RowLimit | None"] = lambda top: None
    """The lower limit that a sheet's first rows imply, if any. It spares reading the rest of a huge file."""

    def refusal(self) -> LimitError:
        machines = f" for {self.machines} machines" if self.machines > 1 else ""
        pairs = f" and {MAX_PAIRS:,} job-machine pairs" if self.rows != MAX_JOBS else ""
        return LimitError(
            f"The file has over {self.rows:,} rows{machines}; the limit is {MAX_JOBS:,} jobs{pairs}. Split the list."
        )


def collect(
    records: Iterable[tuple[int, Sequence[str]]], limit: RowLimit, delimiter: str | None = None
) -> list[Row]:
    """The rows that hold anything, trimmed. Stops at once past the limits."""
    rows: list[Row] = []
    width = 0
    for number, record in records:
        if not any(record):
            continue
        end = len(record)
        while not record[end - 1]:
            end -= 1
        width = max(width, end)
        if width > MAX_JOBS + CLUTTER or width * len(rows) > MOST_CELLS:
            raise LimitError(
                f"The file has {width:,} columns and too many cells; the limit is {MAX_JOBS:,} jobs, "
                f"{MAX_PAIRS:,} job-machine pairs and {MOST_CELLS:,} cells. Save only the job list."
            )
        needs_cleaning = _MAY_BE_PADDED.search("".join(record))
        cells = list(map(_clean, record[:end]) if needs_cleaning else record[:end])
        if not any(cells):
            continue
        rows.append(Row(number, cells))
        if len(rows) == _TELLING_ROWS:
            limit = limit.narrowed(Sheet(rows[:], delimiter)) or limit
        if len(rows) > limit.rows + CLUTTER:
            raise limit.refusal()
    return rows
