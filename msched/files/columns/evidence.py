"""What a column's header and values say about it. It may have a role only if both fit."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import filterfalse, islice

from msched.files.spelling import headers, vocabulary
from msched.files.spelling.amounts import NearDayZero, Uncalculated, is_count, is_value
from msched.files.spelling.dates import date_readings, is_no_date
from msched.files.spelling.headers import Meaning
from msched.files.tables.table import Table

_SAMPLE = 200
_FEWEST_COUNTING = 3
_SECONDS_SINCE_1970 = re.compile(r"[12][0-9]{9}([0-9]{3})?(\.[0-9]+)?")
_NUMBERED = re.compile(r"(\D*)([0-9]{1,9})")
_NAMES = ("machine", "work_centre", "family", "part", "done")
_GRADE = re.compile(r"[A-Ea-e]|[Pp][0-9]")
_AMOUNTS = ("time", "piece_time", "rate", "setup", "wait", "weight", "early_weight", "late_weight", "per")


class Evidence:
    def __init__(self, table: Table, column: int) -> None:
        self._table, self._column = table, column
        self.heading = table.heading(column)
        self.meanings = [] if _is_one_of_the_letters(table, column) else headers.meanings_of(self.heading)
        # Among times an "x" marks a gap, but it may be a machine's name.
        holds_names = any(self.meanings[:1] == [Meaning(role)] for role in _NAMES)
        is_gap = vocabulary.is_dash if holds_names else vocabulary.is_blank
        self._sample = list(islice(filterfalse(is_gap, (row.cells[column] for row in table.rows)), _SAMPLE))

    @cached_property
    def meaning(self) -> Meaning | None:
        """The first of the header's meanings that the values fit, under the name of its role."""
        for role, is_exact in self.meanings:
            if fitting := self._role_for(role, is_exact):
                return Meaning(fitting, is_exact)
        return None

    @property
    def role(self) -> str | None:
        return self.meaning.role if self.meaning else None

    @property
    def is_exact(self) -> bool:
        return self.meaning is not None and self.meaning.is_exact

    @property
    def is_unknown(self) -> bool:
        """Whether the header says nothing at all."""
        return not self.meanings

    @property
    def is_empty(self) -> bool:
        return not self._sample

    def _share(self, test: Callable[[str], object]) -> float:
        """A formula with no result passes any test, so that it is reported as what it is."""
        passed = sum(isinstance(cell, Uncalculated) or bool(test(cell)) for cell in self._sample)
        return passed / max(len(self._sample), 1)

    @cached_property
    def holds_dates(self) -> bool:
        def is_date(cell: str) -> bool:
            if cell.isalpha():
                return False
            return bool(_SECONDS_SINCE_1970.fullmatch(cell) or date_readings(cell)) or is_no_date(cell)

        # Cells near a workbook's day 0 are durations, unless a real date stands among them.
        has_a_date = any(is_date(c) for c in self._sample if not isinstance(c, Uncalculated | NearDayZero))
        return has_a_date and self._share(is_date) > 0.5

    @cached_property
    def holds_amounts(self) -> bool:
        """Numbers or durations. A few typing errors are reported later, cell by cell."""
        return self._share(is_value) >= 1 / 3 and not self.holds_dates

    @cached_property
    def holds_words(self) -> bool:
        return not self.is_empty and self._share(is_value) < 0.5 and not self.holds_dates

    @property
    def may_hold_times_of_day(self) -> bool:
        return self._share(re.compile(r"[012]?[0-9]:[0-9]{2}").match) == 1

    @cached_property
    def holds_whole_numbers(self) -> bool:
        return self._share(lambda cell: cell.isascii() and cell.isdigit()) > 0.9

    @cached_property
    def holds_codes(self) -> bool:
        """Such as "K-17", "0042" or a run of long numbers that are all as long."""
        if not self.holds_whole_numbers:
            return self.holds_words and self._share(re.compile(r"[0-9]").search) > 0.9
        lengths = set(map(len, self._sample))
        return self.is_padded or (len(lengths) == 1 and lengths.pop() >= 5)

    @property
    def is_padded(self) -> bool:
        return self.holds_whole_numbers and any(len(cell) > 1 and cell[0] == "0" for cell in self._sample)

    @cached_property
    def is_counter(self) -> bool:
        """Whole numbers that rise by one from row to row. Only from 0 or 1 do a few rows show that."""
        cells = [cell for cell in self._sample if not vocabulary.is_total(cell)]
        if len(cells) < _FEWEST_COUNTING or not all(
            c.isascii() and c.isdigit() and len(c) < 12 for c in cells
        ):
            return False
        first = int(cells[0])
        rises = all(int(cell) == first + place for place, cell in enumerate(cells))
        return rises and (first <= 1 or first > 99 or len(cells) > 2 * _FEWEST_COUNTING)

    @cached_property
    def is_unique(self) -> bool:
        """Among the rows that are no totals. Half of them at least must be filled."""
        cells = self._table.cells(self._column)
        filled = [cell for cell in cells if cell]
        if len(set(filled)) < len(filled):
            filled = [cell for cell in filled if not vocabulary.mentions_total(cell)]
        return len(set(filled)) == len(filled) >= len(cells) / 2

    @property
    def says_whether_done(self) -> bool:
        return any(meaning.role == "done" for meaning in self.meanings)

    @property
    def distinct(self) -> int:
        return len(set(self._sample))

    def _role_for(self, role: str, is_exact: bool) -> str | None:
        if self.is_empty or role in ("measure", "other", "rule", "predecessor"):
            return {"line": "machine", "done": "status"}.get(role, role)
        if role == "step":
            return "step" if self._holds_step_numbers() else "operation" if self.holds_words else None
        if role == "line":
            return "machine" if self.holds_words else "number"
        if role == "done":
            return "status" if self._holds_yes_or_no() else "measure"
        if role == "weight" and self._holds_priorities():
            return "priority"
        return role if self._fits(role, is_exact) else None

    def _fits(self, role: str, is_exact: bool) -> bool:
        if role in _AMOUNTS:
            return self.holds_amounts
        if role in ("due", "release", "start", "end"):
            return self.holds_amounts or self.holds_dates
        if role in headers.NAME_ROLES:
            is_timestamp = self.holds_dates and not self.holds_whole_numbers
            return (is_exact and role == "job") or (
                not is_timestamp and (is_exact or self.holds_words or self.holds_whole_numbers)
            )
        if role in ("machine", "work_centre"):
            return self.holds_words or (is_exact and self.holds_whole_numbers)
        if role == "quantity":
            return self._share(is_count) >= 1 / 3 and not self.holds_dates
        if role == "priority":
            return self.holds_amounts or self._holds_priorities() or self._holds_yes_or_no()
        if role == "unit":
            return self._share(lambda cell: vocabulary.unit_named(cell) in vocabulary.TIME_UNITS) == 1
        return not self.holds_dates and (role != "status" or self.holds_words)

    def _holds_priorities(self) -> bool:
        return self._share(lambda cell: vocabulary.priority_named(cell) or _GRADE.fullmatch(cell)) >= 0.5

    def _holds_yes_or_no(self) -> bool:
        return self._share(lambda cell: vocabulary.says(cell, "yes") or vocabulary.says(cell, "no")) == 1

    def _holds_step_numbers(self) -> bool:
        """As 10, 0020 or "Op 30" do. "M1" is no step."""
        prefixes = {match[1] if (match := _NUMBERED.fullmatch(cell)) else "?" for cell in self._sample}
        is_spelled = len(prefixes) == 1 and headers.role_of(next(iter(prefixes))) == "step"
        return is_spelled or (self._share(is_value) > 0.9 and not self.holds_dates)


def _is_one_of_the_letters(table: Table, column: int) -> bool:
    """After B and C, a column D is a machine and no due date."""
    letters = [table.heading(place) for place in range(max(column - 2, 0), column + 1)]
    if len(letters) < 3 or any(len(letter) != 1 for letter in letters):
        return False
    return ord(letters[2]) - ord(letters[1]) == ord(letters[1]) - ord(letters[0]) == 1
