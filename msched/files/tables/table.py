"""A table, which remembers where its cells were in the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import filterfalse, islice

from msched.files.cells.sheets import Row
from msched.files.notes import Notes
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.model.text import listing, quoted


@dataclass
class Table:
    """Rows of equal width. `column_numbers` and each row's number say where the cells were in the file."""

    header: list[str] | None
    rows: list[Row]
    column_numbers: list[int]
    delimiter: str | None
    notes: Notes = field(default_factory=Notes)
    header_number: int = 0
    turned: bool = False
    known_roles: list[str | None] | None = None
    """Set for a table typed into the dashboard, which has no clutter and needs no recognising."""
    name: str = ""
    """Its sheet or file, where a list has several."""
    date_orders: set[str] = field(default_factory=set)
    """What cells that have been emptied showed of the order of day and month."""

    @property
    def columns(self) -> range:
        return range(len(self.column_numbers))

    def heading(self, column: int) -> str:
        return self.header[column] if self.header else ""

    def title(self, column: int) -> str:
        return self.heading(column) or f"{'Row' if self.turned else 'Column'} {self.column_numbers[column]}"

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def value_share(self, column: int) -> float:
        """How many of the column's first filled cells are numbers or durations."""
        filled = list(islice(filterfalse(vocabulary.is_blank, (row.cells[column] for row in self.rows)), 200))
        return sum(map(is_value, filled)) / max(len(filled), 1)

    def row_label(self, row: Row) -> str:
        return f"{'Column' if self.turned else 'Row'} {row.number}"

    def place_of(self, rows: Sequence[Row]) -> str:
        """Such as "rows 4 and 5 of 'Orders'"."""
        numbers = [str(number) for number in sorted({row.number for row in rows})]
        noun = ("column" if self.turned else "row") + "s" * (len(numbers) > 1)
        return f"{noun} {listing(numbers)}" + (f" of {quoted(self.name)}" if self.name else "")

    def where(self, row: Row, column: int) -> str:
        place = (
            (self.column_numbers[column], row.number)
            if self.turned
            else (row.number, self.column_numbers[column])
        )
        heading = f" ({quoted(self.heading(column))})" if self.heading(column) else ""
        return (
            (f"{quoted(self.name)}, row" if self.name else "Row") + " {}, column {}".format(*place) + heading
        )

    def turn(self, first_column_is_header: bool) -> "Table":
        lines = [Row(self.header_number, self.header), *self.rows] if self.header else self.rows
        rows = [
            Row(number, [line.cells[c] for line in lines]) for c, number in enumerate(self.column_numbers)
        ]
        header = rows.pop(0).cells if first_column_is_header else None
        return Table(header, rows, [line.number for line in lines], self.delimiter, self.notes, turned=True)
