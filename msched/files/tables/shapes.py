"""Bringing a table of times for several machines to one row per job."""

from dataclasses import replace

from msched.files.cells.dialects import ALIGNED, SPACES
from msched.files.cells.sheets import Row, Sheet
from msched.files.notes import Notes
from msched.files.options import ANSWERS, Question, ReadOptions
from msched.files.spelling import headers
from msched.files.spelling.words import fold
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.limits import MAX_MACHINES
from msched.model.text import counted

_TAILLARD_SHAPES = {(5, 20), (10, 20), (5, 50), (10, 50), (20, 50)}
_ROWS_OR_COLUMNS = {
    "jobs-as-rows": ANSWERS["layout"]["jobs-as-rows"],
    "jobs-as-columns": "A row per machine",
}


def _whole_number_rows(sheet: Sheet) -> list[Row]:
    return [row for row in sheet.rows if all(cell.isascii() and cell.isdigit() for cell in row.filled)]


def may_give_size(sheet: Sheet) -> bool:
    """Whether the first line of numbers could hold the job and machine counts."""
    numeric = _whole_number_rows(sheet)
    return len(numeric) > 1 and len(numeric[0].filled) in (2, 5) and max(map(len, numeric[0].filled[:2])) <= 9


def sized_matrix(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Taillard's layouts, in which a line with the job and machine counts comes first."""
    if not may_give_size(sheet):
        return None
    numeric = _whole_number_rows(sheet)
    jobs, machines = map(int, numeric[0].filled[:2])
    width = len(numeric[1].filled)
    height = machines if width == jobs else jobs
    rows = [Row(row.number, row.filled) for row in numeric[1 : 1 + height]]
    captioned = "number of jobs" in " ".join(sheet.rows[0].filled).lower()
    if not captioned and (len(numeric) != 1 + len(rows) or width == len(numeric[0].filled)):
        return None
    if width not in (jobs, machines) or len(rows) != height or not rows:
        return None
    if any(len(row.cells) != width for row in rows):
        return None

    notes = Notes().add(sheet.notes)
    notes.remark(f"Row {numeric[0].number} gives the size: {jobs} jobs and {machines} machines.")
    if len(numeric) > 1 + len(rows):
        notes.caution(f"The file goes on after row {rows[-1].number}. Only its first case was read.")
    table = Table(None, rows, list(range(1, width + 1)), sheet.delimiter, notes)
    if jobs == machines and not captioned and not options.layout:
        raise Question(
            "The table is square, so its rows may be jobs or machines.", "layout", _ROWS_OR_COLUMNS
        )
    turned = options.layout != "jobs-as-rows" if jobs == machines else width == jobs
    return table.turn(first_column_is_header=False) if turned else table


def jobs_as_rows(table: Table, options: ReadOptions) -> Table:
    has_labels = table.value_share(0) < 0.5 or headers.role_of(table.heading(0)) in ("machine", "step")
    if not (options.layout == "jobs-as-columns" if options.layout else _machines_are_rows(table, has_labels)):
        return table
    table.notes.remark("The table has a row per machine and a column per job.")
    turned = table.turn(first_column_is_header=has_labels)
    if table.header and turned.header:
        unit = headers.unit_of(table.header[0])
        turned.header = ["Job", *(f"{name} ({unit})" if unit else name for name in turned.header[1:])]
    return turned


def _machines_are_rows(table: Table, has_labels: bool) -> bool:
    corner = headers.role_of(table.heading(0))
    roles = {headers.role_of(heading) for heading in (table.header or [])[1:] if len(heading) > 1}
    if corner in headers.NAME_ROLES or any(map(headers.is_numbered_machine, table.header or [])):
        return False
    if roles & {
        *headers.TIME_ROLES,
        "measure",
        "work_centre",
        "start",
    }:  # A list that begins with the machine.
        return False
    if any(
        headers.meanings_of(heading)[:1] == [headers.Meaning("job")]
        for heading in (table.header or [])[1:]
        if len(heading) > 1
    ):
        return False
    if has_labels:
        return corner in ("machine", "step") or all(map(headers.is_numbered_machine, table.cells(0)[:2]))
    shape = rows, columns = len(table.rows), len(table.columns)
    if table.header:
        return all(fold(cell).rstrip("0123456789 ") in ("j", "job") for cell in table.header)
    spaced = table.delimiter in (SPACES, ALIGNED)
    if spaced and (short := next((row for row in table.rows if not all(row.cells)), None)):
        raise InputError(
            f"Row {short.number} has {counted(len(short.filled), 'number')} and others have {columns}, so it is "
            "not clear which is missing. Write 0 or - for a machine without a time."
        )
    if (columns > MAX_MACHINES >= rows) or (spaced and shape in _TAILLARD_SHAPES):
        return True
    if columns > rows or (spaced and columns == rows > 1):
        text = f"The table has no labels, so its {rows} rows may be jobs or machines."
        raise Question(text, "layout", _ROWS_OR_COLUMNS)
    table.notes.remark("The table has no labels. Each row was read as a job, and each column as a machine.")
    return False


def without_steps(table: Table) -> Table:
    """A standard file's rows as the machines that a job may choose from."""
    assert table.header is not None
    rows = [Row(row.number, [row.cells[0], *row.cells[2:]]) for row in table.rows]
    return replace(
        table,
        header=[table.header[0], *table.header[2:]],
        rows=rows,
        column_numbers=table.column_numbers[:-1],
    )
