"""Reading a list of downtime: machine, start, and end or duration."""

from collections.abc import Sequence

from msched.catalog.parameters import Intervals
from msched.files.cells.containers import open_sheets
from msched.files.cells.sheets import Row, RowLimit, Sheet
from msched.files.columns.assignment import Columns
from msched.files.meaning.reading import note_unused
from msched.files.meaning.spellings import spelling_key
from msched.files.meaning.values import CellReader, Moment
from msched.files.options import ReadOptions, which_sheet
from msched.files.spelling import headers
from msched.files.tables.finding import find_table
from msched.files.tables.table import Table
from msched.model.dates import is_before
from msched.model.errors import InputError
from msched.model.limits import MAX_PAIRS, LimitError
from msched.model.text import listing, plain, quoted, tidy


def read_downtime(
    content: bytes, machines: Sequence[str], options: ReadOptions
) -> tuple[Intervals, list[str]]:
    """The rows, which keep their dates if they have any, and notes."""
    sheets = open_sheets(content, options, RowLimit(MAX_PAIRS), wants_columns=True)
    how = ReadOptions(layout="jobs-as-rows", header=options.header)
    tables = {
        name: find_table(s, how, per_machine=False)
        for name, s in sheets.items()
        if isinstance(s, Sheet) and s.rows
    }
    if options.sheet in tables:
        likely = [str(options.sheet)]
    else:
        likely = [name for name, table in tables.items() if Columns(table).fitting("start")] or list(tables)
    if not likely:
        raise next(
            (s for s in sheets.values() if isinstance(s, LimitError)), InputError("The file is empty.")
        )
    if len(likely) > 1:
        raise which_sheet(likely, "downtime")
    if len(sheets) > 1:
        tables[likely[0]].notes.remark(f"Only the sheet {quoted(likely[0])} was read.")
    return read_downtime_table(tables[likely[0]], machines, options)


def read_downtime_table(
    table: Table, machines: Sequence[str], options: ReadOptions
) -> tuple[Intervals, list[str]]:
    if table.header is None and len(table.columns) == 3:
        table.header = ["Machine", "Start", "End"]
        table.notes.remark("The list has no header. Its columns were read as machine, start and end.")
    columns = Columns(table)
    machine = _column(columns, "machine", "work_centre", "line", "step", "label")
    start, end = _column(columns, "start"), _column(columns, "end")
    length = _column(columns, "time") if end is None else None
    if not table.rows:
        return [], table.notes.texts
    if machine is None or start is None or (end is None and length is None):
        raise InputError("A downtime list needs columns headed 'machine', 'start', and 'end' or 'duration'.")

    cells = CellReader(table, options, [column for column in (start, end, length) if column is not None])
    spans: Intervals = []
    for row in table.rows:
        number = _machine_number(cells, row, machine, machines)
        faults = cells.fault_count
        begins = cells.moment(row, start, is_start=True)
        ends = cells.moment(row, end) if end is not None else _end_of(cells, row, begins, length or 0)
        if cells.fault_count > faults:
            continue
        if end is not None and _runs_backward(begins, ends):
            cells.reject(row, end, "is before the start; swap them")
        elif begins.date and ends.date:
            spans.append([number, begins.date, ends.date])
            if begins.time == ends.time:
                table.notes.remark(
                    f"The downtime in {table.place_of([row])} lies wholly outside the shifts, so it stops no work."
                )
        else:
            spans.append([number, begins.time, ends.time])
    cells.finish()
    note_unused(columns, is_shop=True)
    return spans, table.notes.texts


def _column(columns: Columns, *roles: str) -> int | None:
    """By its header alone, so that bad cells are reported."""
    for role in roles:
        found = [c for c in columns.free() if headers.role_of(columns.table.heading(c)) == role]
        found = [column for column in found if any(columns.table.cells(column))] or found[:1]
        if len(found) > 1 and len(roles) == 1:
            raise InputError(
                f"The columns {columns.titles(found)} could each be the {role}. Rename all but one."
            )
        if found:
            return columns.take(role, found[0])
    return None


def _end_of(cells: CellReader, row: Row, begins: Moment, length: int) -> Moment:
    """A duration is working time."""
    end = plain(tidy(begins.time + cells.time(row, length)))
    if begins.date is None or cells.times is None or end == begins.time:
        return Moment(end, None)
    return Moment(end, cells.times.dates_of(begins.time, end)[1])


def _runs_backward(begins: Moment, ends: Moment) -> bool:
    if begins.date and ends.date:
        return is_before(ends.date, begins.date)
    return ends.time < begins.time


def _machine_number(cells: CellReader, row: Row, column: int, machines: Sequence[str]) -> float:
    cell = row.cells[column]
    numbers = [str(number + 1) for number in range(len(machines))]
    for spellings, text in (
        (machines, cell),
        ([spelling_key(name) for name in machines], spelling_key(cell)),
        (numbers, cell),
    ):
        if text in spellings:
            return spellings.index(text) + 1
    return cells.reject(
        row, column, f"is not a machine of the job list; use {listing([*map(quoted, machines)], 'or')}"
    )
