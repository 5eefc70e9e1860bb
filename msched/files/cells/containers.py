"""Opening any supported file as sheets."""

from collections.abc import Callable

from msched.files.cells.decoding import decode
from msched.files.cells.dialects import split_text
from msched.files.cells.sheets import RowLimit, Sheet, unguard
from msched.files.cells.xlsx import is_workbook, read_workbook
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.model.limits import LimitError, check_file_size


def open_sheets(
    content: bytes,
    options: ReadOptions,
    limit: RowLimit,
    wants_columns: bool,
    is_expected: Callable[[str], bool] | None = None,
) -> dict[str, Sheet | LimitError]:
    """By name, which a file of text lacks. A workbook's sheet that is too long stands as its refusal."""
    check_file_size(len(content))
    if is_workbook(content):
        if not (sheets := read_workbook(content, limit, options.hidden == "take-in")):
            raise InputError("The workbook is empty. Add a row for each job, with its name and time.")
        return sheets
    text, notes = decode(content, options.encoding)
    sheet = split_text(text, options, limit, wants_columns, is_expected)
    if "'" in text or '="' in text:
        for row in sheet.rows:
            row.cells[:] = map(unguard, row.cells)
    for note in notes:
        sheet.notes.remark(note)
    return {"": sheet}
