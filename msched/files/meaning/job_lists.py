"""Reading a job list from a file as people save it."""

from functools import partial

from msched.catalog.list_columns import WEIGHTS, Column, ListColumns
from msched.files.cells.containers import open_sheet
from msched.files.cells.sheets import Row, RowLimit, Sheet
from msched.files.columns.assignment import Columns
from msched.files.meaning.reading import Reading, job_names, reading_of
from msched.files.meaning.step_lists import StepListReader, has_column_per_machine
from msched.files.meaning.values import CellReader, Moment
from msched.files.options import ReadOptions
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import is_value
from msched.files.spelling.dates import date_readings
from msched.files.tables import shapes
from msched.files.tables.clutter import drop_clutter
from msched.files.tables.finding import find_table
from msched.files.tables.table import Table
from msched.model.errors import InputError
from msched.model.limits import MAX_JOBS, MAX_PAIRS, check_size
from msched.model.orders import Order, Step, choice_of, route_through, single_step
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import listing, quoted

_DETAILS: tuple[Column, ...] = ("due", *WEIGHTS)
_ROUTE = ListColumns(required=("route",), optional=("due", "weight"))


def read_job_list(content: bytes, shape: ListColumns, options: ReadOptions) -> Reading:
    if shape.uses("steps"):
        return _read_steps(content, options)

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


def _read_steps(content: bytes, options: ReadOptions) -> Reading:
    def fits(roles: set[str | None]) -> bool:
        return "time" in roles and bool(roles & set(vocabulary.NAME_ROLES))

    sheet = open_sheet(content, options, RowLimit(MAX_PAIRS), fits, wants_columns=False)
    table = find_table(sheet, options, per_machine=False)
    _require_rows(table)
    if not has_column_per_machine(table, options):
        return StepListReader(table, options).read()
    table.notes.remark(
        "Each column of times was read as a machine, and every job visits them from left to right."
    )
    return _ListReader(table, _ROUTE, options).rows()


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
    if shape.uses("steps"):
        return StepListReader(table, options).read()
    return _ListReader(table, shape, options).rows()


def _require_rows(table: Table) -> None:
    if not table.rows:
        raise InputError("The job list is empty. Add a row for each job.")


class _ListReader:
    def __init__(self, table: Table, shape: ListColumns, options: ReadOptions) -> None:
        self._table, self._shape, self._options = table, shape, options
        self._columns = Columns(table, options)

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
        names = job_names(table, cells, name)
        self._drop_dates_without_calendar()
        machines = self._machine_names(times) if shape.per_machine else [SINGLE_MACHINE]
        orders = [
            self._order(cells, row, job, self._steps_in_row(cells, row, times, machines))
            for job, row in zip(names, table.rows, strict=True)
        ]
        return reading_of(table, columns, cells, orders, machines, table.rows)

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
        for row in table.rows:
            job, place = str(row.cells[name]), cells.first_spelling("machine", str(row.cells[machine]))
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
        orders = [self._order_of_rows(cells, job, rows, machines, time) for job, rows in steps.items()]
        table.notes.remark("The table has a row per step.")
        return reading_of(
            table, columns, cells, orders, machines, [next(iter(rows.values())) for rows in steps.values()]
        )

    def _order_of_rows(
        self, cells: CellReader, name: str, rows: dict[str, Row], machines: list[str], time: int
    ) -> Order:
        times = [self._time_or_blank(cells, rows[at], time) if at in rows else None for at in machines]
        dues = {due for row in rows.values() if (due := self._due(cells, row)) is not None}
        if len(dues) > 1:
            self._table.notes.remark(
                f"The steps of {quoted(name)} have different due dates. The latest was used."
            )
        latest, due_at = max(dues, key=lambda due: due.time) if dues else (None, None)
        return Order(name, self._steps_on(machines, times), due=latest, due_at=due_at)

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
            return [str(self._table.heading(column)) for column in times]
        headings = [vocabulary.machine_name(self._table.heading(column)) for column in times]
        if len(headings) == 1 and vocabulary.role_of(headings[0]) == "time":
            return ["M1"]
        names = [str(heading) or f"M{number}" for number, heading in enumerate(headings, 1)]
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

    def _drop_dates_without_calendar(self) -> None:
        """Where due dates are only reported, a list with dates is still usable without them."""
        column = self._columns.used.get("due")
        if column is None or "due" in self._shape.required or self._options.calendar:
            return
        if any(not is_value(cell) and date_readings(cell) for cell in self._table.cells(column)):
            del self._columns.used["due"]
            self._table.notes.remark(
                "The due dates are calendar dates. Set a calendar to see which jobs are late."
            )

    def _time_or_blank(self, cells: CellReader, row: Row, column: int) -> float | None:
        if not vocabulary.is_blank(row.cells[column]):
            return cells.time(row, column)
        meaning = "skips" if self._shape.uses("route") else "cannot run on"
        cells.note(f"A cell without a time means that the job {meaning} that machine.")
        return None

    def _steps_in_row(
        self, cells: CellReader, row: Row, columns: list[int], machines: list[str]
    ) -> tuple[Step, ...]:
        if not self._shape.per_machine:
            return single_step(cells.time(row, columns[0]))
        if all(vocabulary.is_blank(row.cells[column]) for column in columns):
            cells.reject(row, columns[0], "holds no time, nor does any other machine for this job; enter one")
        return self._steps_on(machines, [self._time_or_blank(cells, row, column) for column in columns])

    def _steps_on(self, machines: list[str], times: list[float | None]) -> tuple[Step, ...]:
        return route_through(machines, times) if self._shape.uses("route") else choice_of(machines, times)

    def _due(self, cells: CellReader, row: Row) -> Moment | None:
        column = self._columns.used.get("due")
        if column is None or ("due" not in self._shape.required and vocabulary.is_blank(row.cells[column])):
            return None
        return cells.moment(row, column)

    def _order(self, cells: CellReader, row: Row, name: str, steps: tuple[Step, ...]) -> Order:
        (due, due_at), used = self._due(cells, row) or (None, None), self._columns.used
        weights = {
            key: cells.weight(row, used[key])
            for key in WEIGHTS
            if key in used and self._shape.uses(key) and row.cells[used[key]]
        }
        leaves_no_default = "weight" in weights or len(weights) > 1
        if leaves_no_default and not any(weights.values()):
            cells.reject(
                row, used[next(iter(weights))], "leaves the job with no weight at all; enter more than 0"
            )
        if "early_weight" not in weights and "late_weight" not in weights:
            return Order(name, steps, due=due, due_at=due_at, weight=weights.get("weight"))
        both = weights.get("weight", 1)
        early, late = weights.get("early_weight", both), weights.get("late_weight", both)
        return Order(name, steps, due=due, due_at=due_at, early_weight=early, late_weight=late)
