"""A job list as it was understood."""

from dataclasses import dataclass

from msched.files.cells.sheets import Row
from msched.files.columns.assignment import Columns
from msched.files.meaning.values import CellReader
from msched.files.notes import Notes
from msched.files.spelling import vocabulary
from msched.files.tables.table import Table
from msched.model.orders import Order, OrderList
from msched.model.text import quoted


@dataclass(frozen=True)
class Reading:
    orders: OrderList
    notes: Notes
    columns: dict[str, str]
    """The title of each column of the file, by the key that options use for it."""
    used: dict[str, str]
    """The key of the column read for each purpose."""
    headings: dict[str, str]
    """The file's own header for each purpose, where it would be read the same way again."""


def job_names(table: Table, cells: CellReader, column: int | None) -> list[str]:
    if column is None:
        table.notes.remark("The list has no names, so the jobs are called J1, J2 and so on.")
        return [f"J{number}" for number in range(1, len(table.rows) + 1)]
    first_rows: dict[str, Row] = {}
    names = []
    for row in table.rows:
        name = str(row.cells[column]) or table.row_label(row)
        if not row.cells[column]:
            table.notes.remark(f"{name} has no name, so the job is called {quoted(name)}.")
        if (first := first_rows.setdefault(name, row)) is not row:
            cells.reject(
                row,
                column,
                f"is repeated from {table.row_label(first).lower()}; give each job its own name",
            )
        names.append(name)
    return names


def reading_of(
    table: Table,
    columns: Columns,
    cells: CellReader,
    orders: list[Order],
    machines: list[str],
    rows: list[Row],
) -> Reading:
    """`rows` holds each order's first row. Raises if any cell was bad."""
    cells.finish()
    if unused := {column: table.title(column) for column in columns.note_unused()}:
        orders = [
            order._replace(info=tuple((title, row.cells[c]) for c, title in unused.items()))
            for order, row in zip(orders, rows, strict=True)
        ]
    if "weight" in columns.used:
        title = quoted(table.title(columns.used["weight"]))
        table.notes.caution(f"{title} is the weight: a higher number counts more, and an empty cell is 1.")
    headings = {
        purpose: table.heading(column)
        for purpose, column in columns.used.items()
        if columns.roles[column] in (purpose, *vocabulary.NAME_ROLES)
        and vocabulary.unit_of(table.heading(column)) in (None, cells.unit)
    }
    titles = {columns.key(column): table.title(column) for column in table.columns}
    used = {purpose: columns.key(column) for purpose, column in columns.used.items()}
    return Reading(OrderList(tuple(orders), tuple(machines), cells.unit), table.notes, titles, used, headings)
