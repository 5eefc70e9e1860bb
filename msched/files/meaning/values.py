"""Reading a table's cells as times, moments and weights, with every bad cell reported at once."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from msched.files.cells.sheets import Row
from msched.files.options import NeedsCalendar, Question, ReadOptions
from msched.files.spelling import headers
from msched.files.spelling.amounts import (
    Uncalculated,
    Written,
    decimal_marks,
    is_plain,
    parse,
    readings,
    without_pieces,
)
from msched.files.spelling.dates import date_orders, date_readings, excel_day, excel_days, is_no_date
from msched.files.tables.table import Table
from msched.model.dates import WorkingTimes, date_text_of
from msched.model.errors import InputError
from msched.model.limits import MAX_NUMBER
from msched.model.shifts import SECONDS, Unit
from msched.model.text import plain, quoted

_MOST_FAULTS_SHOWN = 100
_NEVER_CALCULATED = "is a formula that was never calculated; open the workbook in Excel and save it again"
_UNIT_NAMES = {"h": "hours", "min": "minutes", "s": "seconds"}


class Moment(NamedTuple):
    time: float
    date: str | None
    """What the working time comes from, if the cell holds a date."""


class _BadCell(Exception):
    pass


class CellReader:
    def __init__(
        self, table: Table, options: ReadOptions, time_columns: Sequence[int], plain_unit: str | None = None
    ) -> None:
        """`plain_unit` is that of numbers with none, unless the columns of times name one."""
        self.table, self._options, self._time_columns = table, options, time_columns
        self._faults: dict[str, int] = {}
        self._holds_day_numbers: dict[int, bool] = {}
        self._pieces: dict[int, int] = {}
        self._header_units = [
            None if table.known_roles else headers.unit_of(table.heading(c)) for c in table.columns
        ]
        stated = {self._header_units[column] for column in time_columns} - {None}
        if not stated and time_columns and headers.role_of(table.heading(0)) in ("time", "setup", "start"):
            stated = {self._header_units[0]}  # The corner of a matrix.
        self.plain_unit = (next(iter(stated)) if len(stated) == 1 else None) or plain_unit
        self.unit = options.unit or self._unit_of_file()
        self.times = WorkingTimes(options.calendar, self.unit or "h") if options.calendar else None

    def time(self, row: Row, column: int, may_be_negative: bool = False) -> float:
        cell = row.cells[column]
        if is_plain(cell) and (self._header_units[column] or self.plain_unit) in (None, self.unit):
            return plain(float(cell))  # Most cells; fractions would take ten times as long.
        return plain(float(self.exact_time(row, column, may_be_negative)))

    def exact_time(self, row: Row, column: int, may_be_negative: bool = False) -> Fraction:
        try:
            return self._amount(row.cells[column], column, True, may_be_negative)
        except _BadCell as bad:
            return Fraction(self.reject(row, column, str(bad)))

    def number(self, row: Row, column: int) -> float:
        cell = row.cells[column]
        return plain(float(cell if is_plain(cell) else self.exact_number(row, column)))

    def exact_number(self, row: Row, column: int) -> Fraction:
        try:
            return self._amount(without_pieces(row.cells[column]), column, is_time=False)
        except _BadCell as bad:
            return Fraction(self.reject(row, column, str(bad)))

    def time_per_piece_at_rate(self, row: Row, column: int) -> Fraction:
        faults, rate = len(self._faults), self.exact_number(row, column)
        if not rate and len(self._faults) == faults:
            self.reject(row, column, "is a rate of 0; enter more")
        return self._factor(self._header_units[column]) / rate if rate else rate

    def pieces_in_header(self, column: int) -> int:
        """100 for "Hours per 100 pieces"."""
        if column not in self._pieces:
            ratio = headers.ratio_of(self.table.heading(column))
            self._pieces[column] = ratio.pieces if ratio else 1
        return self._pieces[column]

    def moment(self, row: Row, column: int, is_start: bool = False, may_be_negative: bool = False) -> Moment:
        """A day stands for the end of its last shift, or as a start for the start of its first."""
        cell = row.cells[column]
        if len(cell) < len("46391") and is_plain(cell):  # Too short for any kind of date.
            return Moment(self.time(row, column), None)
        if is_no_date(cell):
            return Moment(self.reject(row, column, "is how databases say 'no date'; enter a real one"), None)
        value = self.date_in(row, column)
        if value is None or self.times is None:
            return Moment(self.working_time(row, column, may_be_negative), None)
        text = date_text_of(value)
        if text.endswith("T00:00") and not is_start:
            title = quoted(self.table.title(column))
            self.table.notes.caution(f"A date with 00:00 in {title} is midnight, before that day's work.")
        try:
            time = self.times.start(text) if is_start else self.times.end(text)
        except ValueError:  # Before 1900, or out of the calendar's reach.
            return Moment(self.reject(row, column, "is too far from the plan's start; check its year"), None)
        return Moment(plain(time if may_be_negative else max(time, 0)), text)

    def working_time(self, row: Row, column: int, may_be_negative: bool = False) -> float:
        """For a cell that holds no date."""
        cell = row.cells[column]
        written = parse(cell)
        if self.times and written and written.is_clock:
            return self.reject(row, column, "is a time of day without a date; add the date")
        if cell and not written:
            return self.reject(
                row, column, "is not a number or a date; write it like 38.5 or 2027-01-04 14:30"
            )
        return self.time(row, column, may_be_negative)

    def date_in(self, row: Row, column: int) -> date | None:
        """A `datetime` if the cell has a time of day, and None if it holds no date."""
        cell = row.cells[column]
        found = (date_readings(cell) if self.times or not parse(cell) else {}) or self._excel_date(
            cell, column
        )
        if not found:
            return None
        if self.times is None:
            raise NeedsCalendar(
                f"{self.table.where(row, column)} holds the date {quoted(cell)}, which needs a calendar. "
                "Plan on real dates."
            )
        order = self._date_order if len(set(found.values())) > 1 else next(iter(found))
        if order is None:
            raise Question(
                f"{self.table.where(row, column)}: {quoted(cell)} may have the day or the month first.",
                "date_order",
            )
        return found[order]

    def names_a_unit(self, column: int) -> bool:
        """Whether the column's header or any of its cells does."""
        written = filter(None, map(parse, set(self.table.cells(column))))
        return bool(self._header_units[column]) or any(unit for cell in written for _, unit in cell.parts)

    def _excel_date(self, cell: str, column: int) -> dict[str, date]:
        """Such a number is no plausible count of hours. Of minutes it is, unless the whole column is like it."""
        value, calendar = excel_day(cell), self._options.calendar
        if value is None or self.table.known_roles or self._header_units[column]:
            return {}
        if column not in self._holds_day_numbers:
            self._holds_day_numbers[column] = bool(excel_days(set(self.table.cells(column))))
        is_day = self._holds_day_numbers[column] or self.unit not in ("min", "s")
        numbers = f"Numbers near {cell[:2]},000 in {quoted(self.table.title(column))}"
        if calendar is None or not is_day or abs(value.toordinal() - calendar.start.toordinal()) > 1000:
            self.table.notes.caution(f"{numbers} were read as working time, not as Excel's day numbers.")
            return {}
        self.table.notes.caution(f"{numbers} were read as Excel's day numbers, that is, as dates.")
        return {"day-first": value}

    def reject(self, row: Row, column: int, fault: str) -> float:
        cell = row.cells[column]
        fault = _NEVER_CALCULATED if isinstance(cell, Uncalculated) else fault
        shown = f": {quoted(cell)}" if cell else ""
        self._faults[f"{self.table.where(row, column)}{shown} {fault}."] = row.number
        return 0

    @property
    def fault_count(self) -> int:
        return len(self._faults)

    def finish(self) -> None:
        """Raise if any cell was bad."""
        lines = sorted(self._faults, key=self._faults.__getitem__)[:_MOST_FAULTS_SHOWN]
        if len(self._faults) > len(lines):
            lines.append(f"There are {len(self._faults) - len(lines):,} more bad cells.")
        if lines:
            raise InputError("\n".join(lines))

    def _amount(self, cell: str, column: int, is_time: bool, may_be_negative: bool = False) -> Fraction:
        written = parse(cell)
        if not cell:
            raise _BadCell("is empty; enter a number")
        if written is None or (not is_time and written.parts[0][1]):
            examples = "2.5, 1:30 or 90 min" if is_time else "2.5"
            raise _BadCell(f"is not a number; write it like {examples}")
        total = Fraction(0)
        for number, unit in self._parts(written, column) if is_time else written.parts:
            total += self._number(number, written, cell) * self._factor(unit)
        if written.negative and total and not may_be_negative:
            raise _BadCell("is negative; enter 0 or more")
        if total > MAX_NUMBER:
            raise _BadCell("is past the limit of 1e15; enter a smaller number")
        return -total if written.negative else total

    def _parts(self, written: Written, column: int) -> Sequence[tuple[str, str | None]]:
        heading = self._header_units[column] or self.plain_unit
        if not written.is_clock:
            return [
                (number, unit or ("min" if heading == "mm:ss" else heading)) for number, unit in written.parts
            ]
        numbers = [number for number, _ in written.parts]
        style = self._options.clock or {"mm:ss": "m:ss", "min": None}.get(heading or "", "h:mm")
        if len(numbers) == 2 and style is None:
            raise Question(
                f"The column is in minutes, so '{':'.join(numbers)}' may be h:mm or m:ss.", "clock"
            )
        in_minutes = len(numbers) == 2 and style == "m:ss"
        self.note(
            f"Clock-style times were read as {'minutes and seconds' if in_minutes else 'hours and minutes'}."
        )
        return list(zip(numbers, ("min", "s"), strict=True)) if in_minutes else written.parts

    def _factor(self, unit: str | None) -> Fraction | int:
        if unit == "days":
            raise _BadCell("is in days, and a working day has no fixed length; use hours or minutes")
        if unit not in SECONDS or unit == self.unit:
            return 1
        target = self.unit or "h"
        self.note(f"Times were converted to {_UNIT_NAMES[target]}.")
        return Fraction(SECONDS[unit], SECONDS[target])

    def _number(self, number: str, written: Written, cell: str) -> Fraction:
        values = readings(number)
        if written.is_stored or len(set(values.values())) == 1:
            return next(iter(values.values()))
        mark = self._decimal_mark or ("point" if "." in number and self.table.delimiter == "," else None)
        if mark is None:
            small, large = sorted(values.values())
            answers = {key: f"{cell} is {float(value):g}" for key, value in values.items()}
            raise Question(
                f"The value {quoted(cell)} may be {float(small):g} or {float(large):g}.", "decimal", answers
            )
        return values[mark]

    @cached_property
    def _decimal_mark(self) -> str | None:
        table = self.table
        own = decimal_marks(cell for column in self._time_columns for cell in table.cells(column))
        numeric = [
            c
            for c in table.columns
            if table.value_share(c) > 0.9 and headers.role_of(table.heading(c)) not in headers.NAME_ROLES
        ]
        marks = own or decimal_marks(cell for column in numeric for cell in table.cells(column))
        return self._options.decimal or (marks.pop() if len(marks) == 1 else None)

    @cached_property
    def _date_order(self) -> str | None:
        orders = self.table.date_orders | date_orders(
            cell for row in self.table.rows for cell in row.cells if "/" in cell or "-" in cell[1:]
        )
        return self._options.date_order or (orders.pop() if len(orders) == 1 else None)

    def _unit_of_file(self) -> Unit | None:
        """The file's one unit if it has one; hours if it mixes units or has clock-style times."""
        units: set[str | None] = set()
        for column in self._time_columns:
            heading = self._header_units[column] or self.plain_unit
            for written in filter(None, map(parse, set(self.table.cells(column)))):
                units |= {"h"} if written.is_clock else {unit or heading for _, unit in written.parts}
        if units == {"min", None}:
            raise Question("Some times are marked as minutes and others have no unit.", "unit")
        if None in units and len(units) > 1:
            self.note("Times without a unit were read as hours.")
        if units <= {None}:
            return "h" if self._options.calendar else None
        return "min" if units == {"min"} else "h"

    def note(self, note: str) -> None:
        self.table.notes.remark(note)
