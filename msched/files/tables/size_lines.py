"""Lines above or below a block of numbers that give its size."""

import re
from collections import Counter
from dataclasses import replace

from msched.files.cells.sheets import Row, Sheet
from msched.files.notes import Notes
from msched.files.options import NONE, Question, ReadOptions
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.files.tables.finding import has_data
from msched.model.text import quoted

_MOST_SIZE_LINES = 4
_FEWEST_COUNTED = 3


def without_size_lines(sheet: Sheet, options: ReadOptions, per_machine: bool) -> tuple[Sheet, ReadOptions]:
    """The options gain the layout, where the size tells it."""
    block = _main_block(sheet.rows)
    if not block:
        return sheet, options
    height, width = len(block), max(len(row.cells) for row in block)
    outside = [r for r in sheet.rows if not block[0].number <= r.number <= block[-1].number and has_data(r)]
    lines = [row for row in outside[:_MOST_SIZE_LINES] if _gives_size(_counts(row), height, width)]
    is_bare = all(is_value(cell) for cell in block[0].filled) and not _has_header(sheet.rows, block)
    if not lines and is_bare and _may_count_the_rest(block, per_machine):
        if options.header is None:
            text = f"Row {block[0].number} ({quoted(' '.join(block[0].filled))}) may give the list's size, or be a job."
            raise Question(text, "header", {"first-row": "It gives the size", NONE: "It is a job"})
        if options.header != NONE:
            lines, height, options = block[:1], height - 1, replace(options, header=None)
    if not lines:
        return sheet, options

    notes = Notes().add(sheet.notes)
    for row in lines:
        notes.caution(
            f"Row {row.number} ({quoted(' '.join(row.filled))}) gives the list's size, and is no job."
        )
    counts = [count for row in lines for count in _counts(row)]
    if per_machine and is_bare and height != width and not options.layout and height in counts[:2]:
        options = replace(options, layout="jobs-as-rows" if counts[0] == height else "jobs-as-columns")
    # Below the block, a size line may have a caption.
    last = (
        block[-1].number
        if lines[-1].number > block[-1].number and outside == lines
        else sheet.rows[-1].number
    )
    rows = [row for row in sheet.rows if row not in lines and row.number <= last]
    return replace(sheet, rows=rows, notes=notes), options


def _main_block(rows: list[Row]) -> list[Row]:
    """The longest run of rows with data, less those at its ends that are not of the usual width."""
    runs: list[list[Row]] = [[]]
    for row in rows:
        if has_data(row):
            runs[-1].append(row)
        elif runs[-1]:
            runs.append([])
    run = max(runs, key=lambda rows: sum(len(row.cells) for row in rows))
    widths = Counter(len(row.cells) for row in run)
    usual = max(widths, key=lambda width: widths[width] * width, default=0)
    places = [place for place, row in enumerate(run) if len(row.cells) == usual]
    return run[places[0] : places[-1] + 1] if places else []


def _counts(row: Row) -> list[int]:
    """The whole numbers of a line that has nothing else, but for a label such as "jobs:"."""
    text = " ".join(row.filled[:8])
    labels = filter(str.strip, re.split(r"[0-9:=,;]+", text))
    if re.search(r"[0-9][.,][0-9]", text) or not all(vocabulary.says(label, "count") for label in labels):
        return []
    return [int(number) for number in re.findall(r"[0-9]{1,18}", text)]


def _gives_size(counts: list[int], height: int, width: int) -> bool:
    if len(counts) == 1:
        return counts[0] == height or (counts[0] == width and width > 1)
    return len(counts) > 1 and (set(counts[:2]) == {height, width} or counts[:2] == [height, width - 1])


def _has_header(rows: list[Row], block: list[Row]) -> bool:
    return any(len(row.filled) >= len(block[0].filled) for row in rows if row.number < block[0].number)


def _may_count_the_rest(block: list[Row], per_machine: bool) -> bool:
    rest, width = len(block) - 1, len(block[0].filled)
    is_size = _counts(block[0]) == ([rest] if width == 1 else [rest, width] if per_machine else None)
    return is_size and rest >= _FEWEST_COUNTED
