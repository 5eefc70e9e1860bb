"""Reading a job list from a file as people save it."""

import unicodedata
from functools import partial

from msched.catalog.list_columns import WEIGHTS, Column, ListColumns
from msched.files.cells.containers import open_sheet
from msched.files.cells.sheets import Row, RowLimit, Sheet
from msched.files.meaning import shapes
from msched.files.meaning.clutter import drop_clutter
from msched.files.meaning.columns import Columns
from msched.files.meaning.reading import Reading, Source
from msched.files.meaning.table_finding import Table, find_table
from msched.files.meaning.values import CellReader
from msched.files.options import ReadOptions
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.files.spelling.dates import date_readings
from msched.model.errors import InputError
from msched.model.limits import MAX_JOBS, MAX_PAIRS, check_size
from msched.model.problem import Data
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import listing, quoted

_DETAILS: tuple[Column, ...] = ("due", *WEIGHTS)
_MOST_NOTES = 200


def read_job_list(content: bytes, shape: ListColumns, options: ReadOptions) -> Reading:
    def fits(roles: set[str | None]) -> bool:
        if shape.per_machine:
            return bool(roles & {"job", "machine"}) and "start" not in roles
        return "time" in roles

    limit = (
        RowLimit(MAX_PAIRS, narrowed=partial(_limit_by_width, options))
        if shape.per_machine
        else RowLimit(MAX_JOBS)
    )
    sheet = open_sheet(content, options, limit, fits, wants_columns=shape.per_machine)
    table = shapes.sized_matrix(sheet, options) if shape.per_machine else None
    if table is None:
        table = find_table(sheet, options, shape.per_machine)
        _require_rows(table)
        if shape.per_machine and shapes.has_row_per_step(table, options):
            return _ListReader(table, shape, options).steps()
        table = shapes.jobs_as_rows(table, options) if shape.per_machine else table
    return _ListReader(table, shape, options).rows()


