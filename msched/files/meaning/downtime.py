"""Reading a list of downtime: machine, start, and end or duration."""

from collections.abc import Sequence

from msched.catalog.parameters import Intervals
from msched.files.cells.containers import open_sheet
from msched.files.cells.sheets import Row, RowLimit
from msched.files.columns.assignment import Columns
from msched.files.meaning.values import CellReader, Moment
from msched.files.options import ReadOptions
from msched.files.tables.finding import find_table
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.limits import MAX_PAIRS
from msched.model.text import listing, plain, quoted, tidy


def read_downtime(
    content: bytes, machines: Sequence[str], options: ReadOptions
) -> tuple[Intervals, list[str]]:
    """The rows, which keep their dates if they have any, and notes."""
    sheet = open_sheet(
        content, options, RowLimit(MAX_PAIRS), lambda roles: "start" in roles, wants_columns=True
    )
    table = find_table(sheet, ReadOptions(layout="jobs-as-rows", header=options.header), per_machine=False)
    return read_downtime_table(table, machines, options)


def read_downtime_table(
    table: Table, machines: Sequence[str], options: ReadOptions
) -> tuple[Intervals, list[str]]:
    if table.header is None and len(table.columns) == 3:
        table.header = ["Machine", "Start", "End"]
        table.notes.remark("The list has no header. Its columns were read as machine, start and end.")
    columns = Columns(table, ReadOptions())
    machine = next(iter(columns.free("machine") or columns.free("step", "label")), None)
    start, end = columns.by_header("start"), columns.by_header("end")
    length = columns.by_header("time") if end is None else None
    if not table.rows:
        return [], table.notes.texts
    if machine is None or start is None or (end is None and length is None):
        raise InputError("A downtime list needs columns headed 'machine', 'start', and 'end' or 'duration'.")
    columns.take("machine", machine)

    cells = CellReader(table, options, [column for column in (start, end, length) if column is not None])
    spans: Intervals = []
    for row in table.rows:
        number = _machine_number(cells, row, machine, machines)
        begins = cells.moment(row, start, is_start=True)
        ends = cells.moment(row, end) if end is not None else _end_of(cells, row, begins, length or 0)
        if end is not None and _runs_backward(begins, ends):
            cells.reject(row, end, "is before the start; swap them")
        elif begins.date and ends.date:
            spans.append([number, begins.date, ends.date])
            if begins.time == ends.time:
                table.notes.remark(
                    f"The downtime in row {row.number} lies wholly outside the shifts, so it stops no work."
                )
        else:
            spans.append([number, begins.time, ends.time])
    cells.finish()
    columns.note_unused()
    return spans, table.notes.texts


def _end_of(cells: CellReader, row: Row, begins: Moment, length: int) -> Moment:
    """A duration is working time."""
    end = plain(tidy(begins.time + cells.time(row, length)))
    if begins.date is None or cells.times is None or end == begins.time:
        return Moment(end, None)
    return Moment(end, cells.times.dates_of(begins.time, end)[1])


def _runs_backward(begins: Moment, ends: Moment) -> bool:
    if begins.date and ends.date:
        return ends.date < begins.date[: len(ends.date)]
    return ends.time < begins.time


def _machine_number(cells: CellReader, row: Row, column: int, machines: Sequence[str]) -> float:
    cell = row.cells[column]
    numbers = [str(number + 1) for number in range(len(machines))]
    for spellings, text in (
        (machines, cell),
        ([name.casefold() for name in machines], cell.casefold()),
        (numbers, cell),
    ):
        if text in spellings:
            return spellings.index(text) + 1
    return cells.reject(
        row, column, f"is not a machine of the job list; use {listing([*map(quoted, machines)], 'or')}"
    )
