"""Rows under a table that are not jobs: totals, summaries and footers."""

from collections.abc import Sequence
from itertools import accumulate

from msched.files.cells.sheets import Row
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value, rough_values
from msched.files.tables.table import Table
from msched.model.text import quoted


def drop_clutter(table: Table, name: int | None, times: Sequence[int]) -> None:
    kept: list[Row] = []
    past_end = False
    last_with_time = max(
        (i for i, row in enumerate(table.rows) if any(row.cells[c] for c in times)), default=-1
    )
    for index, row in enumerate(table.rows):
        trailing = index >= last_with_time
        timeless = not any(row.cells[column] for column in times)
        set_apart = past_end or (bool(kept) and row.number > table.rows[index - 1].number + 1)
        label = row.filled[0]
        if _is_total(row, kept, name, times[0], trailing):
            reason, past_end = "a total", True
        elif past_end and vocabulary.is_summary(label):
            reason = "a summary"
        elif (
            len(row.filled) == 1
            and not is_value(label)
            and trailing
            and (timeless or past_end)
            and (set_apart and _reads_as_remark(label))
        ):
            reason, past_end = "a footer", True
        else:
            kept.append(row)
            past_end = False
            continue
        table.notes.remark(f"{table.row_label(row)} ({quoted(label)}) is {reason} and was skipped.")
    table.rows = kept


def _reads_as_remark(text: str) -> bool:
    """A lone short word may be a job whose time is missing, and is reported as such."""
    return (
        len(text.split()) > 2 or ":" in text or text[0] in "*#(" or text[-1] in ".)" or "end" in text.lower()
    )


def _is_total(row: Row, above: list[Row], name: int | None, time: int, trailing: bool) -> bool:
    """A job may be called Total, so the row's value has to look like a sum as well."""
    label = row.filled[0]
    unnamed = name is not None and not row.cells[name]
    if not above or not (vocabulary.mentions_total(label) or (unnamed and trailing)):
        return False
    own = rough_values(row.cells[time])
    if not own:
        return vocabulary.is_total(label) or (trailing and vocabulary.mentions_total(label))
    others = [values for other in above[::-1] if (values := rough_values(other.cells[time]))]
    if vocabulary.is_total(label) and trailing:
        return max(own) >= max(map(min, others), default=0)
    # A subtotal adds up the last few rows; an unlabelled total, all of several.
    first = 0 if vocabulary.is_total(label) else max(len(others) - 1, 1)
    sums = [total for pick in (min, max) for total in list(accumulate(map(pick, others)))[first:]]
    return any(abs(value - total) <= 0.002 * total for value in own for total in sums)
