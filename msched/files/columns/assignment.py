"""The roles of a table's columns, and how options refer to them."""

from collections.abc import Iterable, Mapping

from msched.files.columns.evidence import Evidence
from msched.files.options import NONE, Question
from msched.files.roles import OF_A_STEP, REPEATABLE, ROLES, option_of
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.text import listing, quoted


class Columns:
    """Hands out each column at most once, the user's choices first.

    A doubt is kept and not raised, so that the page can still show every role that is clear.
    """

    def __init__(self, table: Table, prefix: str = "") -> None:
        """`prefix` sets the keys of a further sheet apart."""
        self.table, self._prefix = table, prefix
        self.evidence = [Evidence(table, column) for column in table.columns]
        self.roles: dict[int, str] = {}
        """By column, in the order in which they were given."""
        self.chosen: set[str] = set()
        """The roles that the user has settled."""
        self.doubts: list[InputError] = []
        self.closed: set[int] | None = None
        """The numbers of the rows to leave out, where a reader has settled that instead of the status column."""

    def choose(self, choices: Mapping[str, Iterable[str]]) -> None:
        for role, keys in choices.items():
            found = [self._locate(key) for key in keys if key != NONE]
            if role == "machine_time" and len(found) == 1 and self.evidence[found[0]].holds_words:
                role = "machine"
            if len(found) > 1 and role not in (*REPEATABLE, *OF_A_STEP):
                raise InputError(f"Only one column can be the {ROLES[role].noun}, not {self.titles(found)}.")
            self.chosen.add(role)
            for column in found:
                self.take(role, column)

    def take(self, role: str, column: int) -> int:
        self.roles[column] = role
        return column

    def all(self, *roles: str) -> list[int]:
        return [column for column, role in self.roles.items() if role in roles]

    def one(self, role: str) -> int | None:
        return next(iter(self.all(role)), None)

    @property
    def has_steps(self) -> bool:
        """Whether a column gives a step's machine or its number."""
        return bool(self.all("machine", "work_centre", "step"))

    @property
    def has_steps_across(self) -> bool:
        return len(self.all("machine")) > 1

    def free(self) -> list[int]:
        return [column for column in self.table.columns if column not in self.roles]

    def fitting(self, *roles: str) -> list[int]:
        """The free, filled columns whose header and values both fit one of the roles."""
        return [c for c in self.free() if self.evidence[c].role in roles and not self.evidence[c].is_empty]

    def unknown_numbers(self) -> list[int]:
        """The free columns of numbers under a header that says nothing, but for codes that begin with 0."""
        unknown = [column for column in self.free() if self.evidence[column].is_unknown]
        return [c for c in unknown if self.evidence[c].holds_amounts and not self.evidence[c].is_padded]

    def take_only(self, role: str, candidates: list[int]) -> None:
        """Of several, the one whose header says the role and no more."""
        if role in self.chosen or self.all(role) or not candidates:
            return
        exact = [c for c in candidates if self.evidence[c].is_exact]
        if len(candidates) == 1 or len(exact) == 1:
            self.take(role, (exact or candidates)[0])
        else:
            self.ask_which(role, candidates)

    def ask_which(self, role: str, candidates: list[int]) -> None:
        text = f"The columns {self.titles(candidates)} could each be the {ROLES[role].noun}."
        self.doubts.append(
            Question(text, option_of(role), {self.key(c): self.table.title(c) for c in candidates})
        )

    def ask_whether(self, role: str, column: int) -> None:
        title, noun = quoted(self.table.title(column)), ROLES[role].noun
        answers = {self.key(column): f"Yes, it is the {noun}", self.no_column: "No"}
        self.doubts.append(
            Question(f"The header does not say so: is {title} the {noun}?", option_of(role), answers)
        )

    def raise_doubt(self) -> None:
        if self.doubts:
            raise self.doubts[0]

    @property
    def no_column(self) -> str:
        return self._prefix + NONE

    def key(self, column: int) -> str:
        """How an option refers to the column."""
        return self._prefix + self._own_key(column)

    def _own_key(self, column: int) -> str:
        table, heading = self.table, self.table.heading(column)
        is_own = (
            heading and heading != NONE and "!" not in heading and (table.header or []).count(heading) == 1
        )
        # Under the headers 1, 2, 3, a column's number is another column's name.
        number = str(table.column_numbers[column])
        return heading if is_own else f"Column {number}" if number in (table.header or []) else number

    def _locate(self, given: str) -> int:
        table = self.table
        for spell in (
            self._own_key,
            lambda c: table.title(c).casefold(),
            lambda c: str(table.column_numbers[c]),
        ):
            for column in table.columns:
                if spell(column) in (given, given.casefold()):
                    return column
        raise InputError(f"There is no column {quoted(given)}. The columns are {self.titles(table.columns)}.")

    def titles(self, columns: Iterable[int]) -> str:
        return listing([quoted(self.table.title(column)) for column in columns])
