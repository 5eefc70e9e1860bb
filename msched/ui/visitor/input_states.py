"""What the inputs of a problem's page remember: uploads, edits and the calendar."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from msched.catalog.parameters import Intervals
from msched.model.problem import Problem
from msched.model.shifts import SHIFT_PRESETS, Calendar, parse_calendar, proposed_start
from msched.studies.variants import Variant
from msched.ui.elements.edited_table import EditedTable
from msched.ui.visitor.upload_state import Upload


@dataclass
class JobEdit:
    origin: Variant | None
    """What was on the page when the visitor last switched to editing. Discarding the edits goes back to it."""
    base: Problem
    """The scenario whose jobs the table replaces."""
    table: EditedTable = field(default_factory=EditedTable)
    valid_base: tuple[Problem, bool] | None = None
    """The base as it is saved, and whether that has its own times."""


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
    is_own: bool = False
    """Whether the visitor set it or brought it along, and not a sample."""
    is_proposed: bool = False
    """Whether it began as a proposal for a list with dates."""

    @property
    def in_use(self) -> Calendar | None:
        return self.entered if self.is_on else None

    def adopt(self, calendar: Calendar | None, is_own: bool) -> None:
        self.entered, self.is_on, self.typed_shifts = calendar or self.entered, calendar is not None, None
        self.is_own, self.is_proposed = is_own if calendar else self.is_own, False

    def suit(self, dates: list[date], today: date) -> None:
        """A list with dates switches the calendar on. Unless the visitor has their own, it gets a start."""
        if not self.is_own or self.entered is None:
            shifts = self.entered.shifts if self.entered else SHIFT_PRESETS["one"]
            self.entered = parse_calendar({"start": proposed_start(dates, today), "shifts": shifts})
            self.is_proposed = True
        self.is_on = True

    def change(self, **fields: object) -> None:
        """Raises InputError, and changes nothing, if the calendar would be invalid."""
        self.entered, self.is_own = parse_calendar(dict(self.entered or {}) | fields), True


class Lead(NamedTuple):
    """The page on which the visitor last changed something, and how many such changes there have been."""

    page: str | None = None
    turn: int = 0


@dataclass
class FollowingState:
    list_lead: Lead = field(default_factory=Lead)
    calendar_lead: Lead = field(default_factory=Lead)
    """The changes that this page has caught up with."""
    list_version: Hashable = None
    timing: tuple[object, ...] = ()
    """The list, and the unit and calendar, after the page's last run."""
    lineage: str = ""
    """The same on all pages whose lists come from one upload."""
    borrowed: Hashable = None
    """The version of the list as it came from another page."""
    offer: str | None = None
    """The page with a newer list, where this one has its own."""
    refusal: str | None = None