def _limit_by_width(options: ReadOptions, top: Sheet) -> RowLimit | None:
    """Beside a column that names the jobs, each further column of numbers is a machine."""
    chosen_by_user = options.machine_column or options.time_column or options.layout == "jobs-as-columns"
    if chosen_by_user or shapes.may_give_size(top):
        return None
    try:
        table = find_table(top, options, per_machine=True)
        columns = Columns(table, options)
        if shapes.has_row_per_step(table, options) or columns.name(numbers_may_be_times=True) is None:
            return None
    except InputError:
        return None
    machines = sum(table.value_share(column) > 0 for column in columns.free(None, "machine"))
    check_size(1, machines)
    return RowLimit(min(MAX_JOBS, MAX_PAIRS // max(machines, 1)), machines)


def read_edited_list(table: Table, shape: ListColumns, options: ReadOptions) -> Reading:
    _require_rows(table)
    return _ListReader(table, shape, options).rows()


def _require_rows(table: Table) -> None:
    if not table.rows:
        raise InputError("The job list is empty. Add a row for each job.")


class _ListReader:
    def __init__(self, table: Table, shape: ListColumns, options: ReadOptions) -> None:
        self._table, self._shape, self._options = table, shape, options
        self._columns = Columns(table, options)
        self._blank_time = 0 if shape.uses("route") else None

    def rows(self) -> Reading:
        """A row per job."""
        table, shape, columns = self._table, self._shape, self._columns
        name = columns.name(numbers_may_be_times=shape.per_machine)
        for purpose in filter(shape.uses, _DETAILS):
            columns.by_header(purpose)
        times = self._machine_columns() if shape.per_machine else [columns.required("time")]
        if "due" in shape.required:
            columns.required("due")
        if table.known_roles is None:
            drop_clutter(table, name, times)
        _require_rows(table)
        check_size(len(table.rows), len(times))
        self._refuse_split_numbers(times)

        cells = CellReader(table, self._options, times)
        jobs = [{"name": name} for name in self._names(cells, name)]
        self._drop_dates_without_calendar()
        for job, row in zip(jobs, table.rows, strict=True):
            job.update(self._times(cells, row, times) | self._further_fields(cells, row))
        machines = self._machine_names(times) if shape.per_machine else [SINGLE_MACHINE]
        return self._reading(cells, jobs, machines, table.rows)

    def steps(self) -> Reading:
        """A row per step: job, machine and time."""
        table, columns = self._table, self._columns
        name = columns.name()
        places = columns.free("machine") or columns.free("step") or columns.free(None)
        if name is None or not places:
            raise InputError("A row per step needs columns headed 'job', 'machine' and 'time'.")
        machine, time = columns.take("machine", places[0]), columns.required("time")
        numbered = [
            c
            for c in (*columns.free("step"), machine)
            if columns.roles[c] == "step" and table.value_share(c) == 1
        ]
        columns.by_header("due")
        drop_clutter(table, name, [time])
        _require_rows(table)
        self._drop_dates_without_calendar()
        if numbered:
            columns.take("step", numbered[0])

        cells = CellReader(table, self._options, [time])
        steps: dict[str, dict[str, Row]] = {}
        spellings: dict[str, str] = {}
        for row in table.rows:
            job, written = row.cells[name], row.cells[machine]
            place = spellings.setdefault(
                unicodedata.normalize("NFKC", written).casefold().rstrip("."), written
            )
            if place != written:
                cells.note(f"{quoted(written)} was read as the machine {quoted(place)}.")
            if not job or not place:
                cells.reject(row, machine if job else name, "is empty; fill it in on every row")
            elif steps.setdefault(job, {}).setdefault(place, row) is not row:
                cells.reject(row, machine, f"is repeated for job {quoted(job)}; a job visits a machine once")
        order = numbered[0] if numbered else None
        routes = {
            job: sorted(
                rows, key=lambda at: 0 if order is None else shapes.step_number(rows[at].cells[order])
            )
            for job, rows in steps.items()
        }
        machines = shapes.machine_order(routes, self._shape.uses("route"))
        jobs = [self._job_of_steps(cells, job, rows, machines, time) for job, rows in steps.items()]
        table.notes.append("The table has a row per step.")
        return self._reading(cells, jobs, machines, [next(iter(rows.values())) for rows in steps.values()])

    def _job_of_steps(
        self, cells: CellReader, name: str, rows: dict[str, Row], machines: list[str], time: int
    ) -> Data:
        times = [
            self._time_or_blank(cells, rows[at], time) if at in rows else self._blank_time for at in machines
        ]
        dues = {fields["due"] for row in rows.values() if (fields := self._further_fields(cells, row))}
        if len(dues) > 1:
            self._table.notes.append(
                f"The steps of {quoted(name)} have different due dates. The latest was used."
            )
        return {"name": name, "times": times} | ({"due": max(dues)} if dues else {})

    def _machine_columns(self) -> list[int]:
        table, columns = self._table, self._columns
        if "time" in columns.used:
            return [columns.used["time"]]
        found = columns.machines or [
            column
            for column in columns.free(None, "time", "machine", "step", "end")
            if table.known_roles
            or table.value_share(column) > 0
            or (table.heading(column) and all(map(vocabulary.is_blank, table.cells(column))))
            or vocabulary.is_numbered_machine(table.heading(column))
        ]
        if not found:
            raise InputError("No column holds times. Give each machine a column, with a time for each job.")
        return [columns.take(f"machine {number}", column) for number, column in enumerate(found, 1)]

    def _machine_names(self, times: list[int]) -> list[str]:
        if self._table.known_roles:
            return [self._table.heading(column) for column in times]
        headings = [vocabulary.machine_name(self._table.heading(column)) for column in times]
        if len(headings) == 1 and vocabulary.role_of(headings[0]) == "time":
            return ["M1"]
        names = [heading or f"M{number}" for number, heading in enumerate(headings, 1)]
        if repeated := sorted({quoted(name) for name in names if names.count(name) > 1}):
            raise InputError(
                f"The machine name {listing(repeated)} is repeated. Give each machine its own name."
            )
        return names

    def _refuse_split_numbers(self, times: list[int]) -> None:
        """An unquoted 1,5 in a comma-separated file spills into a column that has no header."""
        table = self._table
        if table.delimiter != "," or not table.header or table.header[-1] or table.turned:
            return
        for row in table.rows:
            if (
                row.cells[-1]
                and row.cells[times[0]].isdigit()
                and row.cells[min(times[0] + 1, len(row.cells) - 1)].isdigit()
            ):
                raise InputError(
                    f"Row {row.number} has more cells than the header, so a comma may have split a number. "
                    "Use decimal points, put such numbers in quotes, or give the last column a header."
                )

    def _names(self, cells: CellReader, column: int | None) -> list[str]:
        table = self._table
        if column is None:
            table.notes.append("The list has no names, so the jobs are called J1, J2 and so on.")
            return [f"J{number}" for number in range(1, len(table.rows) + 1)]
        first_rows: dict[str, Row] = {}
        names = []
        for row in table.rows:
            name = str(row.cells[column]) or table.row_label(row)
            if not row.cells[column]:
                table.notes.append(f"{name} has no name, so the job is called {quoted(name)}.")
            if (first := first_rows.setdefault(name, row)) is not row:
                cells.reject(
                    row,
                    column,
                    f"is repeated from {table.row_label(first).lower()}; give each job its own name",
                )
            names.append(name)
        return names

    def _drop_dates_without_calendar(self) -> None:
        """Where due dates are only reported, a list with dates is still usable without them."""
        column = self._columns.used.get("due")
        if column is None or "due" in self._shape.required or self._options.calendar:
            return
        if any(not is_value(cell) and date_readings(cell) for cell in self._table.cells(column)):
            del self._columns.used["due"]
            self._table.notes.append(
                "The due dates are calendar dates. Set a calendar to see which jobs are late."
            )

    def _time_or_blank(self, cells: CellReader, row: Row, column: int) -> float | None:
        if not vocabulary.is_blank(row.cells[column]):
            return cells.time(row, column)
        meaning = "cannot run on" if self._blank_time is None else "skips"
        cells.note(f"A cell without a time means that the job {meaning} that machine.")
        return self._blank_time

    def _times(self, cells: CellReader, row: Row, columns: list[int]) -> Data:
        if not self._shape.per_machine:
            return {"time": cells.time(row, columns[0])}
        if all(vocabulary.is_blank(row.cells[column]) for column in columns):
            cells.reject(row, columns[0], "holds no time, nor does any other machine for this job; enter one")
        return {"times": [self._time_or_blank(cells, row, column) for column in columns]}

    def _further_fields(self, cells: CellReader, row: Row) -> Data:
        used, needs_due = self._columns.used, "due" in self._shape.required
        fields: Data = {}
        if "due" in used and (needs_due or not vocabulary.is_blank(row.cells[used["due"]])):
            fields["due"] = cells.moment(row, used["due"])
        weights = {
            key: cells.weight(row, used[key])
            for key in WEIGHTS
            if self._shape.uses(key) and key in used and row.cells[used[key]]
        }
        if weights and not any(weights.values()) and len(weights) > (0 if "weight" in weights else 1):
            cells.reject(
                row, used[next(iter(weights))], "leaves the job with no weight at all; enter more than 0"
            )
        if weights.keys() - {"weight"}:
            return fields | {key: weights.get(key, weights.get("weight", 1)) for key in WEIGHTS[1:]}
        return fields | weights

    def _reading(self, cells: CellReader, jobs: list[Data], machines: list[str], rows: list[Row]) -> Reading:
        cells.finish()
        table, columns = self._table, self._columns
        unused = columns.note_unused()
        if "weight" in columns.used:
            title = quoted(table.title(columns.used["weight"]))
            table.notes.append(f"{title} is the weight: a higher number counts more, and an empty cell is 1.")
        keeps_meaning = (None, cells.unit)
        source = Source(
            {
                purpose: table.heading(column)
                for purpose, column in columns.used.items()
                if columns.roles[column] in (purpose, *vocabulary.NAME_ROLES)
                and vocabulary.unit_of(table.heading(column)) in keeps_meaning
            },
            [
                (table.title(c), {job["name"]: row.cells[c] for job, row in zip(jobs, rows, strict=True)})
                for c in unused
            ],
        )
        notes = table.notes[:_MOST_NOTES]
        if len(table.notes) > len(notes):
            notes.append(f"There are {len(table.notes) - len(notes):,} more notes.")
        titles = {columns.key(column): table.title(column) for column in table.columns}
        used = {purpose: columns.key(column) for purpose, column in columns.used.items()}
        return Reading(jobs, [str(name) for name in machines], notes, cells.unit, titles, used, source)
