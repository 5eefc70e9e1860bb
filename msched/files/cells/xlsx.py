"""From an xlsx workbook to rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from msched.files.cells.sheets import CLUTTER, RowLimit, Sheet, collect
from msched.files.spelling.amounts import Stored
from msched.model.errors import InputError
from msched.model.limits import MAX_UNPACKED_BYTES, LimitError

_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
_LAST_ROW = 1_048_576


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old xls or a password-protected workbook. Save it as xlsx or CSV.")
    return content.startswith(b"PK\x03\x04")


def read_workbook(content: bytes, limit: RowLimit) -> dict[str, Sheet | LimitError]:
    """The visible sheets that hold anything. One that is too long stands as its refusal."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise LimitError(
                    "The workbook unpacks to more than the limit of 100 MB. Save only the job list."
                )
            parts = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            too_long = {part for part in parts if _has_more_rows(archive, part, limit.rows + CLUTTER)}
            if parts and len(too_long) == len(parts):
                raise limit.refusal()
            sheets: dict[str, Sheet | LimitError] = {}
            for sheet in openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True
            ).worksheets:
                if sheet.sheet_state != "visible":
                    continue
                if getattr(sheet, "_worksheet_path", None) in too_long:
                    sheets[sheet.title] = limit.refusal()
                elif found := _read_sheet(sheet, limit):
                    sheets[sheet.title] = found
            return sheets
    except InputError:
        raise
    except Exception as error:  # A damaged archive can fail in zipfile, zlib, the XML parser or openpyxl.
        raise InputError("The file is not a readable xlsx workbook. Save it again as xlsx or CSV.") from error


def _read_sheet(sheet: Any, limit: RowLimit) -> Sheet | LimitError | None:
    try:
        rows = collect(_records(sheet), limit)
    except LimitError as refusal:
        return refusal
    return Sheet(rows, name=sheet.title) if rows else None


def _has_more_rows(archive: zipfile.ZipFile, part: str, most: int) -> bool:
    """Counts the rows with a value without parsing them, which is far quicker."""
    count = 0
    with archive.open(part) as stream:
        while count <= most and (chunk := stream.read(1 << 20)):
            count += sum(b"</v>" in row or b"</is>" in row for row in chunk.split(b"</row>")[1:])
    return count > most


def _records(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # Some programs write a wrong size.
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _LAST_ROW:
            raise ValueError("past the last row that a sheet can have")
        yield number, ["" if cell.value is None else _text(cell.value, cell.number_format) for cell in row]


def _text(value: Any, number_format: str | None) -> str:
    if isinstance(value, time):
        value = datetime.combine(_EXCEL_DAY_ZERO, value)
    if isinstance(value, datetime) and value < _EXCEL_DAY_ZERO + timedelta(days=59):
        value -= _EXCEL_DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        moment = value + timedelta(milliseconds=500)
        is_day = value.time() == time()
        return value.date().isoformat() if is_day else moment.isoformat(" ", "seconds")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    digits = len(number_format) if number_format and set(number_format) == {"0"} else 0
    return Stored(str(int(value)).zfill(digits) if value == int(value) else repr(value))
