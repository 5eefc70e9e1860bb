"""Set-ups in a list whose parts stand in for families. Only the same operation of the same part shares one."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from msched.files.meaning.joined_plan import JoinedPlan
from msched.files.meaning.spellings import spelling_key
from msched.files.notes import Notes
from msched.model.limits import LimitError
from msched.model.orders import Changeovers, Order, OrderList, Step
from msched.model.text import listing, quoted
from msched.problems.shop.limits import MAX_CHANGEOVERS


class _Visit(NamedTuple):
    """One step of one order."""

    order: str
    place: int
    number: int | None
    """As it is listed."""
    step: Step


def with_operations_apart(
    orders: OrderList, numbers: Mapping[str, Sequence[int | None]], plan: JoinedPlan, notes: Notes
) -> OrderList:
    """An operation gets a family of its own where another of its part would spare it, or be spared, a set-up.

    `numbers` has the steps' listed numbers, for the orders whose family is their part.
    """
    visits: dict[str, list[_Visit]] = defaultdict(list)
    for order in (order for order in orders.orders if order.name in numbers):
        for place, (step, number) in enumerate(zip(order.steps, numbers[order.name], strict=True)):
            if part := step.family or order.family:
                visits[part].append(_Visit(order.name, place, number, step))
    families: dict[str, dict[int, str]] = defaultdict(dict)
    for part, own in visits.items():
        for operation, same in _needing_a_family(part, _operations(own), plan).items():
            for visit in same:
                families[visit.order][visit.place] = f"{part}: {operation}"
    if not families:
        return orders
    names = dict.fromkeys(quoted(family) for own in families.values() for family in own.values())
    notes.caution(
        f"Each operation keeps its own set-up, and so is a family of its own: {listing(list(names))}."
    )
    apart = tuple(_with_families(order, families.get(order.name, {})) for order in orders.orders)
    return replace(orders, orders=apart, changeovers=_changeovers(orders, apart))


def _operations(visits: list[_Visit]) -> dict[str, list[_Visit]]:
    """A part's steps, by a name for what they do."""
    by_name: dict[str, list[_Visit]] = defaultdict(list)
    for visit in visits:
        by_name[spelling_key(visit.step.name or "")].append(visit)
    operations: dict[str, list[_Visit]] = defaultdict(list)
    for same in by_name.values():
        name = same[0].step.name
        is_repeated = len({visit.order for visit in same}) < len(same)
        turns = list(_turns(same))
        if name and not is_repeated and (len(set(turns)) == 1 or len({v.step.setup for v in same}) == 1):
            operations[name] += same
        else:
            for visit, turn in zip(same, turns, strict=True):
                operations[f"{name} {turn}" if name else f"step {turn}"].append(visit)
    return operations


def _turns(visits: list[_Visit]) -> Iterator[int]:
    """Steps without numbers are counted back from the route's end, since its first ones may be finished."""
    left = Counter(visit.order for visit in visits)
    longest = max(left.values())
    for visit in visits:
        left[visit.order] -= 1
        yield longest - left[visit.order] if visit.number is None else visit.number


def _needing_a_family(
    part: str, operations: dict[str, list[_Visit]], plan: JoinedPlan
) -> dict[str, list[_Visit]]:
    on_machine: dict[str, set[str]] = defaultdict(set)
    with_setups = set()
    for operation, visits in operations.items():
        for visit in visits:
            for machine in visit.step.times:
                on_machine[machine].add(operation)
                if visit.step.setup:
                    with_setups.add(machine)
    meeting = {
        name for machine in with_setups if len(on_machine[machine]) > 1 for name in on_machine[machine]
    }
    return {
        operation: visits
        for operation, visits in operations.items()
        if operation in meeting or _is_apart_in_the_plan(part, operation, visits[0].step, plan)
    }


def _is_apart_in_the_plan(part: str, operation: str, step: Step, plan: JoinedPlan) -> bool:
    """A rush order may list only one of its part's operations."""
    if spelling_key(f"{part}: {operation}") in plan.operations:
        return True
    planned = plan.operations.get(spelling_key(part))
    return bool(planned and step.setup and step.name and spelling_key(step.name) not in planned)


def _with_families(order: Order, own: Mapping[int, str]) -> Order:
    if not own:
        return order
    return order.with_families(
        [own.get(place) or step.family or order.family for place, step in enumerate(order.steps)]
    )


def _changeovers(by_part: OrderList, apart: Sequence[Order]) -> dict[str, Changeovers]:
    """One between two parts holds for all their operations, and one from a part to itself within each."""
    families: dict[tuple[str, str | None], dict[str | None, None]] = defaultdict(dict)
    for old, new in zip(by_part.orders, apart, strict=True):
        for was, step in zip(old.steps, new.steps, strict=True):
            for machine in step.times:
                families[machine, was.family or old.family][step.family or new.family] = None

    def pairs(machine: str, before: str | None, after: str | None) -> Iterator[tuple[str | None, str | None]]:
        firsts, seconds = (families.get((machine, part)) or [part] for part in (before, after))
        return zip(firsts, seconds, strict=True) if before == after else product(firsts, seconds)

    entries = (
        (machine, pair, time)
        for machine, listed in by_part.changeovers.items()
        for (before, after), time in listed.items()
        for pair in pairs(machine, before, after)
    )
    changeovers: dict[str, Changeovers] = {machine: {} for machine in by_part.changeovers}
    for machine, pair, time in islice(entries, MAX_CHANGEOVERS):
        changeovers[machine][pair] = time
    if next(entries, None):
        raise LimitError(
            f"The changeovers between the parts' operations pass the limit of {MAX_CHANGEOVERS:,}. "
            "Add a column 'Family', and give the changeovers between those."
        )
    return changeovers
