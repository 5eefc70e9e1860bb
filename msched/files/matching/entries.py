"""A table's rows as what they say of each order and its steps."""

from collections import defaultdict
from typing import NamedTuple

from msched.files.cells.sheets import Row
from msched.files.columns.assignment import Columns
from msched.files.matching.progress_columns import Signs
from msched.files.matching.statuses import CLOSED, State, asks_whether, state_of, tick_in
from msched.files.meaning.lines import FURTHER_STEP, Place
from msched.files.meaning.missing_dates import clear_missing_dates
from msched.files.meaning.values import CellReader
from msched.files.spelling import headers, step_numbers, vocabulary
from msched.model.text import quoted


class Entry(NamedTuple):
    """One row."""

    order: Place
    number: str
    operation: str
    machine: str
    state: State | None
    status: str
    """As it is written."""
    order_state: State | None
    """Where the order has a status apart from its step's."""
    order_status: str
    finish: Place | None
    finish_clock: str

    @property
    def where(self) -> str:
        table = self.order.cells.table
        label = table.row_label(self.order.row)
        return f"{quoted(table.name)}, {label.lower()}" if table.name else label

    @property
    def names_a_step(self) -> bool:
        return bool(self.number or self.operation or self.machine)

    @property
    def is_closed(self) -> bool:
        return self.state in CLOSED or self.order_state in CLOSED


class ListedStep(NamedTuple):
    """The rows of one step: several where it has a choice of machines, or is reported twice."""

    entries: list[Entry]

    @property
    def number(self) -> int | None:
        return step_numbers.number_in(self.entries[0].number)

    @property
    def operation(self) -> str:
        """A word among the steps' numbers is a name."""
        first = self.entries[0]
        return first.operation or (first.number if self.number is None else "")

    @property
    def machines(self) -> list[str]:
        return [entry.machine for entry in self.entries if entry.machine]

    @property
    def telling(self) -> Entry:
        """The row that has come furthest. The machines that were not chosen stay open, or are cancelled."""
        ranks: list[State | None] = [
            "done",
            "running",
            "not-begun",
            "not-done",
            "unfinished",
            "cancelled",
            None,
        ]
        return min(self.entries, key=lambda entry: (ranks.index(entry.state), entry.finish is None))

    @property
    def state(self) -> State | None:
        return self.telling.state

    @property
    def text(self) -> str:
        first = self.entries[0]
        step = " ".join(filter(None, [first.number, first.operation]))
        parts = [step and f"step {quoted(step)}", first.machine and f"on {quoted(first.machine)}"]
        return " ".join(filter(None, parts)) if step else f"the step {parts[1]}"


def entries_by_order(
    columns: Columns, signs: Signs, cells: CellReader, is_export: bool
) -> dict[str, list[Entry]]:
    """By the order's name as it is written."""
    table, name = columns.table, columns.one("name")
    assert name is not None
    has_steps = not columns.has_steps_across and (columns.has_steps or not is_export)
    ticked = _ticked(columns, signs)
    is_bare = not is_export and signs.status is None and signs.cancelled is None
    undated = set() if signs.finish is None else clear_missing_dates(table, signs.finish)
    is_actual = signs.finish is not None and headers.mentions(table.heading(signs.finish), "happened")

    def text(row: Row, *roles: str) -> str:
        found = (row.cells[column] for role in roles for column in columns.all(role) if has_steps)
        return next((str(cell) for cell in found if not vocabulary.is_dash(cell)), "")

    def entry(row: Row, order: Place) -> Entry:
        status, whole, cancelled, finish, clock = (
            "" if column is None else row.cells[column] for column in signs
        )
        has_finish = not vocabulary.is_blank(finish)
        state = "done" if is_bare else state_of(status, ticked)
        if has_finish and (not status or (is_actual and state == "unfinished")):
            state = "done"
        elif not status and (row.number in undated or (is_export and signs.finish is not None)):
            state = "unfinished"
        return Entry(
            order,
            text(row, "step"),
            text(row, "operation"),
            text(row, "machine", "work_centre"),
            "cancelled" if tick_in(cancelled) else state,
            str(status),
            state_of(
                whole,
                (signs.order_status is not None and asks_whether(table.heading(signs.order_status))) or None,
            ),
            str(whole),
            Place(cells, row, signs.finish, "finish") if signs.finish is not None and has_finish else None,
            clock,
        )

    entries: dict[str, list[Entry]] = defaultdict(list)
    order = ""
    for row in table.rows:
        own = entry(row, Place(cells, row, name, "name"))
        if row.cells[name]:
            order = own.order.name()
        elif is_export and not has_steps:
            order = table.row_label(row)
        elif order and own.names_a_step:
            table.notes.caution(FURTHER_STEP)
        elif is_export and not order:
            continue  # The list's own reader reports it.
        elif not is_export:
            if own.status or own.finish or own.names_a_step:
                own.order.reject("is empty; name the order")
            continue
        entries[order].append(own)
    return _with_statuses_of_orders(entries, columns) if is_export else dict(entries)


def _ticked(columns: Columns, signs: Signs) -> State | None:
    """A column that is chosen as the status and holds only yes and no says whether a step is done."""
    if signs.status is None:
        return None
    heading, cells = columns.table.heading(signs.status), set(columns.table.cells(signs.status))
    is_chosen = "status" in columns.chosen and headers.role_of(heading) != "status"
    if not any(cells):
        return None
    return asks_whether(heading) or ("done" if is_chosen and None not in map(tick_in, cells) else None)


def _with_statuses_of_orders(entries: dict[str, list[Entry]], columns: Columns) -> dict[str, list[Entry]]:
    """As in any list, a status that stands on each job's first row and nowhere else is the whole job's."""
    if (column := columns.one("status")) is not None and _names_the_order(columns.table.heading(column)):
        entries = {name: list(map(_unfinished_as_a_whole, own)) for name, own in entries.items()}
    lists = entries.values()
    is_per_job = all(bool(entry.status) == (entry is own[0]) for own in lists for entry in own)
    if not is_per_job or all(len(own) == 1 for own in lists):
        return dict(entries)
    columns.table.notes.caution(
        "The status stands on each order's first row, and was read as the whole order's."
    )
    return {
        name: [entry._replace(state=None, order_state=own[0].state or own[0].order_state) for entry in own]
        for name, own in entries.items()
    }


def _names_the_order(heading: str) -> bool:
    return any(meaning.role == "job" for meaning in headers.meanings_of(heading))


def _unfinished_as_a_whole(entry: Entry) -> Entry:
    """That an order is late does not undo its earlier steps, though it stands on their rows too."""
    return entry._replace(state=None, order_state="unfinished") if entry.state == "unfinished" else entry


def steps_of(entries: list[Entry], is_export: bool) -> list[ListedStep]:
    """In the order of their numbers, or else of their rows."""
    steps: list[ListedStep] = []
    by_number: dict[int, ListedStep] = {}
    for entry in entries:
        number = step_numbers.number_in(entry.number)
        last = steps[-1] if steps else None
        if number in by_number:
            by_number[number].entries.append(entry)
        elif is_export and number is None and last and _is_another_choice(entry, last):
            last.entries.append(entry)
        else:
            steps.append(ListedStep([entry]))
            if number is not None:
                by_number[number] = steps[-1]
    return [by_number[number] for number in sorted(by_number)] if len(by_number) == len(steps) else steps


def _is_another_choice(entry: Entry, step: ListedStep) -> bool:
    return bool(entry.operation) and entry.operation == step.operation and entry.machine not in step.machines
