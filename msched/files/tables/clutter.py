"""Rows of a table that are not jobs: totals, summaries, counts and footers."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from msched.files.cells.sheets import Row
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value, rough_values
from msched.files.tables.table import Table
from msched.model.text import quoted


def drop_clutter(table: Table, name: int | None, times: Sequence[int]) -> None:
    _drop_totals_and_footers(table, name, times)
    for edge in (-1, 0):
        if len(table.rows) > 2 and _counts_the_others(table, table.rows[edge], name):
            row = table.rows.pop(edge)
            table.notes.caution(
                f"{table.row_label(row)} ({quoted(row.filled[0])}) counts the jobs and was skipped."
            )


def _counts_the_others(table: Table, row: Row, name: int | None) -> bool:
    """As "Count, 12", "12 jobs" or a lone 12 do. A job may be called N."""
    words = re.findall(r"[^\W\d]+|\S*\d\S*", " ".join(row.filled[:4]))
    numbers, label = [word for word in words if word.isdigit()], " ".join(w for w in words if not w.isdigit())
    if len(row.filled) > 2 or len(numbers) != 1:
        return False
    others = [other for other in table.rows if other is not row]
    counts = {len(others), len({other.cells[name] for other in others}) if name is not None else 0}
    if numbers[0] not in map(str, counts):
        return False
    if not label:
        return len(table.columns) > 1 and name is not None and not is_value(others[0].cells[name])
    return vocabulary.says(label, "count") and (len(label) > 1 or len(row.filled) == 1)


def _drop_totals_and_footers(table: Table, name: int | None, times: Sequence[int]) -> None:
    kept: list[Row] = []
    past_end = False
    last_with_time = max(
        (i for i, row in enumerate(table.rows) if any(row.cells[c] for c in times)), default=-1
    )
    # Some programs leave an empty row after every row, which then sets none apart.
    is_spaced = len(table.rows) > 2 and all(b.number - a.number > 1 for a, b in pairwise(table.rows))
    spacing = 2 if is_spaced else 1
    for index, row in enumerate(table.rows):
        trailing = index >= last_with_time
        timeless = not any(row.cells[column] for column in times)
        set_apart = past_end or (bool(kept) and row.number > table.rows[index - 1].number + spacing)
        label = row.filled[0]
        if _is_total(row, kept, name, times[0], trailing):
            reason, past_end = "a total", True
        elif (past_end or trailing) and _is_summary(row, kept, times[0], past_end):
            reason, past_end = "a summary", True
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


def _is_summary(row: Row, above: list[Row], time: int, follows_a_total: bool) -> bool:
    """A job may be called Mean, so without a total above it, its value has to be the mean as well."""
    is_labelled = vocabulary.says(row.filled[0], "summary")
    if follows_a_total or not is_labelled:
        return is_labelled
    own = rough_values(row.cells[time])
    others = [values[0] for other in above if (values := rough_values(other.cells[time]))]
    return bool(own and others) and abs(own[0] * len(others) - sum(others)) <= 0.02 * sum(others)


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
