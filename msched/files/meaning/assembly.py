"""Putting a list's tables together into one list of orders."""

from dataclasses import replace

from msched.catalog.list_columns import ListColumns
from msched.files.columns.assignment import Columns
from msched.files.columns.recognising import require_due
from msched.files.columns.times import counted_times, missing_quantity
from msched.files.meaning import joining, preparing
from msched.files.meaning.changeovers import with_changeovers
from msched.files.meaning.disagreements import Disagreements
from msched.files.meaning.fitting import fitted
from msched.files.meaning.joined_plan import NO_PLAN, JoinedPlan
from msched.files.meaning.lines import lines_by_job, place_in_file
from msched.files.meaning.operations import with_operations_apart
from msched.files.meaning.orders import OrderReader
from msched.files.meaning.reading import Reading, note_unused, reusable_headings
from msched.files.meaning.sources import Source
from msched.files.meaning.spellings import Spellings
from msched.files.meaning.steps import StepReader
from msched.files.meaning.values import CellReader
from msched.files.meaning.work_centres import read_work_centres
from msched.files.notes import Notes
from msched.files.options import Question, ReadOptions
from msched.files.roles import TIMES
from msched.model.job_places import JobPlaces
from msched.model.limits import check_size
from msched.model.orders import OrderList
from msched.model.text import listing, quoted
from msched.problems.shop.limits import check_counts


class Assembly:
    def __init__(
        self,
        sources: list[Source],
        main: Source,
        shape: ListColumns,
        options: ReadOptions,
        plan: JoinedPlan = NO_PLAN,
    ) -> None:
        assert main.columns is not None
        self._plan = plan
        self._sources, self._main, self._shape, self._options = sources, main.columns, shape, options
        self._used = [(source, source.columns) for source in sources if source.use and source.columns]
        self._used.sort(key=lambda entry: entry[0] is not main)
        self._notes = Notes()
        self._spellings = Spellings(self._notes, as_typed=self._main.table.known_roles is not None)
        self._readers: dict[Columns, CellReader] = {}

    def _with_use(self, *uses: str) -> list[tuple[Source, Columns]]:
        return [(source, columns) for source, columns in self._used if source.use in uses]

    def reading(self) -> Reading:
        self._require_roles()
        self._open_cells()
        centres: dict[str, list[str]] = {}
        for _, columns in self._with_use("machines"):
            centres |= read_work_centres(columns, self._readers[columns], self._spellings)
        jobs = self._jobs()
        orders = self._orders(jobs, centres)
        for cells in self._readers.values():
            cells.finish()
        orders = fitted(orders, self._shape, self._options.alike, self._main.has_steps)
        return Reading(orders, self._all_notes(orders), reusable_headings(self._main, orders.unit))

    def _require_roles(self) -> None:
        main, options = self._main, self._options
        preparing.require_rows(main.table)
        joined = [columns for _, columns in self._with_use("times", "orders", "details")]
        if "due" in self._shape.required and not any(columns.all("due") for columns in joined):
            require_due(main)
        for _, columns in self._used:
            columns.raise_doubt()
        if counted_times(main, options):
            if not any(columns.all("quantity") for columns in joined):
                raise missing_quantity(main, options)
            return
        if main.all("quantity"):
            main.table.notes.caution("The quantity is not used, since no time is for one piece.")
        if not options.times_per and any(columns.all("quantity") for _, columns in self._with_use("orders")):
            title = main.titles(main.all(*TIMES)[:1])
            raise Question(f"The orders have quantities. What is the routings' {title} for?", "times_per")

    def _open_cells(self) -> None:
        """The table with the times settles the unit for all."""
        options, plain_unit = self._options, None
        for source, columns in self._used:
            columns.table.name = source.name if len(self._used) > 1 else ""
            if source.use in ("times", "orders", "details"):
                preparing.prepare(columns, self._shape, options)
            times = sorted({cell.column for cell in source.changeovers}) or columns.all(*TIMES)
            cells = self._readers[columns] = CellReader(columns.table, options, times, plain_unit)
            if columns is self._main:
                plain_unit = preparing.settle_plain_unit(columns, cells, options)
                options = replace(options, unit=cells.unit)
            if self._readers[self._main].unit is None:
                preparing.refuse_a_lone_unit(self._main, cells, [*columns.all("setup", "wait"), *times])

    def _jobs(self) -> joining.Jobs:
        def lines(columns: Columns, may_repeat: bool = False) -> joining.Jobs:
            return lines_by_job(columns, self._readers[columns], self._options, may_repeat)

        main, check = self._main, check_counts if self._shape.uses("steps") else check_size
        if not main.has_steps:
            check(len(main.table.rows), len(main.all("machine_time")))
        jobs = lines(self._main)
        for source, columns in self._with_use("orders"):
            assert source.join is not None
            orders = lines(columns, may_repeat=True)
            check_counts(sum(map(len, orders.values())), 1)
            jobs = joining.orders_with_routings(orders, jobs, source.join.own_role)
        for source, columns in self._with_use("details"):
            assert source.join is not None
            details = lines(columns)
            closed = set(columns.table.cells(columns.one("name") or 0)) - details.keys()
            jobs = joining.with_details(
                jobs, details, closed, source.join.main_role, quoted(source.name), self._notes
            )
        check_counts(len(jobs), 1, sum(len(line.machine_times) or 1 for own in jobs.values() for line in own))
        return jobs

    def _orders(self, jobs: joining.Jobs, centres: dict[str, list[str]]) -> OrderList:
        disagreements, main = Disagreements(), self._main
        steps = StepReader(self._shape, self._notes, self._spellings, centres, disagreements, self._plan)
        reader = OrderReader(
            self._shape, self._options, self._notes, self._spellings, disagreements, self._plan
        )
        steps.learn_machines(line for lines in jobs.values() for line in lines)
        # Where the name is an operation's, its rows are the machines that can do it.
        are_choices = any(main.evidence[column].role == "operation" for column in main.all("name"))
        routes = {name: steps.steps(name, lines, are_choices) for name, lines in jobs.items()}
        orders = reader.orders(jobs, routes)
        disagreements.tell(self._notes)
        places = JobPlaces({name: place_in_file(lines) for name, lines in jobs.items()})
        listed = OrderList(tuple(orders), tuple(steps.machines), self._readers[main].unit, places=places)
        for source, columns in self._with_use("changeovers"):
            listed = with_changeovers(listed, source.changeovers, self._readers[columns], centres)
        return with_operations_apart(listed, reader.numbers_of_steps, self._plan, self._notes)

    def _all_notes(self, orders: OrderList) -> Notes:
        notes = Notes()
        if self._main.all("machine_time") and self._main.table.known_roles is None:
            names = listing([*map(quoted, orders.machines)], most=50)
            are_choices = self._shape.uses("machine_options") or self._plan.has_choices
            turn = "" if are_choices else " Every job visits them in this order."
            notes.caution(
                f"The machines are {names}.{turn}" if len(orders.machines) > 1 else f"The machine is {names}."
            )
        notes.add(self._notes)
        for source, columns in self._used:
            if source.use != "changeovers":
                note_unused(columns, self._shape.uses("steps"))
            notes.add(columns.table.notes, f"In {quoted(source.name)}: " if len(self._used) > 1 else "")
        if len(self._sources) > 1:
            read = listing([f"the {source.use} from {quoted(source.name)}" for source, _ in self._used])
            others = [quoted(source.name) for source in self._sources if not source.use]
            notes.caution(f"Read {read}" + (f", and ignored {listing(others)}." if others else "."))
        return notes
