"""What the inputs of a problem's page remember: uploads, edits and the calendar."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from msched.catalog.parameters import Intervals
from msched.files.meaning.reading import Reading
from msched.files.options import ReadOptions
from msched.model.problem import Problem
from msched.model.shifts import Calendar, parse_calendar
from msched.studies.variants import Variant
from msched.ui.elements.edited_table import EditedTable


class ReadList(NamedTuple):
    options: ReadOptions
    reading: Reading
    base: Problem


@dataclass
class Upload:
    name: str
    content: bytes
    answers: ReadOptions = field(default_factory=ReadOptions)
    read: ReadList | None = None
    """The latest reading, kept because every run of the page needs it."""

    def answer(self, option: str, value: Any) -> None:
        if option == "machine_column" and isinstance(value, str):
            value = (value,)
        self.answers = replace(self.answers, **{option: value})

    def forget_answers(self) -> None:
        self.answers = ReadOptions()


@dataclass
class JobEdit:
    origin: Variant
    """What was on the page when the visitor last switched to editing. Discarding the edits goes back to it."""
    base: Problem
    """The scenario whose jobs the table replaces."""
    table: EditedTable = field(default_factory=EditedTable)


class ShownIntervals(NamedTuple):
    spans: Intervals
    machines: list[str]
    calendar: Calendar | None


@dataclass
class IntervalEdit:
    upload: Upload | None = None
    """A file that waits for the answer to a question."""
    notes: list[str] = field(default_factory=list)
    table: EditedTable = field(default_factory=EditedTable)
    shown: ShownIntervals | None = None


@dataclass
class MachineEditors:
    rules: EditedTable = field(default_factory=EditedTable)
    downtime: EditedTable = field(default_factory=EditedTable)
    changeovers: EditedTable = field(default_factory=EditedTable)


@dataclass
class CalendarState:
    entered: Calendar | None = None
    """It stays while the calendar is off, for when it is switched on again."""
    is_on: bool = False
    typed_shifts: str | None = None
    """None while a preset is chosen. The text may not be valid yet."""

    @property
    def in_use(self) -> Calendar | None:
        return self.entered if self.is_on else None

    def adopt(self, calendar: Calendar | None) -> None:
        self.entered, self.is_on, self.typed_shifts = calendar or self.entered, calendar is not None, None

    def change(self, **fields: object) -> None:
        """Raises InputError, and changes nothing, if the calendar would be invalid."""
        self.entered = parse_calendar(dict(self.entered or {}) | fields)
