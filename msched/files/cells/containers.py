"""Opening any supported file as one sheet."""

from collections.abc import Callable

from msched.files.cells.decoding import decode
from msched.files.cells.dialects import split_text
from msched.files.cells.sheets import RowLimit, Sheet, unguard
from msched.files.cells.xlsx import is_workbook, read_workbook
from msched.files.options import Question, ReadOptions
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.model.errors import InputError
from msched.model.limits import LimitError, check_file_size
from msched.model.text import listing, quoted


def open_sheet(
    content: bytes,
    options: ReadOptions,
    limit: RowLimit,
    fits: Callable[[set[str | None]], bool],
    wants_columns: bool,
) -> Sheet:
    """`fits` says whether a header with these roles belongs to the list that is wanted."""
    check_file_size(len(content))
    if is_workbook(content):
        return _choose_sheet(read_workbook(content, limit, options.hidden == "take-in"), options, fits)
    text, notes = decode(content, options.encoding)
    sheet = split_text(text, options, limit, wants_columns)
    if "'" in text or '="' in text:
        for row in sheet.rows:
            row.cells[:] = map(unguard, row.cells)
    for note in notes:
        sheet.notes.remark(note)
    return sheet


def _choose_sheet(
    sheets: dict[str, Sheet | LimitError], options: ReadOptions, fits: Callable[[set[str | None]], bool]
) -> Sheet:
    if not sheets:
        raise InputError("The workbook is empty. Add a row for each job, with its name and time.")
    if options.sheet is not None and options.sheet not in sheets:
        raise InputError(
            f"There is no sheet {quoted(options.sheet)}. Use {listing([*map(quoted, sheets)], 'or')}."
        )
    ranks = {name: _likeness(sheet, fits) for name, sheet in sheets.items()}
    likely = (
        [options.sheet] if options.sheet else [name for name in sheets if ranks[name] == max(ranks.values())]
    )
    if len(likely) > 1:
        question = f"The sheets {listing([*map(quoted, likely)])} could each hold the list."
        raise Question(question, "sheet", {name: name for name in likely})
    sheet = sheets[likely[0]]
    if isinstance(sheet, LimitError):
        raise sheet
    if others := [quoted(name) for name in sheets if name != sheet.name]:
        sheet.notes.remark(f"The sheet {quoted(sheet.name)} was read, and {listing(others)} ignored.")
    return sheet


def _likeness(sheet: Sheet | LimitError, fits: Callable[[set[str | None]], bool]) -> int:
    """2 for a fitting header with numbers under it, 1 for any numbers, 0 for text alone."""
    if isinstance(sheet, LimitError):
        return 2
    top = sheet.rows[:40]
    has_numbers = any(is_value(cell) or cell[:1].isdigit() for row in top for cell in row.cells[:60])
    if not has_numbers:
        return 0
    lines = [*(row.cells[:60] for row in top), [row.filled[0] for row in top]]
    return 2 if any(fits({vocabulary.role_of(cell) for cell in line if cell}) for line in lines) else 1
