"""Emptying the cells in which a database has written a date that stands for none."""

from msched.files.spelling.dates import date_orders, is_no_date
from msched.files.tables.table import Table
from msched.model.text import listing, quoted


def clear_missing_dates(table: Table, column: int) -> set[int]:
    """Gives the numbers of the rows that had one."""
    missing = {cell for cell in set(table.cells(column)) if is_no_date(cell)}
    rows = [row for row in table.rows if row.cells[column] in missing]
    if rows:
        texts = listing([*map(quoted, dict.fromkeys(row.cells[column] for row in rows))], "or", most=3)
        table.notes.caution(
            f"{quoted(table.title(column))} has {texts} in {table.place_of(rows)}. That is how databases say "
            "'no date', and it was read so."
        )
    table.date_orders |= date_orders(missing)
    for row in rows:
        row.cells[column] = ""
    return {row.number for row in rows}
