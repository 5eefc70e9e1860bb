"""Bringing a table of times for several machines to one row per job."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from msched.files.cells.dialects import ALIGNED, SPACES
from msched.files.cells.sheets import Row, Sheet
from msched.files.notes import Notes
from msched.files.options import ANSWERS, Question, ReadOptions
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.limits import MAX_MACHINES, check_size
from msched.model.text import listing, quoted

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
    indices = [[str(k + first) for k in range(min(machines, width))] for first in (0, 1)]
    paired = width == 2 * machines and all(row.cells[::2] in indices for row in numeric[1 : 1 + jobs])
    if paired:
        rows = [Row(row.number, row.filled) for row in numeric[1 : 1 + jobs]]
    captioned = "number of jobs" in " ".join(sheet.rows[0].filled).lower()
    if not captioned and (len(numeric) != 1 + len(rows) or (width == len(numeric[0].filled) and not paired)):
        return None
    if not (paired or width in (jobs, machines)) or len(rows) != (jobs if paired else height) or not rows:
        return None
    if any(len(row.cells) != width for row in rows):
        return None

    notes = Notes().add(sheet.notes)
    notes.remark(f"Row {numeric[0].number} gives the size: {jobs} jobs and {machines} machines.")
    if len(numeric) > 1 + len(rows):
        notes.caution(f"The file goes on after row {rows[-1].number}. Only its first case was read.")
    if paired:
        pairs = [Row(row.number, row.cells[1::2]) for row in rows]
        return Table(None, pairs, list(range(2, width + 1, 2)), sheet.delimiter, notes)
    table = Table(None, rows, list(range(1, width + 1)), sheet.delimiter, notes)
    if jobs == machines and not captioned and not options.layout:
        raise Question(
            "The table is square, so its rows may be jobs or machines.", "layout", _ROWS_OR_COLUMNS
        )
    turned = options.layout != "jobs-as-rows" if jobs == machines else width == jobs
    return table.turn(first_column_is_header=False) if turned else table


def jobs_as_rows(table: Table, options: ReadOptions) -> Table:
    has_labels = table.value_share(0) < 0.5 or vocabulary.role_of(table.heading(0)) in ("machine", "step")
    if not (options.layout == "jobs-as-columns" if options.layout else _machines_are_rows(table, has_labels)):
        return table
    table.notes.remark("The table has a row per machine and a column per job.")
    turned = table.turn(first_column_is_header=has_labels)
    if table.header and turned.header:
        unit = vocabulary.unit_of(table.header[0])
        turned.header = ["Job", *(f"{name} ({unit})" if unit else name for name in turned.header[1:])]
    return turned


def _machines_are_rows(table: Table, has_labels: bool) -> bool:
    corner = vocabulary.role_of(table.heading(0))
    if corner in vocabulary.NAME_ROLES or (
        table.header and any(map(vocabulary.is_numbered_machine, table.header))
    ):
        return False
    if has_labels:
        return corner in ("machine", "step") or all(map(vocabulary.is_numbered_machine, table.cells(0)[:2]))
    shape = rows, columns = len(table.rows), len(table.columns)
    if table.header:
        return all(vocabulary.fold(cell).rstrip("0123456789 ") in ("j", "job") for cell in table.header)
    spaced = table.delimiter in (SPACES, ALIGNED)
    if (columns > MAX_MACHINES >= rows) or (spaced and shape in _TAILLARD_SHAPES):
        return True
    if columns > rows or (spaced and columns == rows > 1):
        text = f"The table has no labels, so its {rows} rows may be jobs or machines."
        raise Question(text, "layout", _ROWS_OR_COLUMNS)
    table.notes.remark("The table has no labels. Each row was read as a job, and each column as a machine.")
    return False


def has_row_per_step(table: Table, options: ReadOptions) -> bool:
    if options.layout:
        return options.layout == "steps"
    roles = [vocabulary.role_of(table.heading(column)) for column in table.columns]
    if not table.header:
        jobs = table.cells(0)
        return len(roles) == 3 and len(set(jobs)) < len(jobs) and max(map(table.value_share, (0, 1))) < 0.5
    has_time = "time" in roles or options.time_column is not None
    return (
        has_time and bool({"machine", "step"} & set(roles)) and bool(set(vocabulary.NAME_ROLES) & set(roles))
    )


def machine_order(routes: dict[str, list[str]], ordered: bool) -> list[str]:
    """The machines in an order that every job's route keeps, if they have one; else as they appear."""
    machines = list(dict.fromkeys(machine for route in routes.values() for machine in route))
    check_size(len(routes), len(machines))
    if not ordered:
        return machines
    sorter = TopologicalSorter[str]({machine: [] for machine in machines})
    for route in routes.values():
        for earlier, later in pairwise(route):
            sorter.add(later, earlier)
    try:
        return list(sorter.static_order())
    except CycleError as cycle:
        names = listing([quoted(name) for name in cycle.args[1][1:]])
        raise InputError(
            f"The jobs visit {names} in different orders. A flow shop needs one order for all jobs; "
            "sort each job's steps, or add a column 'step' with their numbers."
        ) from None


def step_number(cell: str) -> float:
    return float(cell) if cell.isascii() and cell.isdigit() and is_value(cell) else 0
