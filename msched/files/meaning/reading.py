"""A job list as it was understood, and its files as the page shows them."""

from dataclasses import dataclass
from typing import NamedTuple

from msched.files.columns.assignment import Columns
from msched.files.notes import Notes
from msched.files.options import USE_THE_SHOP
from msched.files.roles import IGNORE, ROLES
from msched.files.spelling import headers
from msched.model.orders import OrderList
from msched.model.text import quoted

_PREVIEW_ROWS, _PREVIEW_CHARACTERS, _MOST_SHOWN = 4, 60, 120
_OF_A_SHOP = ("setup", "wait", "release", "family", "machine", "work_centre", "weight", "priority")
_OF_NO_PROBLEM = ("rule", "start", "end", "early_weight", "late_weight")


@dataclass(frozen=True)
class Reading:
    orders: OrderList
    notes: Notes
    headings: dict[str, str]
    """The file's own header for a role, where it would be read the same way again."""


class ShownColumn(NamedTuple):
    key: str
    """How an option refers to it."""
    title: str
    role: str
    cells: list[str]


class Preview(NamedTuple):
    """A table's first rows, with the roles as far as they were found."""

    name: str
    use: str | None
    columns: list[ShownColumn]
    no_column: str
    """The key that declines a role in this table."""
    header: tuple[str, ...] | None
    machine_order: list[str]


def preview_of(name: str, use: str | None, columns: Columns) -> Preview:
    table = columns.table
    rows = table.rows[:_PREVIEW_ROWS]
    shown = [
        ShownColumn(
            columns.key(column),
            table.title(column),
            columns.roles.get(column, IGNORE) if use or columns.chosen else IGNORE,
            [row.cells[column][:_PREVIEW_CHARACTERS] for row in rows],
        )
        for column in table.columns[:_MOST_SHOWN]
    ]
    header = tuple(map(str, table.header)) if table.header and not table.turned else None
    return Preview(
        name, use, shown, columns.no_column, header, [*map(columns.key, columns.all("machine_time"))]
    )


def reusable_headings(columns: Columns, unit: str | None) -> dict[str, str]:
    headings = {}
    for column, role in columns.roles.items():
        heading, meant = columns.table.heading(column), columns.evidence[column].role
        is_same = meant in headers.NAME_ROLES if role == "name" else meant == role
        if is_same and headers.unit_of(heading) in (None, unit):
            headings[role] = heading
    return headings


def note_unused(columns: Columns, is_shop: bool) -> None:
    """Each filled column that nothing reads gets a note, and a caution if it looks like a rule."""
    table, notes = columns.table, columns.table.notes
    for column in table.columns:
        if columns.roles.get(column, IGNORE) != IGNORE or not any(table.cells(column)):
            continue
        title, evidence = quoted(table.title(column)), columns.evidence[column]
        role = evidence.role or headers.role_of(table.heading(column)) if not evidence.is_unknown else None
        if role == "predecessor":
            notes.caution(
                f"The column {title} names predecessors, a rule that we do not apply: no job waits for another."
            )
        elif role == "quantity":
            notes.caution(
                f"The column {title} looks like a rule, and was ignored: each time was read as the whole job's."
            )
        elif evidence.role in (*_OF_A_SHOP, *_OF_NO_PROBLEM) or role in ("release", "setup", "due"):
            pointer = f" {USE_THE_SHOP}" if evidence.role in _OF_A_SHOP and not is_shop else ""
            notes.caution(
                f"The column {title} looks like a rule that this plan does not apply. It was ignored.{pointer}"
            )
        elif evidence.holds_amounts and role not in headers.NAME_ROLES and columns.all("machine_time"):
            notes.caution(f"The column {title} holds numbers, but was not read as a machine. It was ignored.")
        elif role in ROLES and role not in ("part", "unit", "operation", "step"):
            notes.caution(f"The column {title} was ignored.")
        else:
            notes.remark(f"The column {title} was ignored for planning. It goes on the work lists.")
