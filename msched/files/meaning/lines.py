"""A table's rows by job, as lines in which each cell is known by its role.

Whatever the list's shape, a line is one step on one or more machines, or a job with a time for each machine.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from msched.files.cells.sheets import Row
from msched.files.columns.assignment import Columns
from msched.files.columns.times import role_of_time
from msched.files.meaning.statuses import open_rows
from msched.files.meaning.values import CellReader
from msched.files.options import ReadOptions
from msched.files.roles import IGNORE, OF_A_STEP, TIMES
from msched.files.spelling import headers, vocabulary
from msched.files.spelling.amounts import Uncalculated
from msched.model.errors import InputError
from msched.model.orders import Info
from msched.model.text import quoted

NO_NAMES = "The list has no names, so the jobs are called J1, J2 and so on."
FURTHER_STEP = "A row without a job was read as a further step of the job above it."
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!)")
_ALSO_SHOWN = ("part", "quantity", "priority", IGNORE)
"""These stay with a job as text, like the columns that have no role."""


class Place(NamedTuple):
    cells: CellReader
    row: Row
    column: int
    role: str

    @property
    def text(self) -> str:
        return str(self.row.cells[self.column])

    @property
    def title(self) -> str:
        return quoted(self.cells.table.title(self.column))

    @property
    def is_blank(self) -> bool:
        return vocabulary.is_blank(self.row.cells[self.column])

    def name(self) -> str:
        if isinstance(self.row.cells[self.column], Uncalculated) or _SPREADSHEET_ERROR.fullmatch(self.text):
            self.reject("is a spreadsheet's error, and no name; correct its formula")
        return self.text

    def reject(self, fault: str) -> float:
        return self.cells.reject(self.row, self.column, fault)


class Line(NamedTuple):
    places: dict[str, Place]
    """By role. Whatever gives the time stands under "time"."""
    machine_times: tuple[Place, ...] = ()
    info: Info = ()
    step: int | None = None
    """Its place among steps that run across the columns."""

    def text(self, role: str) -> str:
        return self.places[role].name() if role in self.places else ""

    def joined(self, other: "Line") -> "Line":
        """The other's cells count where this line has none."""
        filled = {role: place for role, place in self.places.items() if place.text}
        titles = {title for title, _ in self.info}
        info = (*self.info, *(entry for entry in other.info if entry[0] not in titles))
        return self._replace(places=self.places | other.places | filled, info=info)


def lines_by_job(
    columns: Columns, cells: CellReader, options: ReadOptions, may_repeat: bool = False
) -> dict[str, list[Line]]:
    """Only where rows are steps, or with `may_repeat`, can several have one name."""
    maker = _LineMaker(columns, cells, options)
    has_steps = columns.one("name") is not None and columns.has_steps and not columns.has_steps_across
    first_rows: dict[str, Row] = {}
    jobs: dict[str, list[Line]] = defaultdict(list)
    for name, row in open_rows(columns, _named_rows(columns, cells, has_steps)):
        first = first_rows.setdefault(name, row)
        if first is not row and not (has_steps or may_repeat):
            repeated = columns.table.row_label(first).lower()
            cells.reject(
                row, columns.one("name") or 0, f"is repeated from {repeated}; give each job its own name"
            )
        else:
            jobs[name] += maker.lines(row)
    return dict(jobs)


def place_in_file(lines: list[Line]) -> str:
    """Where a job's times are."""
    places = [
        place for line in lines for place in line.machine_times[:1] or [line.places.get("time")] if place
    ]
    if not places:
        return ""
    table = places[0].cells.table
    return table.place_of([place.row for place in places if place.cells.table is table])


def _named_rows(columns: Columns, cells: CellReader, has_steps: bool) -> list[tuple[str, Row]]:
    table, column = columns.table, columns.one("name")
    if column is None:
        table.notes.remark(NO_NAMES)
        return [(f"J{number}", row) for number, row in enumerate(table.rows, 1)]
    named, name = [], ""
    for row in table.rows:
        if row.cells[column]:
            name = Place(cells, row, column, "name").name()
        elif not has_steps:
            name = table.row_label(row)
            table.notes.remark(f"{name} has no name, so the job is called {quoted(name)}.")
        elif name:
            table.notes.caution(FURTHER_STEP)
        else:
            cells.reject(row, column, "is empty; name the job")
        named.append((name, row))
    return named


class _LineMaker:
    def __init__(self, columns: Columns, cells: CellReader, options: ReadOptions) -> None:
        self._cells, table = cells, columns.table
        self._roles = columns.roles | {c: role_of_time(columns, c, options) for c in columns.all(*TIMES)}
        self._machine_times = columns.all("machine_time")
        self._steps = _step_groups(columns) if columns.has_steps_across else []
        elsewhere = {*self._machine_times, *(column for step in self._steps for column in step.values())}
        self._shared = {
            _key(role): column for column, role in columns.roles.items() if column not in elsewhere
        }
        shown = [
            c for c in table.columns if columns.roles.get(c, IGNORE) in _ALSO_SHOWN and any(table.cells(c))
        ]
        titles = [table.title(column) for column in shown]
        self._shown = {
            column: title if titles.count(title) == 1 else f"{title} ({table.column_numbers[column]})"
            for column, title in zip(shown, titles, strict=True)
        }

    def lines(self, row: Row) -> list[Line]:
        texts = ((title, row.cells[column]) for column, title in self._shown.items())
        line = Line(
            self._places(row, self._shared),
            tuple(Place(self._cells, row, column, self._roles[column]) for column in self._machine_times),
            tuple((title, str(cell)) for title, cell in texts if cell and not isinstance(cell, Uncalculated)),
        )
        steps = [
            line._replace(places=line.places | self._places(row, step), step=number)
            for number, step in enumerate(self._steps, 1)
        ]
        filled = [step for step in steps if not (step.places["machine"].is_blank and _has_no_time(step))]
        return filled or steps[:1] or [line]

    def _places(self, row: Row, columns: dict[str, int]) -> dict[str, Place]:
        return {key: Place(self._cells, row, column, self._roles[column]) for key, column in columns.items()}


def _has_no_time(line: Line) -> bool:
    return line.places["time"].is_blank or line.text("time") == "0"


def _key(role: str) -> str:
    return "time" if role in TIMES else role


def _step_groups(columns: Columns) -> list[dict[str, int]]:
    """Columns belong together by the number in their headers, or else by their turn from the left."""
    by_role: dict[str, list[int]] = defaultdict(list)
    for column in sorted(columns.all(*OF_A_STEP)):
        by_role[_key(columns.roles[column])].append(column)
    numbers = {
        c: found[1] for c in columns.all(*OF_A_STEP) if (found := headers.numbered(columns.table.heading(c)))
    }
    machines = by_role.pop("machine")
    if all(column in numbers for column in machines):
        machines.sort(key=numbers.__getitem__)
    groups = [{"machine": column} for column in machines]
    for role, own in by_role.items():
        by_number = {numbers[column]: column for column in own if column in numbers}
        for place, group in enumerate(groups):
            if by_number and group["machine"] in numbers:
                if numbers[group["machine"]] in by_number:
                    group[role] = by_number[numbers[group["machine"]]]
            elif len(own) == len(groups):
                group[role] = own[place]
    if untimed := [group["machine"] for group in groups if "time" not in group]:
        raise InputError(
            f"{columns.titles(untimed[:1])} has no column of times beside it. Give each step its own."
        )
    return groups
