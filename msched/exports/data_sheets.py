"""Tables as the sheets of a workbook, with typed cells that programs can read."""

import io
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import xlsxwriter

from msched.exports.text_fit import line_count
from msched.reports.schedule_table import Records, headings_of

_LINE_HEIGHT, _TALLEST_ROW = 15, 409


def sheets_bytes(sheets: Mapping[str, Records], widest: int = 60) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for title, records in sheets.items():
            add_data_sheet(book, title, records, widest)
    return content.getvalue()


def add_data_sheet(book: Any, title: str, records: Records, widest: int = 60) -> Any:
    sheet = book.add_worksheet(title)
    moment_look = book.add_format({"num_format": "ddd yyyy-mm-dd hh:mm", "align": "left"})
    day_look = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
    line_counts: dict[int, int] = {}
    for column, heading in enumerate(headings_of(records)):
        values = [record[heading] for record in records]
        width = max([len(heading), *(len(str(value or "")) for value in values[:200])]) + 3
        wraps = width > widest
        style: dict[str, Any] = {"text_wrap": wraps}
        if any(isinstance(value, int | float) for value in values):
            style |= {"align": "right", "indent": 1}
        look = book.add_format(style | {"valign": "top"})
        sheet.set_column(column, column, min(width, widest), look)
        write_text(sheet, 0, column, heading, book.add_format(style | {"bold": True, "bottom": 1}))
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                write_text(sheet, row, column, value, look)
                if wraps:
                    line_counts[row] = max(line_count(value, widest), line_counts.get(row, 1))
            elif isinstance(value, date):
                sheet.write_datetime(
                    row, column, value, moment_look if isinstance(value, datetime) else day_look
                )
            elif value is not None:
                sheet.write_number(row, column, value)
    for row, lines in line_counts.items():  # Not every program fits a row to its text on opening.
        sheet.set_row(row, min(lines * _LINE_HEIGHT, _TALLEST_ROW))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_margins(left=0.45, right=0.45)
    sheet.set_header("&L&A")
    sheet.fit_to_pages(1, 0)
    return sheet


def write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    """`write_string` keeps a name from becoming a formula, a link or a number."""
    if not text:
        sheet.write_blank(row, column, None, look)
    elif text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this text for its own XML, unless it comes in pieces.
        sheet.write_rich_string(row, column, text[0], look, text[1], look, text[2:], look)
    else:
        sheet.write_string(row, column, text, look)
