"""The workbook's sheets for the operators, cut into pages that fit both A4 and Letter."""

import functools
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from msched.exports.data_sheets import write_text
from msched.exports.text_fit import line_count
from msched.exports.work_list_layout import DETAILS_COLUMN, PADDING, Cell, Layout, list_title
from msched.model.result import Result
from msched.reports.work_lists import Entry, WorkList, work_lists

MOST_PAGES = 1000
"""On one sheet. Excel holds about that many page breaks."""

# Heights are in points. Letter is the shorter paper, and leaves 702 between the margins.
_PAGE_HEIGHT = 680
_LINE, _TITLE_LINE, _SPACING, _LEAST_ROW = 13.5, 19, 6, 21
_FONT_SIZE, _TITLE_SIZE = 10, 14
_DIGIT_PIXELS = 6.8
_PAGE_WIDTH, _SIDE_MARGIN_INCHES = 530, 0.45
"""In points, between the margins of A4, which is the narrower paper."""
_PRINTED_PIXEL = 0.8
"""In points. Excel sizes columns by a digit of Calibri 11: 7 pixels on the screen, but 5.6 points on paper."""


class _Row(NamedTuple):
    entry: Entry
    cells: list[Cell]
    height: float
    details: str
    details_height: float


class _Table(NamedTuple):
    """A day's list, or as much of it as one page holds."""

    title: str
    rows: list[_Row]
    closing: str = ""


class WorkSheets:
    def __init__(self, book: Any, plan: Result, plan_name: str) -> None:
        self._book, self._plan_name = book, plan_name
        self._lists = work_lists(plan)
        self._layout = Layout(plan.scenario, self._lists)
        self._columns = self._layout.columns
        self._line_count = functools.cache(line_count)
        self._format = functools.cache(self._new_format)
        self._headings_height = self._height([Cell(column.heading) for column in self._columns])

    def write(self) -> None:
        for number, (machine, days) in enumerate(self._lists.items(), 1):
            # A sheet's name has at most 31 characters and none of these; the number keeps it unique.
            name = f"{number} " + re.sub(r"[\[\]:*?/\\'\x00-\x1f\ufffe\uffff]", " ", machine)[:14].strip()
            pages = self._pages(machine, days)
            for part, first in enumerate(range(0, len(pages), MOST_PAGES), 1):
                sheet = self._book.add_worksheet(name if part == 1 else f"{name[:14]} ({part})")
                self._write_pages(sheet, pages[first : first + MOST_PAGES])

    def _pages(self, machine: str, days: Sequence[WorkList]) -> list[list[_Table]]:
        """Days share a page where they fit on it whole."""
        pages: list[list[_Table]] = []
        room = 0.0
        for day in days:
            for table, height in self._tables(machine, day):
                if height > room:
                    pages.append([])
                    room = _PAGE_HEIGHT
                pages[-1].append(table)
                room -= height
        return pages

    def _tables(self, machine: str, day: WorkList) -> Iterator[tuple[_Table, float]]:
        title = list_title(machine, day)
        table = _Table(title, [])
        height = self._title_height(title) + self._headings_height
        for row in map(self._row, day.entries):
            if table.rows and height + row.height + row.details_height > _PAGE_HEIGHT:
                yield table, height
                table = _Table(f"{title} (continued)", [])
                height = self._title_height(table.title) + self._headings_height
            table.rows.append(row)
            height += row.height + row.details_height
        yield table._replace(closing=day.closing), height

    def _row(self, entry: Entry) -> _Row:
        cells, details = self._layout.cells(entry), self._layout.details(entry)
        lines = self._line_count(details, self._width_from(DETAILS_COLUMN)) if details else 0
        return _Row(entry, cells, self._height(cells), details, lines and lines * _LINE + _SPACING / 2)

    def _height(self, cells: Sequence[Cell]) -> float:
        """Rows get their heights here, since the page breaks rest on them."""
        lines = max(
            sum(self._line_count(text, column.width) for text in (cell.text, *cell.remarks))
            for cell, column in zip(cells, self._columns, strict=True)
        )
        return max(lines * _LINE + _SPACING, _LEAST_ROW)

    def _title_height(self, title: str) -> float:
        return line_count(title, self._width_from(0) * _FONT_SIZE / _TITLE_SIZE) * _TITLE_LINE + 2 * _SPACING

    def _width_from(self, first: int) -> float:
        return sum(column.width for column in self._columns[first:])

    def _write_pages(self, sheet: Any, pages: Sequence[Sequence[_Table]]) -> None:
        widths = [round((column.width + PADDING) * _DIGIT_PIXELS) for column in self._columns]
        for place, pixels in enumerate(widths):
            sheet.set_column_pixels(place, place, pixels)
        line, breaks = 0, []
        for page in pages:
            breaks.append(line)
            for table in page:
                line = self._write_table(sheet, line, table)
        sheet.set_h_pagebreaks(breaks[1:])
        sheet.set_margins(left=_SIDE_MARGIN_INCHES, right=_SIDE_MARGIN_INCHES, top=0.5, bottom=0.75)
        sheet.set_footer(f"&L{self._plan_name.replace('&', '&&')}&RPage &P of &N", {"margin": 0.4})
        # Not `fit_to_pages`, which overrides the page breaks.
        sheet.set_print_scale(min(int(100 * _PAGE_WIDTH / (sum(widths) * _PRINTED_PIXEL)), 100))
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A:XFD"})

    def _write_table(self, sheet: Any, line: int, table: _Table) -> int:
        """Returns the next free line."""
        sheet.set_row(line, self._title_height(table.title))
        title_look = self._format(bold=True, font_size=_TITLE_SIZE, valign="bottom")
        self._write_across(sheet, line, 0, table.title, title_look)
        sheet.set_row(line + 1, self._headings_height)
        for place, column in enumerate(self._columns):
            write_text(sheet, line + 1, place, column.heading, self._format(bold=True, bottom=2))
        line += 2
        for row in table.rows:
            line = self._write_row(sheet, line, row)
        if table.closing:  # It ends the sheet, and fits in what `_PAGE_HEIGHT` leaves over.
            self._write_across(sheet, line, 0, table.closing, self._format(bold=True))
        return line

    def _write_row(self, sheet: Any, line: int, row: _Row) -> int:
        look: dict[str, Any] = {"bottom": 0 if row.details else 1}
        if not row.entry.order:
            look["bg_color"] = "#E4E4E4"
        sheet.set_row(line, row.height)
        write_text(sheet, line, 0, row.cells[0].text, self._format(font_size=_TITLE_SIZE, **look))
        for place, cell in enumerate(row.cells[1:], 1):
            text = "\n".join((cell.text, *cell.remarks))
            write_text(sheet, line, place, text, self._format(bold=cell.is_strong, **look))
        if not row.details:
            return line + 1
        sheet.set_row(line + 1, row.details_height)
        below = self._format(bottom=1, valign="top")
        for place in range(DETAILS_COLUMN):
            sheet.write_blank(line + 1, place, None, below)
        self._write_across(sheet, line + 1, DETAILS_COLUMN, row.details, below)
        return line + 2

    def _write_across(self, sheet: Any, line: int, first: int, text: str, look: Any) -> None:
        sheet.merge_range(line, first, line, len(self._columns) - 1, "", look)
        write_text(sheet, line, first, text, look)

    def _new_format(self, **look: Any) -> Any:
        plain = {"font_size": _FONT_SIZE, "text_wrap": True, "valign": "vcenter", "align": "left"}
        return self._book.add_format(plain | look)
