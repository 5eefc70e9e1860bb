"""Which column of a table holds what."""

from msched.files.options import NONE, Question, ReadOptions
from msched.files.spelling import vocabulary
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.text import listing, quoted

_NOUNS = {"name": "job name", "time": "time", "due": "due date", "weight": "weight"}


class Columns:
    """Hands out each column at most once, the user's choices first."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self._table = table
        self.roles = table.known_roles or [
            vocabulary.role_of(table.heading(column)) for column in table.columns
        ]
        self.used: dict[str, int] = {}
        self._declined: set[str] = set()
        self.machines = [self._locate(title) for title in options.machine_column]
        self._taken = set(self.machines)
        for purpose in _NOUNS:
            given = getattr(options, f"{purpose}_column")
            if given == NONE:
                self._declined.add(purpose)
            elif given is not None:
                self.take(purpose, self._locate(given))

    def free(self, *roles: str | None) -> list[int]:
        return [c for c in self._table.columns if c not in self._taken and self.roles[c] in roles]

    def take(self, purpose: str, column: int) -> int:
        self.used[purpose] = column
        self._taken.add(column)
        return column

    def by_header(self, purpose: str) -> int | None:
        """The one filled column whose header names the purpose."""
        if purpose in self.used or purpose in self._declined:
            return self.used.get(purpose)
        named = self.free(purpose)
        filled = [column for column in named if any(self._table.cells(column))]
        numeric = [column for column in filled if self._table.value_share(column) > 0]
        candidates = filled if purpose == "due" else numeric or filled
        if purpose == "time" and not candidates:
            candidates = named[:1]  # So that its empty cells are reported.
        return self.only(purpose, candidates)

    def required(self, purpose: str) -> int:
        """Without a known header, the one column of numbers that is left."""
        column = self.by_header(purpose)
        unknown = [c for c in self.free(None) if any(self._table.cells(c))]
        if column is None:
            numeric = [c for c in unknown if self._table.value_share(c) > 0]
            may_be_dates = unknown if purpose == "due" and len(unknown) == 1 else []
            column = self.only(purpose, numeric or may_be_dates)
            if column is not None and len(self._table.columns) > 1:
                title = quoted(self._table.title(column))
                self._table.notes.remark(
                    f"{title} is the only column that can be the {_NOUNS[purpose]}, and was read as that."
                )
        if column is None:
            raise InputError(
                f"No column holds the {_NOUNS[purpose]}. The columns are {self._titles(list(self._table.columns))}. "
                f"Add a column headed '{purpose}', or choose one with --{purpose}-column."
            )
        return column

    def name(self, numbers_may_be_times: bool = False) -> int | None:
        if "name" in self.used or "name" in self._declined:
            return self.used.get("name")
        table = self._table
        named = [
            column for role in vocabulary.NAME_ROLES for column in self.free(role) if any(table.cells(column))
        ]
        if named:
            return self.take("name", named[0])
        unknown = self.free(None, "step" if not numbers_may_be_times else None)
        texts = [
            c
            for c in unknown
            if table.value_share(c) < 0.5 and not all(map(vocabulary.is_blank, table.cells(c)))
        ]
        if texts and len(table.columns) > 1 and (not numbers_may_be_times or texts[0] == 0):
            return self.take("name", texts[0])
        if 0 in unknown and len(table.columns) > 1 and self._first_is_index(numbers_may_be_times):
            return self.take("name", 0)
        return None

    def note_unused(self) -> list[int]:
        """The filled columns that nothing reads, each with a note."""
        unused = [c for c in self._table.columns if c not in self.used.values() and any(self._table.cells(c))]
        for column in unused:
            title = quoted(self._table.title(column))
            if self.roles[column] in (None, "other", *vocabulary.NAME_ROLES):
                self._table.notes.remark(f"The column {title} was ignored.")
            else:
                self._table.notes.caution(
                    f"The column {title} looks like a rule that this plan does not apply. It was ignored."
                )
        return unused

    def _first_is_index(self, numbers_may_be_times: bool) -> bool:
        table = self._table
        cells = [cell for cell in table.cells(0) if cell and not vocabulary.is_total(cell)]
        if table.header and not table.header[0]:
            return True
        if vocabulary.is_numbered_machine(table.heading(0)) or not all(
            cell.isascii() and cell.isdigit() for cell in cells
        ):
            return False
        counts_up = any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))
        padded = any(len(cell) > 1 and cell[0] == "0" for cell in cells)
        return padded or (counts_up and len(cells) > (3 if numbers_may_be_times else 2))

    def only(self, purpose: str, candidates: list[int]) -> int | None:
        if len(candidates) > 1:
            question = (
                f"The columns {self._titles(candidates)} could each be the {_NOUNS.get(purpose, purpose)}."
            )
            if purpose not in _NOUNS:
                raise InputError(f"{question} Remove or rename all but one.")
            raise Question(
                question, f"{purpose}_column", {self.key(c): self._table.title(c) for c in candidates}
            )
        return self.take(purpose, candidates[0]) if candidates else None

    def key(self, column: int) -> str:
        """How an option refers to the column."""
        heading = self._table.heading(column)
        is_own = heading and heading != NONE and (self._table.header or []).count(heading) == 1
        return heading if is_own else str(self._table.column_numbers[column])

    def _locate(self, given: str) -> int:
        table = self._table
        for spell in (self.key, lambda c: table.title(c).casefold(), lambda c: str(table.column_numbers[c])):
            for column in table.columns:
                if spell(column) in (given, given.casefold()):
                    return column
        raise InputError(
            f"There is no column {quoted(given)}. The columns are {self._titles(list(table.columns))}."
        )

    def _titles(self, columns: list[int]) -> str:
        return listing([quoted(self._table.title(column)) for column in columns])
