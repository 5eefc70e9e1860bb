"""What a file says of a plan's progress: a fresh export of the whole list, or a short report with no times."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from msched.files.columns.assignment import Columns
from msched.files.matching.differences import note_differences
from msched.files.matching.entries import Entry, entries_by_order, steps_of
from msched.files.matching.names import Names, ShopNames
from msched.files.matching.new_orders import NewOrders
from msched.files.matching.order_lists import OrderFiles, options_for
from msched.files.matching.progress_columns import find_signs
from msched.files.matching.report_columns import NO_ORDER_COLUMN, recognise_report
from msched.files.matching.report_tables import ReportTables
from msched.files.matching.reporting import Reporter
from msched.files.meaning.missing_dates import clear_missing_dates
from msched.files.meaning.sources import File
from msched.files.meaning.values import CellReader
from msched.files.notes import Notes
from msched.files.options import MissingColumn, ReadOptions
from msched.files.roles import TIMES, option_of
from msched.files.tables.clutter import drop_clutter
from msched.model.errors import InputError
from msched.model.text import listing, quoted
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.news import StepReport

_MOST_NAMED, _MOST_FAULTS = 30, 20


class ProgressReading(NamedTuple):
    reports: tuple[StepReport, ...]
    cancelled: tuple[str, ...]
    added: tuple[ShopJob, ...]
    notes: list[str]


def read_progress(
    files: Sequence[File],
    shop: Shop,
    options: ReadOptions = ReadOptions(),  # noqa: B008
) -> ProgressReading:
    """Whatever the files do not tell has gone as planned."""
    if not files:
        raise InputError("There is no file of progress. Add one.")
    names = ShopNames(shop)
    tables = ReportTables(files, names, options)
    reader = _ProgressReader(shop, names, options_for(shop, options), tables.are_an_export)
    if reader.is_export:
        return reader.export(OrderFiles(files, shop, options))
    return reader.report(tables.chosen())


class _ProgressReader:
    def __init__(self, shop: Shop, names: ShopNames, options: ReadOptions, is_export: bool) -> None:
        self._shop, self._names, self._options, self.is_export = shop, names, options, is_export
        self._jobs = {job.name: job for job in shop.jobs}
        self._notes = Notes()
        self._reporter = Reporter(shop, names, self._notes, is_export)
        self._readers: list[CellReader] = []

    def report(self, tables: list[Columns]) -> ProgressReading:
        operations = Names(step.name for job in self._shop.jobs for step in job.steps if step.name)
        entries: dict[str, list[Entry]] = defaultdict(list)
        for columns in tables:
            signs = recognise_report(columns, self._options.columns, self._names, operations)
            self._drop_clutter(columns, signs.columns or columns.all("name"))
            if signs.status is None and signs.cancelled is None:
                self._notes.caution("There is no status, so everything that is listed was taken as done.")
            for written, own in entries_by_order(columns, signs, self._cells(columns), False).items():
                if name := self._names.orders.one(written):
                    entries[name] += own
                else:
                    self._reporter.faults.append(f"{own[0].where}: {self._unknown(written)}")
            for column in columns.free():
                if column not in signs.columns and any(columns.table.cells(column)):
                    columns.table.notes.remark(f"The column {columns.titles([column])} was ignored.")
        self._add(entries)
        for columns in tables:
            self._notes.add(
                columns.table.notes, f"In {quoted(columns.table.name)}: " if len(tables) > 1 else ""
            )
        return self._reading(())

    def export(self, files: OrderFiles) -> ProgressReading:
        tables = [files.naming, *files.details]
        if files.naming.one("name") is None:
            raise MissingColumn(NO_ORDER_COLUMN, option_of("name"))
        by_table = [self._entries_of_export(columns) for columns in tables]
        has_statuses = any(
            entry.state or entry.order_state or entry.status
            for table in by_table
            for own in table.values()
            for entry in own
        )
        entries: dict[str, list[Entry]] = defaultdict(list)
        for written, own in by_table[0].items():
            entries[self._names.orders.one(written) or written] += own
        for details in by_table[1:]:
            for written, [first, *_] in details.items():
                if own := entries.get(self._names.orders.one(written) or written, []):
                    own[:] = [
                        entry._replace(order_state=first.state, order_status=first.status)
                        if entry.order_state is None
                        else entry
                        for entry in own
                    ]
                    if first.finish and not any(entry.state for entry in own):
                        own[:] = [first]
        self._add({name: own for name, own in entries.items() if name in self._jobs})
        added = self._rest_of_export(files, entries)
        if has_statuses:
            self._note_missing_statuses(entries)
        else:
            text = "The file lists orders with their times, but has no status for any. Add a column headed 'Status'"
            if not added:
                raise MissingColumn(f"{text}, or list only what is done, with no times.", option_of("status"))
            self._notes.caution(f"{text} to report progress. The plan's orders are taken as planned.")
        return self._reading(added)

    def _note_missing_statuses(self, entries: dict[str, list[Entry]]) -> None:
        silent = [
            quoted(name)
            for name, own in entries.items()
            if name in self._jobs and not any(entry.state or entry.order_state for entry in own)
        ]
        if silent:
            self._notes.caution(
                f"With no status, and so taken as planned: {listing(silent, most=_MOST_NAMED)}."
            )

    def _entries_of_export(self, columns: Columns) -> dict[str, list[Entry]]:
        signs = find_signs(columns, self._options.columns, is_export=True)
        columns.raise_doubt()
        for column in signs.columns:  # So that no note calls them ignored.
            columns.roles.setdefault(column, "finish")
        self._drop_clutter(columns, columns.all(*TIMES) or columns.all("quantity") or list(columns.roles))
        for column in columns.all("due", "release"):
            clear_missing_dates(columns.table, column)
            if self._shop.calendar is None and columns.evidence[column].holds_dates:
                del columns.roles[column]
        entries = entries_by_order(columns, signs, self._cells(columns), is_export=True)
        columns.closed = {
            entry.order.row.number
            for own in entries.values()
            for step in steps_of(own, is_export=True)
            for entry in step.entries
            if entry.is_closed or step.state == "done"
        }
        self._notes.add(columns.table.notes)
        return entries

    def _rest_of_export(self, files: OrderFiles, entries: dict[str, list[Entry]]) -> tuple[ShopJob, ...]:
        """Gives the new orders, and notes what else has changed."""
        reading, names = files.read(), self._names.orders
        for order in reading.orders.orders:
            if len(names.like(order.name)) > 1:
                raise InputError(f"The order {self._unknown(order.name)}")
        known = [
            (self._jobs[name], order) for order in reading.orders.orders if (name := names.one(order.name))
        ]
        new = tuple(order for order in reading.orders.orders if not names.has(order.name))
        added = NewOrders(files, self._names, self._notes).jobs(replace(reading.orders, orders=new))
        note_differences(self._shop, self._names, known, self._reporter.open_places, self._notes)
        listed = {*entries, *(job.name for job, _ in known)}
        gone = [job.name for job in self._shop.jobs if job.name not in listed and not job.steps[-1].actual]
        over = [
            name for name, own in entries.items() if name not in self._jobs and any(e.is_closed for e in own)
        ]
        for text, named in (
            ("New in the export, and added", [job.name for job in added]),
            (
                "Not in the plan and finished or cancelled, and so skipped",
                [name for name in over if name not in {job.name for job in added}],
            ),
            ("No longer in the export, and taken as planned", gone),
        ):
            if named:
                self._notes.caution(f"{text}: {listing([*map(quoted, named)], most=_MOST_NAMED)}.")
        if added:  # How the times were read matters to no other order.
            self._notes.add(reading.notes)
        return added

    def _drop_clutter(self, columns: Columns, telling: list[int]) -> None:
        """An order of the plan is none, whatever it is called."""
        table, name = columns.table, columns.one("name")
        rows, notes = list(table.rows), table.notes
        table.notes = Notes()
        drop_clutter(table, name, telling)
        kept = {row.number for row in table.rows}
        own = [row for row in rows if row.number not in kept and self._names.orders.has(row.cells[name or 0])]
        table.notes = notes if own else notes.add(table.notes)
        table.rows = sorted([*table.rows, *own], key=lambda row: row.number)

    def _cells(self, columns: Columns) -> CellReader:
        self._readers.append(CellReader(columns.table, self._options, columns.all("finish")))
        return self._readers[-1]

    def _unknown(self, written: str) -> str:
        orders = self._names.orders
        if like := orders.like(written):
            return f"{quoted(written)} could be {listing([*map(quoted, like)], 'or')}. Spell it as the plan does."
        is_shown = len(self._reporter.faults) < _MOST_FAULTS  # The search is slow in a long list.
        near = listing([*map(quoted, orders.nearest(written))], "or") if is_shown else ""
        remedy = (
            f"Did you mean {near}?" if near else "Correct its name, or add it as a new order with its times."
        )
        return f"the plan has no order {quoted(written)}. {remedy}"

    def _add(self, entries: dict[str, list[Entry]]) -> None:
        for name, own in entries.items():
            self._reporter.add(self._jobs[name], own)
        for cells in self._readers:
            cells.finish()
        if faults := self._reporter.faults:
            more = [f"There are {len(faults) - _MOST_FAULTS:,} more faults."] * (len(faults) > _MOST_FAULTS)
            raise InputError("\n".join([*faults[:_MOST_FAULTS], *more]))
        self._reporter.tell()

    def _reading(self, added: tuple[ShopJob, ...]) -> ProgressReading:
        reporter = self._reporter
        return ProgressReading(tuple(reporter.reports), tuple(reporter.cancelled), added, self._notes.texts)
