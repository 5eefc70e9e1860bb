"""Reading a list with a row for each step of a job. Without a column of machines, there is just one."""

import re
from collections.abc import Collection
from typing import TypeVar

from msched.files.cells.sheets import Row
from msched.files.columns.assignment import Columns
from msched.files.meaning.reading import Reading, job_names, reading_of
from msched.files.meaning.values import CellReader
from msched.files.options import Question, ReadOptions
from msched.files.spelling import vocabulary
from msched.files.tables.clutter import drop_clutter
from msched.files.tables.table import Table
from msched.model.dates import WorkingTimes, date_text_of
from msched.model.errors import InputError
from msched.model.orders import Order, Step
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import listing, plain, quoted
from msched.problems.shop.limits import check_counts

Value = TypeVar("Value", float, tuple[float, str | None])
_DETAILS = ("family", "setup", "release", "wait")
_MACHINE_IN_CELL = re.compile(r'\s*(?:"((?:[^"]|"")+)"\s*(?:[,;|]|$)|([^,;|]+)[,;|]?)')


def machines_in(cell: str) -> list[str]:
    """Several are parted by commas, semicolons or bars. A name that holds one of these stands in quotes."""
    names = (inside.replace('""', '"') or bare.strip() for inside, bare in _MACHINE_IN_CELL.findall(cell))
    return [name for name in names if name]


def machines_cell(names: Collection[str]) -> str:
    return ", ".join(
        '"' + name.replace('"', '""') + '"' if re.search(r'[,;|"]', name) else name for name in names
    )


def has_column_per_machine(table: Table, options: ReadOptions) -> bool:
    """As in "Job, Saw, Drill"."""
    if options.layout == "steps" or options.time_column or not table.header:
        return False
    columns = Columns(table, options)
    if len(columns.machines) > 1:
        return True
    columns.name(numbers_may_be_times=True)
    numeric = [
        c
        for c in columns.free(None)
        if table.value_share(c) > 0 and not vocabulary.detail_of(table.heading(c))
    ]
    return len(numeric) > 1 and not columns.free("time", "machine", "step")


