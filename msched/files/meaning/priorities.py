"""A column of priorities as weights."""

import re

from msched.files.cells.sheets import Row
from msched.files.meaning.joined_plan import JoinedPlan
from msched.files.meaning.values import CellReader
from msched.files.options import Question, ReadOptions
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.model.text import exact, listing, plain, quoted

_LETTERS = {"A": 2, "B": 1, "C": 0.5, "D": 0.25, "E": 0.125}
_RANKED = re.compile(r"[Pp]\d")
RUSH = 4


def priority_weights(
    cells: CellReader, column: int, options: ReadOptions, plan: JoinedPlan
) -> dict[str, float]:
    """By the text of each filled cell. An empty one keeps the weight 1, which is that of "normal"."""
    table, title = cells.table, quoted(cells.table.title(column))
    rows = {
        row.cells[column]: row for row in reversed(table.rows) if not vocabulary.is_blank(row.cells[column])
    }
    in_the_plan = {text: weight for text in rows if (weight := plan.weight_of(text)) is not None}
    if len(in_the_plan) == len(rows):
        weights = in_the_plan
    elif all(map(_RANKED.fullmatch, rows)):
        weights = _reversed({text: float(text[1]) for text in rows})
    elif sum(map(is_value, rows)) * 2 > len(rows):
        weights = {text: cells.number(row, column) for text, row in rows.items()}
        if len(set(weights.values())) > 1 and options.urgent is None:
            raise Question(f"{title} holds numbers. Which end is the urgent one?", "urgent")
        if options.urgent != "lowest":
            table.notes.caution(
                f"{title} is the weight: a higher number is more urgent, and an empty cell is 1."
            )
            return weights
        weights = _reversed(weights)
    else:
        weights = {text: _weight_of_word(cells, row, column) for text, row in rows.items()}
    ranked = sorted(weights.items(), key=lambda entry: -entry[1])
    if ranked:
        table.notes.caution(
            f"{title} became weights: {listing([f'{quoted(t)} is {exact(w)}' for t, w in ranked])}."
        )
    return weights


def _reversed(ranks: dict[str, float]) -> dict[str, float]:
    """The last rank weighs 1, and each before it one more."""
    last = max(ranks.values(), default=0)
    return {text: plain(last - rank + 1) for text, rank in ranks.items()}


def _weight_of_word(cells: CellReader, row: Row, column: int) -> float:
    text = row.cells[column]
    return weight_of_word(text) or cells.reject(
        row, column, "is no priority; write urgent, high, normal or low, or A, B or C"
    )


def weight_of_word(text: str) -> float | None:
    if weight := vocabulary.priority_named(text) or _LETTERS.get(text.upper()):
        return plain(weight)
    return RUSH if vocabulary.says(text, "yes") else 1 if vocabulary.says(text, "no") else None
