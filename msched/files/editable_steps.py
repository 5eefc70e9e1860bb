"""A list of steps as text cells, for editing and for writing out. It reads back as the same orders."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from msched.catalog.list_columns import ListColumns
from msched.files.editable import EditableList, dated_cell, editable_jobs, number_cell
from msched.files.spelling.machine_lists import machines_cell
from msched.model.orders import Order, OrderList

HEADINGS = {
    "name": "Job",
    "step": "Step",
    "operation": "Operation",
    "machine": "Machine",
    "time": "Time",
    "setup": "Set-up",
    "wait": "Wait after",
    "release": "Release",
    "due": "Due",
    "weight": "Weight",
    "family": "Family",
}
TIMES = ("time", "setup", "wait")


def editable_steps(order_list: OrderList, with_dates: bool) -> EditableList:
    rows = [row for order in order_list.orders for row in step_rows(order, with_dates)]
    return EditableList(list(HEADINGS.values()), list(HEADINGS), rows)


def editable_list(order_list: OrderList, shape: ListColumns, with_dates: bool) -> EditableList:
    """The table that the editor shows for a problem with these columns."""
    if shape.uses("steps"):
        return editable_steps(order_list, with_dates)
    return editable_jobs(order_list, shape, with_dates, always_due=True)


def step_rows(order: Order, with_dates: bool) -> Iterator[list[str]]:
    """A row for each step, or several where its machines differ in time. The order's own cells are on the first."""
    families = [step.family or order.family for step in order.steps]
    own = [
        dated_cell(order.release or None, order.release_at, with_dates),
        dated_cell(order.due, order.due_at, with_dates),
        number_cell(order.weight),
    ]
    for number, (step, family) in enumerate(zip(order.steps, families, strict=True), 1):
        by_time: dict[float, list[str]] = defaultdict(list)
        for machine, time in step.times.items():
            by_time[time].append(machine)
        family_cell = family or ("-" if any(families) else "")
        if number > 1 and len(set(families)) == 1:
            family_cell = ""
        for time, machines in by_time.items():
            times = [number_cell(time), number_cell(step.setup or None), number_cell(step.wait or None)]
            yield [
                order.name,
                str(number),
                step.name or "",
                machines_cell(machines),
                *times,
                *own,
                family_cell,
            ]
            own = [""] * len(own)


def with_what_cells_lack(edited: OrderList, source: OrderList) -> OrderList:
    """The orders' other columns, and their actual steps by number."""
    known = {order.name: order for order in source.orders}

    def whole(order: Order) -> Order:
        if (old := known.get(order.name)) is None:
            return order
        facts = [step.actual for step in old.steps] + [None] * len(order.steps)
        steps = tuple(step._replace(actual=fact) for step, fact in zip(order.steps, facts, strict=False))
        return order._replace(steps=steps, info=old.info)

    return replace(edited, orders=tuple(map(whole, edited.orders)))
