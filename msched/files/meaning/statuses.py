"""Leaving out the rows that are finished or cancelled."""

from collections import Counter, defaultdict

from msched.files.cells.sheets import Row
from msched.files.columns.assignment import Columns
from msched.files.spelling import vocabulary
from msched.model.errors import InputError
from msched.model.text import counted, listing, quoted

_MOST_NAMED = 30
_OF_THE_WHOLE_JOB = (
    "due", "release", "weight", "priority", "early_weight", "late_weight", "family", "part", "quantity",
)  # fmt: skip


def open_rows(columns: Columns, named_rows: list[tuple[str, Row]]) -> list[tuple[str, Row]]:
    column, table = columns.one("status"), columns.table
    if columns.closed is not None:
        kept = [(name, row) for name, row in named_rows if row.number not in columns.closed]
        return _with_cells_of_the_job(columns, kept, named_rows)
    if column is None:
        return named_rows
    is_over = {
        status: any(vocabulary.says(status, kind) for kind in ("finished", "cancelled"))
        or (vocabulary.says(status, "yes") and columns.evidence[column].says_whether_done)
        for status in set(table.cells(column))
    }
    firsts = dict(reversed(named_rows))
    # A status that stands on each job's first row and nowhere else is the whole job's.
    is_per_job = all(bool(row.cells[column]) == (row is firsts[name]) for name, row in named_rows)
    kept, left_out = [], defaultdict(list)
    for name, row in named_rows:
        if is_over[(firsts[name] if is_per_job else row).cells[column]]:
            left_out[name].append(row)
        else:
            kept.append((name, row))
    if left_out and not kept:
        raise InputError(
            f"By {quoted(table.title(column))}, every row is finished or cancelled. Nothing is left to plan."
        )
    remaining = Counter(name for name, _ in kept)
    if left_out:
        names = [
            f"{counted(len(rows), 'step')} of {quoted(name)}" if remaining[name] else quoted(name)
            for name, rows in left_out.items()
        ]
        table.notes.caution(f"Left out as finished or cancelled: {listing(names, most=_MOST_NAMED)}.")
    return _with_cells_of_the_job(columns, kept, named_rows)


def _with_cells_of_the_job(
    columns: Columns, kept: list[tuple[str, Row]], named_rows: list[tuple[str, Row]]
) -> list[tuple[str, Row]]:
    """A due date often stands on a job's first row alone, and that step is the first to be finished."""
    if len(kept) == len(named_rows) or not columns.has_steps or columns.has_steps_across:
        return kept
    firsts = dict(reversed(kept))
    for column in columns.all(*_OF_THE_WHOLE_JOB):
        filled = {name for name, row in kept if row.cells[column]}
        for name, row in named_rows:
            if name in firsts and name not in filled and row.cells[column]:
                firsts[name].cells[column] = row.cells[column]
                filled.add(name)
    return kept
