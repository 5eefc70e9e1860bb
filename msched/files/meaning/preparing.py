"""What is settled for a whole table before its cells are read."""

import re
from datetime import date, datetime

from msched.catalog.list_columns import ListColumns
from msched.files.columns.assignment import Columns
from msched.files.meaning.missing_dates import clear_missing_dates
from msched.files.meaning.values import CellReader
from msched.files.options import Question, ReadOptions
from msched.files.roles import IGNORE, TIMES
from msched.files.spelling import headers
from msched.files.spelling.amounts import is_value, parse
from msched.files.spelling.dates import date_orders, date_readings, excel_days, is_no_date
from msched.files.tables.clutter import drop_clutter
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.text import quoted

_SPANS = (*TIMES, "setup", "wait")


def require_rows(table: Table) -> None:
    if not table.rows:
        raise InputError("The job list is empty. Add a row for each job.")


def prepare(columns: Columns, shape: ListColumns, options: ReadOptions) -> None:
    table = columns.table
    if table.known_roles is None:
        drop_clutter(
            table, columns.one("name"), columns.all(*TIMES) or columns.all("quantity") or list(columns.roles)
        )
        _drop_rows_with_nothing_to_read(columns)
        require_rows(table)
        _refuse_split_numbers(columns)
        _attach_units(columns)
    for column in columns.all("due", "release"):
        if (
            columns.roles[column] not in shape.required
        ):  # Otherwise each such cell is refused as it is written.
            clear_missing_dates(table, column)
    if options.calendar is None and "due" not in shape.required and not shape.uses("steps"):
        _drop_dates(columns)


def _drop_rows_with_nothing_to_read(columns: Columns) -> None:
    """Such as those of a form whose line numbers run on past its last job."""
    table, read = columns.table, [column for column, role in columns.roles.items() if role != IGNORE]
    if columns.one("name") is None:
        return
    empty = [row for row in table.rows if not any(row.cells[column] for column in read)]
    for row in empty:
        table.notes.remark(f"{table.row_label(row)} ({quoted(row.filled[0])}) holds no job and was skipped.")
    if empty:
        table.rows = [row for row in table.rows if any(row.cells[column] for column in read)]


def _refuse_split_numbers(columns: Columns) -> None:
    """An unquoted 1,5 in a comma-separated file spills into a column that has no header."""
    table, times = columns.table, columns.all(*TIMES)
    if table.delimiter != "," or not table.header or table.header[-1] or table.turned or not times:
        return
    if columns.evidence[-1].is_counter:
        return
    for row in table.rows:
        following = row.cells[min(times[0] + 1, len(row.cells) - 1)]
        if row.cells[-1] and row.cells[times[0]].isdigit() and following.isdigit():
            raise InputError(
                f"Row {row.number} has more cells than the header, so a comma may have split a number. "
                "Use decimal points, put such numbers in quotes, or give the last column a header."
            )


def _attach_units(columns: Columns) -> None:
    """A single column of units is for every time, and each of several for the time on its left."""
    table, units = columns.table, columns.all("unit")
    for unit in units:
        spans = [c for c in columns.all(*_SPANS) if len(units) == 1 or c == unit - 1]
        for column in [c for c in spans if not headers.unit_of(table.heading(c))]:
            for row in table.rows:
                cell = row.cells[column]
                if row.cells[unit] and re.fullmatch(r"[0-9., ]+", cell):
                    row.cells[column] = type(cell)(f"{cell} {row.cells[unit]}")


def _drop_dates(columns: Columns) -> None:
    """Where due dates are only reported, a list with dates is still usable without them."""
    column = columns.one("due")
    if column is not None and any(
        not is_value(cell) and date_readings(cell) for cell in columns.table.cells(column)
    ):
        del columns.roles[column]
        columns.table.notes.caution(
            "The due dates are calendar dates. Set a calendar to see which jobs are late."
        )


def dates_in(columns: Columns, options: ReadOptions) -> set[date]:
    dated = [c for c in columns.all("due", "release") if not headers.unit_of(columns.table.heading(c))]
    cells = {cell for column in dated for cell in columns.table.cells(column)}
    order = options.date_order or min(date_orders(cells), default="day-first")
    cells = {cell for cell in cells if not is_no_date(cell)}
    if days := excel_days(cells):
        return set(days)
    cells = {cell for cell in cells if not parse(cell) or len(cell) == len("20270104")}
    found = (
        readings.get(order) or next(iter(readings.values()))
        for cell in cells
        if (readings := date_readings(cell))
    )
    return {
        value.date() if isinstance(value, datetime) else value for value in found if 1950 < value.year < 2200
    }


def settle_plain_unit(columns: Columns, cells: CellReader, options: ReadOptions) -> str | None:
    """A number with no unit is in that of the times. Beside a rate or seconds a piece, that says too little."""
    times = columns.all(*TIMES)
    roles = {columns.evidence[column].role for column in times}
    if "rate" in roles or ("piece_time" in roles and cells.plain_unit == "s"):
        bare = [
            c
            for c in columns.all("setup", "wait")
            if not cells.names_a_unit(c) and not columns.evidence[c].is_empty
        ]
        if bare and options.unit is None:
            raise Question(f"{columns.titles(bare[:1])} has no unit. Which is it in?", "unit")
        cells.plain_unit = None
    return cells.plain_unit


def refuse_a_lone_unit(main: Columns, cells: CellReader, spans: list[int]) -> None:
    """For a list whose times have none."""
    for column in spans:
        if cells.names_a_unit(column):
            titles = quoted(cells.table.title(column)), main.titles(main.all(*TIMES)[:1])
            raise Question("{} has a unit and {} has none. Which is it in?".format(*titles), "unit")
