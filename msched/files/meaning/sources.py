"""The sheets of a list's files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

from msched.catalog.list_columns import ListColumns
from msched.files.cells.containers import open_sheets
from msched.files.cells.sheets import RowLimit, Sheet
from msched.files.columns.assignment import Columns
from msched.files.columns.recognising import recognise
from msched.files.meaning.joining import Join
from msched.files.options import ReadOptions
from msched.files.tables import shapes
from msched.files.tables.changeovers import ChangeoverCell
from msched.files.tables.finding import find_table
from msched.model.errors import InputError
from msched.model.limits import MAX_JOBS, MAX_PAIRS, LimitError, check_size

Use = Literal["times", "orders", "details", "machines", "changeovers"]
MOST_FILES = 8


class File(NamedTuple):
    name: str
    content: bytes


@dataclass
class Source:
    """A sheet, or a file of text."""

    name: str
    sheet: Sheet | LimitError
    use: Use | None = None
    columns: Columns | None = None
    join: Join | None = None
    changeovers: list[ChangeoverCell] = field(default_factory=list)


def open_sources(
    files: Sequence[File],
    shape: ListColumns,
    options: ReadOptions,
    is_expected: Callable[[str], bool] | None = None,
) -> list[Source]:
    if len(files) > MOST_FILES:
        raise LimitError(f"There are {len(files)} files; the limit is {MOST_FILES} for one list.")
    limit = RowLimit(MAX_PAIRS if shape.per_machine else MAX_JOBS)
    wants_columns = shape.per_machine and not shape.uses("steps")
    if wants_columns:
        limit = limit._replace(narrowed=partial(_limit_by_width, shape, options))
    sources = []
    for file in files:
        sheets = open_sheets(file.content, options, limit, wants_columns, is_expected)
        for title, sheet in sheets.items():
            name = title if len(files) == 1 else f"{file.name}: {title}" if len(sheets) > 1 else file.name
            sources.append(Source(name, sheet))
    return sources


def _limit_by_width(shape: ListColumns, options: ReadOptions, top: Sheet) -> RowLimit | None:
    """Beside a column that names the jobs, each machine's column lowers the limit of rows."""
    if options.columns or options.layout == "jobs-as-columns" or shapes.may_give_size(top):
        return None
    try:
        columns = Columns(find_table(top, options, per_machine=True))
        recognise(columns, shape, options)
    except InputError:
        return None
    machines = len(columns.all("machine_time"))
    if columns.one("name") is None or not machines:
        return None
    check_size(1, machines)
    return RowLimit(min(MAX_JOBS, MAX_PAIRS // machines), machines)
