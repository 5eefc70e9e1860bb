"""An uploaded list: its files, the visitor's choices, and what came of reading it."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from msched.files.meaning.reading import Preview, Reading, ShownColumn
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.files.roles import IGNORE, OF_A_STEP, REPEATABLE, TIMES
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.ui.elements.widgets import Choice

Header = tuple[str, ...]


class Attempt(NamedTuple):
    """Either a reading with its problem, or the fault."""

    options: ReadOptions
    further: tuple[File, ...]
    previews: list[Preview]
    sheet_names: list[str]
    has_hidden: bool
    dates: list[date]
    reading: Reading | None = None
    base: Problem | None = None
    fault: InputError | None = None


class Habit(NamedTuple):
    """What the visitor chose for a file, kept for the next one with the same header."""

    answers: ReadOptions
    further: tuple[File, ...]


@dataclass
class Upload:
    name: str
    content: bytes
    answers: ReadOptions = field(default_factory=ReadOptions)
    further: tuple[File, ...] = ()
    """Routings, machines or changeovers in files of their own."""
    attempt: Attempt | None = None
    """The latest, kept because every run of the page needs it."""
    latest_reading: Reading | None = None
    header: Header | None = None
    follows_a_habit: bool = False
    is_reopened: bool = False
    """Whether it comes from saved work, and so was read before."""
    dates_seen: list[date] = field(default_factory=list)
    shown_table: Choice[str] = field(default_factory=Choice)

    @property
    def files(self) -> list[File]:
        return [File(self.name, self.content), *self.further]

    def answer(self, option: str, value: Any) -> None:
        self.answers = self.answers.answered(**{option: value})

    def forget_answers(self) -> None:
        self.answers, self.follows_a_habit = ReadOptions(), False

    def set_further(self, files: list[File]) -> None:
        """Choices for one table may not fit the one that takes its place."""
        self.further, self.answers = tuple(files), replace(self.answers, columns={}, sheet=None)

    def habit(self) -> Habit:
        """The sheet, the encoding and what is hidden may differ from week to week."""
        return Habit(replace(self.answers, sheet=None, encoding=None, hidden=None), self.further)

    def follow(self, habit: Habit) -> None:
        own = self.answers
        self.answers = replace(habit.answers, sheet=own.sheet, encoding=own.encoding, hidden=own.hidden)
        self.further, self.follows_a_habit = habit.further, True

    def give_role(self, table: Preview, column: ShownColumn, role: str) -> None:
        """Its former role stays empty, so that no other column slips into it unseen."""
        own_keys = {table.no_column, *(each.key for each in table.columns)}
        choices = {
            name: [key for key in keys if key != column.key] for name, keys in self.answers.columns.items()
        }

        def shown(name: str) -> list[str]:
            return [each.key for each in table.columns if each.role == name and each is not column]

        def settle(name: str, keys: list[str]) -> None:
            choices[name] = [*(key for key in choices.get(name, []) if key not in own_keys), *keys]

        if column.role != IGNORE:
            settle(column.role, shown(column.role) or [table.no_column])
        if role == IGNORE:
            choices[IGNORE] = [*choices.get(IGNORE, []), column.key]
        elif role in REPEATABLE or self._adds_a_step(role, len(shown("machine")), len(shown(role))):
            settle(role, [each.key for each in table.columns if each.role == role or each is column])
        else:
            settle(role, [column.key])
        for other in TIMES if role in TIMES else ():
            if other != role:
                settle(other, [])
        self.answers = replace(
            self.answers, columns={name: tuple(keys) for name, keys in choices.items() if keys}
        )

    def _adds_a_step(self, role: str, machines: int, others: int) -> bool:
        """Steps across the columns begin with a second machine, after the visitor has chosen a first."""
        if role == "machine":
            return machines > 1 or "machine" in self.answers.columns
        return role in OF_A_STEP and machines > max(others, 1)