class StepListReader:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self._table, self._options = table, options
        self._columns = Columns(table, options)
        self._used = self._columns.used
        self._machines: dict[str, None] = {}
        self._choose_columns()
        self._cells = CellReader(table, options, [self._used["time"]])
        self._dates = WorkingTimes(options.calendar, self._cells.unit or "h") if options.calendar else None

    def read(self) -> Reading:
        self._require_one_unit()
        rows_by_job = self._rows_by_job()
        check_counts(len(rows_by_job), 1)
        orders = [self._order(name, rows) for name, rows in rows_by_job.items()]
        machines = list(self._machines)
        check_counts(
            len(orders), len(machines), sum(len(step.times) for order in orders for step in order.steps)
        )
        return reading_of(
            self._table, self._columns, self._cells, orders, machines, [r[0] for r in rows_by_job.values()]
        )

    def _choose_columns(self) -> None:
        table, columns = self._table, self._columns
        if table.known_roles:
            for column, role in enumerate(table.known_roles):
                columns.take("name" if role == "job" else str(role), column)
            return
        if not table.header and len(table.columns) > 2 and not self._options.time_column:
            raise InputError(
                "The list has no header, so its columns cannot be told apart. Add a first row that names them, "
                "such as Job, Machine, Time, Due."
            )
        for detail in _DETAILS:
            self._take_detail(detail)
        name = columns.name()
        self._take_machine_and_step()
        for purpose in ("due", "weight"):
            columns.by_header(purpose)
        drop_clutter(table, name, [columns.required("time")])
        if not table.rows:
            raise InputError("The job list is empty. Add a row for each job.")

    def _take_detail(self, detail: str) -> None:
        table, columns = self._table, self._columns
        free = columns.free(*set(columns.roles))
        named = [c for c in free if vocabulary.detail_of(table.heading(c)) == detail and any(table.cells(c))]
        if detail != "family":  # A column such as "Set-up by" holds words.
            named = [
                c for c in named if any(character.isdigit() for character in "".join(table.cells(c)[:200]))
            ]
        columns.only(detail, named)

    def _take_machine_and_step(self) -> None:
        table, columns = self._table, self._columns
        steps = [column for column in columns.free("step") if any(table.cells(column))]
        numbers = [column for column in steps if table.value_share(column) == 1]
        words = [column for column in steps if column not in numbers]
        machines = columns.machines or [
            column for column in columns.free("machine") if any(table.cells(column))
        ]
        if len(machines) > 1:
            titles = {columns.key(column): table.title(column) for column in machines}
            question = f"The columns {listing([*map(quoted, titles.values())])} could each be the machine."
            raise Question(question, "machine_column", titles)
        names = table.cells(self._used["name"]) if "name" in self._used else []
        if not machines and words and len(set(names)) < len(names):
            machines = [words.pop(0)]
            table.notes.remark(
                f"No column names a machine, so {quoted(table.title(machines[0]))} was read as that."
            )
        for purpose, found in (("machine", machines), ("step", numbers), ("operation", words)):
            if found:
                columns.take(purpose, found[0])

    def _require_one_unit(self) -> None:
        if self._cells.unit is not None:
            return
        for purpose in ("setup", "wait"):
            if purpose in self._used and self._cells.names_a_unit(self._used[purpose]):
                titles = (quoted(self._table.title(self._used[key])) for key in (purpose, "time"))
                raise Question("{} has a unit and {} has none. Which is it in?".format(*titles), "unit")

    def _cell(self, row: Row, purpose: str) -> str:
        return str(row.cells[self._used[purpose]]) if purpose in self._used else ""

    def _rows_by_job(self) -> dict[str, list[Row]]:
        table, column = self._table, self._used.get("name")
        if column is None or not {"machine", "step"} & self._used.keys():
            if "step" in self._used:
                raise InputError(
                    "The list has steps but no column that names their job. Add one headed 'Job'."
                )
            return {
                name: [row]
                for name, row in zip(job_names(table, self._cells, column), table.rows, strict=True)
            }
        jobs: dict[str, list[Row]] = {}
        name = ""
        for row in table.rows:
            if name and not row.cells[column]:
                self._cells.note("A row without a job was read as a further step of the job above it.")
            if name := str(row.cells[column]) or name:
                jobs.setdefault(name, []).append(row)
            else:
                self._cells.reject(row, column, "is empty; name the job")
        if any(len(rows) > 1 for rows in jobs.values()):
            by = "their numbers" if "step" in self._used else "the rows"
            self._cells.note(f"The table has a row per step. A job's steps run in the order of {by}.")
        return jobs

    def _order(self, name: str, rows: list[Row]) -> Order:
        groups = self._rows_by_step(rows)
        families = [self._cell(group[0], "family") for group in groups]
        # An empty cell goes with the job's first row; a dash means that the step has no family.
        given = self._cell(rows[0], "family") or next(filter(None, families), "")
        families = ["" if vocabulary.is_dash(family or given) else family or given for family in families]
        families = [self._cells.first_spelling("family", family) for family in families]
        shared = families[0] if len(set(families)) == 1 else ""
        steps = [
            self._step(name, group, "" if shared else family)
            for group, family in zip(groups, families, strict=True)
        ]
        release, release_at = self._highest(name, "release", self._moments(rows, "release")) or (0, None)
        due, due_at = self._highest(name, "due", self._moments(rows, "due")) or (None, None)
        weights = [self._cells.weight(row, self._used["weight"]) for row in self._filled(rows, "weight")]
        return Order(
            name, tuple(steps), release, due, self._highest(name, "weight", weights),
            family=shared or None, release_at=release_at, due_at=due_at,
        )  # fmt: skip

    def _rows_by_step(self, rows: list[Row]) -> list[list[Row]]:
        if "step" not in self._used:
            return [[row] for row in rows]
        groups: dict[float, list[Row]] = {}
        for row in rows:
            if self._cell(row, "step") or len(rows) > 1:
                groups.setdefault(self._cells.weight(row, self._used["step"]), []).append(row)
        return [groups[number] for number in sorted(groups)] or [rows]

    def _step(self, job: str, rows: list[Row], family: str) -> Step:
        cells, times = self._cells, dict[str, float]()
        for row in rows:
            time = cells.time(row, self._used["time"])
            for machine in self._machines_of(row):
                if machine in times:
                    cells.reject(
                        row,
                        self._used.get("step", self._used.get("machine", 0)),
                        f"is repeated for job {quoted(job)} on this machine; number its steps apart",
                    )
                times[machine] = time
        if len(rows) > 1:
            cells.note(
                "Rows with the same job and step number were read as a choice of machines for that step."
            )
        setup, wait = (
            self._highest(job, key, [cells.time(row, self._used[key]) for row in self._filled(rows, key)])
            or 0
            for key in ("setup", "wait")
        )
        return Step(times, self._cell(rows[0], "operation") or None, setup, wait, family or None)

    def _machines_of(self, row: Row) -> list[str]:
        written = machines_in(self._cell(row, "machine")) if "machine" in self._used else [SINGLE_MACHINE]
        if not written:
            self._cells.reject(row, self._used["machine"], "is empty; name the machine")
        if len(written) > 1 and not self._table.known_roles:
            self._cells.note(
                f"{quoted(self._cell(row, 'machine'))} was read as a choice of {len(written)} machines."
            )
        names = [self._cells.first_spelling("machine", name) for name in written]
        self._machines |= dict.fromkeys(names)
        return names

    def _filled(self, rows: list[Row], purpose: str) -> list[Row]:
        return [row for row in rows if not vocabulary.is_blank(self._cell(row, purpose))]

    def _moments(self, rows: list[Row], purpose: str) -> list[tuple[float, str | None]]:
        """Each as a working time, and the date that it comes from."""
        moments: list[tuple[float, str | None]] = []
        for row in self._filled(rows, purpose):
            column = self._used[purpose]
            if (value := self._cells.date_in(row, column)) is None or self._dates is None:
                moments.append(
                    (self._cells.working_time(row, column, may_be_negative=purpose == "due"), None)
                )
            else:
                text = date_text_of(value)
                moments.append(
                    (
                        plain(self._dates.end(text) if purpose == "due" else max(self._dates.start(text), 0)),
                        text,
                    )
                )
        return moments

    def _highest(self, job: str, purpose: str, values: list[Value]) -> Value | None:
        if len(set(values)) > 1:
            title = quoted(self._table.title(self._used[purpose]))
            which = "latest" if purpose in ("due", "release") else "highest"
            self._cells.note(f"The rows of {quoted(job)} differ in {title}. The {which} value was used.")
        return max(values, key=lambda value: value[0] if isinstance(value, tuple) else value, default=None)
