"""Tables as the sheets of a workbook, with typed cells that programs can read."""

import io
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import xlsxwriter

from msched.reports.schedule_table import Records, headings_of


def sheets_bytes(sheets: Mapping[str, Records], widest: int = 60) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        formats = {
            "heading": book.add_format({"bold": True, "bottom": 1}),
            "moment": book.add_format({"num_format": "ddd yyyy-mm-dd hh:mm"}),
            "day": book.add_format({"num_format": "yyyy-mm-dd"}),
            "sentences": book.add_format({"text_wrap": True}),
        }
        for title, records in sheets.items():
            _write(book.add_worksheet(title), records, formats, widest)
    return content.getvalue()


def _write(sheet: Any, records: Records, formats: Mapping[str, Any], most_width: int) -> None:
    """`write_string` keeps a name from becoming a formula, a link or a number."""
    for column, heading in enumerate(headings_of(records)):
        sheet.write_string(0, column, heading, formats["heading"])
        widest = max(len(str(record[heading] or "")) for record in records[:200])
        wrapping = formats["sentences"] if widest > most_width else None
        sheet.set_column(column, column, min(max(widest, len(heading)) + 3, most_width), wrapping)
        for row, record in enumerate(records, 1):
            value = record[heading]
            if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would take this text for its own XML, unless it comes in pieces.
                sheet.write_rich_string(row, column, value[0], formats["heading"], value[1], value[2:])
            elif isinstance(value, str):
                sheet.write_string(row, column, value)
            elif isinstance(value, date):
                sheet.write_datetime(
                    row, column, value, formats["moment" if isinstance(value, datetime) else "day"]
                )
            elif value is not None:
                sheet.write_number(row, column, value)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
