"""A list of steps as text cells, for editing and for writing out. It reads back as the same orders."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from msched.catalog.list_columns import ListColumns
from msched.files.editable import EditableList, dated_cell, editable_jobs, number_cell
from msched.files.spelling.machine_lists import machines_cell
from msched.model.errors import InputError
from msched.model.orders import Order, OrderList, Step
from msched.model.text import quoted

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


def step_rows(order: Order, with_dates: bool, info_titles: Sequence[str] = ()) -> Iterator[list[str]]:
    """A row for each step, or several where its machines differ in time. The order's own cells are on the first."""
    # Without a dash below it, the first step's text would read back as the whole order's.
    dashes = {title: "-" for step in order.steps for title, _ in step.info}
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
        info = dashes | dict(order.info_at(step))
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
                *(info.get(title, "") for title in info_titles),
            ]
            own = [""] * len(own)


def with_what_cells_lack(edited: OrderList, source: OrderList) -> OrderList:
    """The other columns of orders and steps, and the steps' `actual` and `not_before`."""
    known, names = {order.name: order for order in source.orders}, set(edited.names)
    missing = [
        order for order in source.orders if order.name not in names and any(map(_has_more, order.steps))
    ]

    def whole(order: Order) -> Order:
        old = known.get(order.name)
        if old is None and (old := next((each for each in missing if _is_renamed(each, order)), None)):
            missing.remove(old)
        return order._replace(steps=_with_facts(order, old), info=old.info) if old else order

    return replace(edited, orders=tuple(map(whole, edited.orders)))


def _is_held(step: Step) -> bool:
    return bool(step.actual or step.not_before)


def _has_more(step: Step) -> bool:
    """Than its cells show."""
    return _is_held(step) or bool(step.info)


def _key(step: Step) -> tuple[object, ...]:
    return step.name, *sorted(step.times.items())


def _is_renamed(old: Order, new: Order) -> bool:
    """Taken for a new order, it would have its finished steps planned again."""
    if len(old.steps) != len(new.steps):
        return False
    pairs = list(zip(old.steps, new.steps, strict=True))
    held = [(step, other) for step, other in pairs if _is_held(step)]
    return all(_key(step) == _key(other) for step, other in held or pairs)


def _with_facts(order: Order, old: Order) -> tuple[Step, ...]:
    if not any(map(_has_more, old.steps)):
        return order.steps
    steps, places = list(order.steps), _new_places(old.steps, order.steps)
    for index, step in enumerate(old.steps):
        place = places.get(index)
        if step.actual and place != index:
            raise InputError(
                f"Step {index + 1} of job {quoted(order.name)} has begun, so it cannot be removed, and no step "
                "can come before it. Put its row back as it was, or report it as not begun under 'Replan'."
            )
        if place is not None:
            steps[place] = steps[place]._replace(
                actual=step.actual, not_before=step.not_before, info=step.info
            )
    return tuple(steps)


def _new_places(old: Sequence[Step], new: Sequence[Step]) -> dict[int, int]:
    """Where each old step is now: wherever its cells or its name went, and else in its own place."""
    free = dict(enumerate(map(_key, new)))
    places = {index: index for index, step in enumerate(old) if free.get(index) == _key(step)}
    for place in places.values():
        del free[place]
    for index, step in enumerate(old):
        if index not in places and (same := [at for at, key in free.items() if key == _key(step)]):
            places[index] = same[0]
            del free[same[0]]
    for index, step in enumerate(old):
        named = [at for at in free if step.name and new[at].name == step.name]
        if index not in places and named:
            places[index] = index if index in named else named[0]
            del free[places[index]]
    for index in range(len(old)):
        if index not in places and (following := places.get(index - 1, -1) + 1) in free:
            places[index] = following
            del free[following]
    return places
