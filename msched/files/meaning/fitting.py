"""Holding orders to what a problem can do. What it cannot is refused with the cause, and never bent to fit."""

from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from msched.catalog.list_columns import ListColumns
from msched.files.options import USE_THE_SHOP
from msched.model.errors import InputError
from msched.model.limits import check_size
from msched.model.orders import Order, OrderList, Step
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import listing, quoted
from msched.problems.shop.limits import check_counts


def fitted(orders: OrderList, shape: ListColumns, alike: int, has_routes: bool) -> OrderList:
    """`has_routes` says that each job gave its own order of machines."""
    is_numbered = alike > 1 or (shape.per_machine and not shape.uses("steps"))
    if alike > 1 and not (shape.uses("steps") or shape.uses("machine_options")):
        raise InputError(f"This problem has no machines that work side by side. {USE_THE_SHOP}")
    if alike > 1 and len(orders.machines) > 1:
        raise InputError(
            f"The list names {len(orders.machines)} machines itself, so it cannot run on {alike} alike."
        )
    if alike > 1 or (is_numbered and orders.machines == (SINGLE_MACHINE,) and not has_routes):
        orders = _on_machines_alike(orders, alike)
    if shape.uses("steps"):
        check_counts(len(orders.orders), len(orders.machines), orders.times.pairs)
        return orders
    check_size(len(orders.orders), len(orders.machines))
    if shape.uses("route"):
        return replace(orders, machines=_line_order(orders)) if has_routes else orders
    if routed := next((order for order in orders.orders if len(order.steps) > 1), None):
        raise InputError(
            f"Job {quoted(routed.name)} has {len(routed.steps)} steps, and here a job runs once, on one machine. "
            + USE_THE_SHOP
        )
    return orders


def _on_machines_alike(orders: OrderList, count: int) -> OrderList:
    [machine] = orders.machines
    names = tuple(
        f"M{n}" if machine in (SINGLE_MACHINE, "M1") else f"{machine} {n}" for n in range(1, count + 1)
    )
    check_counts(len(orders.orders), count, orders.times.pairs * count)

    def spread(step: Step) -> Step:
        return step._replace(times=dict.fromkeys(names, step.times[machine])) if step.times else step

    return replace(
        orders,
        orders=tuple(order._replace(steps=tuple(map(spread, order.steps))) for order in orders.orders),
        machines=names,
        changeovers={name: orders.changeovers[machine] for name in names if orders.changeovers},
    )


def _line_order(orders: OrderList) -> tuple[str, ...]:
    """The machines in an order that every job's route keeps."""
    sorter = TopologicalSorter[str]({machine: [] for machine in orders.machines})
    for order in orders.orders:
        for earlier, later in pairwise(_route(order)):
            sorter.add(later, earlier)
    try:
        return tuple(sorter.static_order())
    except CycleError as cycle:
        names = listing([quoted(name) for name in cycle.args[1][1:]])
        raise InputError(
            f"The jobs visit {names} in different orders, and a flow shop needs one order for all. If the rows are "
            f"only unsorted, add a column 'Step' with their numbers. Otherwise it is a job shop. {USE_THE_SHOP}"
        ) from None


def _route(order: Order) -> list[str]:
    for step in order.steps:
        if len(step.times) > 1:
            choices = listing([quoted(machine) for machine in step.times], "or")
            raise InputError(
                f"A step of job {quoted(order.name)} may run on {choices}, and a flow shop has no choice of "
                f"machines. {USE_THE_SHOP}"
            )
    route = [machine for step in order.steps for machine in step.times]
    if twice := next((machine for place, machine in enumerate(route) if machine in route[:place]), None):
        raise InputError(
            f"Job {quoted(order.name)} visits {quoted(twice)} twice, and in a flow shop a job visits a machine "
            f"once. {USE_THE_SHOP}"
        )
    return route
