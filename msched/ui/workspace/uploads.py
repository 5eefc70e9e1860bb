"""An uploaded list: its files, the visitor's choices, and what comes of reading it."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple, Self

from msched.catalog.family import Family
from msched.files.meaning.job_lists import ListReader
from msched.files.meaning.reading import Preview, Reading, ShownColumn
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.files.roles import IGNORE, OF_A_STEP, REPEATABLE, TIMES
from msched.model.errors import InputError
from msched.model.orders import OrderList
from msched.model.problem import Problem
from msched.studies.variants import Variant

Header = tuple[str, ...]


class Attempt(NamedTuple):
    """Either a reading with its problem, or the fault."""

    previews: list[Preview]
    sheet_names: list[str]
    has_hidden: bool
    dates: list[date]
    reading: Reading | None = None
    base: Problem | None = None
    fault: InputError | None = None

    @property
    def header(self) -> Header | None:
        return (self.previews[0].header or None) if self.previews else None


class Habit(NamedTuple):
    """What the visitor chose for a file, kept for the next one with the same header."""

    answers: ReadOptions
    further: tuple[File, ...]


@dataclass
class _LatestAttempt:
    """Every command needs it, and most change nothing that it depends on."""

    entry: tuple[object, Attempt] | None = None


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes = field(repr=False)
    answers: ReadOptions = field(default_factory=ReadOptions)
    further: tuple[File, ...] = field(default=(), repr=False)
    """Routings, machines or changeovers in files of their own."""
    header: Header | None = None
    dates_seen: tuple[date, ...] = ()
    follows_a_habit: bool = field(default=False, compare=False)
    last_read: OrderList | None = field(default=None, compare=False, repr=False)
    """The list that the settings were made for. It stays while a choice makes the file unreadable."""
    _latest: _LatestAttempt = field(default_factory=_LatestAttempt, compare=False, repr=False)

    @property
    def files(self) -> list[File]:
        return [File(self.name, self.content), *self.further]

    def attempt(self, family: Family, options: ReadOptions) -> Attempt:
        key, entry = (family.name, options, self.further), self._latest.entry
        if entry is None or entry[0] != key:
            entry = self._latest.entry = key, _read(self.files, family, options)
        return entry[1]

    def answered(self, option: str, value: Any) -> Self:
        return replace(self, answers=self.answers.answered(**{option: value}))

    def without_answers(self) -> Self:
        return replace(self, answers=ReadOptions(), follows_a_habit=False)

    def with_further(self, file: File) -> Self:
        return self._with_files((*self.without_further(file.name).further, file))

    def without_further(self, name: str) -> Self:
        return self._with_files(tuple(file for file in self.further if file.name != name))

    def _with_files(self, further: tuple[File, ...]) -> Self:
        """Choices for one table may not fit the one that takes its place."""
        return replace(self, further=further, answers=replace(self.answers, columns={}, sheet=None))

    def habit(self) -> Habit:
        """The sheet, the encoding and what is hidden may differ from week to week."""
        return Habit(replace(self.answers, sheet=None, encoding=None, hidden=None), self.further)

    def following(self, habit: Habit) -> Self:
        own = self.answers
        answers = replace(habit.answers, sheet=own.sheet, encoding=own.encoding, hidden=own.hidden)
        return replace(self, answers=answers, further=habit.further, follows_a_habit=True)

    def with_role(self, table: Preview, column: ShownColumn, role: str) -> Self:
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
        columns = {name: tuple(keys) for name, keys in choices.items() if keys}
        return replace(self, answers=replace(self.answers, columns=columns))

    def _adds_a_step(self, role: str, machines: int, others: int) -> bool:
        """Steps across the columns begin with a second machine, after the visitor has chosen a first."""
        if role == "machine":
            return machines > 1 or "machine" in self.answers.columns
        return role in OF_A_STEP and machines > max(others, 1)


def _read(files: list[File], family: Family, options: ReadOptions) -> Attempt:
    """The list gets settings that suit it, for whatever the visitor has not set."""
    reader, reading, base, fault = ListReader(family.columns, options), None, None, None
    try:
        reading = reader.read(files)
        base = Variant(family.from_orders(reading.orders), family.suggest(reading.orders)).draft()
    except InputError as error:
        reading, fault = None, error.with_traceback(None)  # Its frames hold the whole file.
    return Attempt(reader.previews, reader.sheet_names, reader.has_hidden, reader.dates, reading, base, fault)
