"""A plan as a graph of steps, with the longest path to each step and from it."""

from collections.abc import MutableSequence, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from msched.problems.shop.tabu.plain_shop import PlainShop
from msched.solvers.kernels import inlined, inner_kernel
from msched.solvers.records import blank_array
from msched.solvers.ticks import Ints


@dataclass(slots=True)
class Node:
    """After the steps' nodes comes one that stands for no step, and one for both ends of each machine's row."""

    job_before: int
    job_after: int
    before: int
    after: int
    """On its machine."""
    release: int
    length: int
    wait: int
    end: int
    tail: int
    """The longest path from its start to the end of the plan."""
    position: int
    """In the order of all steps."""


@dataclass(slots=True)
class Seat:
    """What timing does not need to know of a node."""

    first_option: int
    end_option: int
    slot: int
    """In the rows."""
    is_carried: int
    stays_until: int
    """The iteration from which it may change its machine again."""


@dataclass(slots=True)
class Choice:
    machine: int
    """Its node."""
    length: int


class Graph(NamedTuple):
    nodes: Sequence[Node]
    seats: Sequence[Seat]
    choices: Sequence[Choice]
    """By option."""
    last_steps: Sequence[int]
    order: Ints
    options: Ints
    rows: MutableSequence[int]
    """For each machine: its own node, its steps in turn, and room for all others that it can do."""
    spare: MutableSequence[int]


def blank_graph(shop: PlainShop) -> Graph:
    size, machines = shop.size, len(shop.first_free)
    steps, count = np.arange(size), size + 1 + machines
    room = np.bincount(shop.machines, minlength=machines)[:machines] + 1
    nodes, seats = cast(Any, blank_array(Node, count)), cast(Any, blank_array(Seat, count))
    nodes["job_before"][:size] = np.where(shop.is_first, size, steps - 1)
    nodes["job_after"][:size] = np.where(shop.is_last, size, steps + 1)
    nodes["release"][:size], nodes["wait"][:size] = shop.releases, shop.waits
    nodes["end"][size + 1 :], nodes["position"][size:] = shop.first_free, -1
    seats["first_option"][:size], seats["end_option"][:size] = shop.first_options, shop.end_options
    seats["slot"][size + 1 :] = np.cumsum(room) - room
    choices = cast(Any, blank_array(Choice, len(shop.lengths)))
    choices["machine"], choices["length"] = shop.machines + size + 1, shop.lengths
    rows = cast(Any, np.repeat(np.arange(size + 1, count), room))
    last_steps = cast(Any, steps[shop.is_last])
    return Graph(nodes, seats, choices, last_steps, steps, np.zeros_like(steps), rows, blank_array(int, size))


@inlined
def unsigned(index: int) -> int:
    """Spares the test for an index that counts from the end."""
    return index & 0xFFFFFFFF


@inlined
def arrival(nodes: Sequence[Node], node: Node) -> int:
    """When the job is there."""
    earlier = nodes[unsigned(node.job_before)]
    return max(node.release, earlier.end + earlier.wait)


@inlined
def remainder(nodes: Sequence[Node], node: Node) -> int:
    """The longest path from the step's end that goes on along its job."""
    return node.wait + nodes[unsigned(node.job_after)].tail


@inlined
def may_lead_to(nodes: Sequence[Node], step: int, other: int) -> bool:
    """False only if the two differ and no path leads from the one to the other."""
    first, second = nodes[unsigned(step)], nodes[unsigned(other)]
    return (step == other) | (
        (first.position < second.position)
        & (first.end <= second.end - second.length)
        & (first.tail - first.length >= second.tail)
    )


@inlined
def retime(nodes: Sequence[Node], order: Ints, first: int, last: int) -> None:
    """After a change between these two positions, no earlier end and no later tail has changed."""
    for position in range(first, len(order)):
        node = nodes[unsigned(order[unsigned(position)])]
        node.end = max(arrival(nodes, node), nodes[unsigned(node.before)].end) + node.length
    for position in range(last, -1, -1):
        node = nodes[unsigned(order[unsigned(position)])]
        node.tail = max(remainder(nodes, node), nodes[unsigned(node.after)].tail) + node.length


@inlined
def last_end(nodes: Sequence[Node], last_steps: Sequence[int]) -> int:
    end = 0
    for step in last_steps:
        end = max(end, nodes[unsigned(step)].end + nodes[unsigned(step)].wait)
    return end


@inner_kernel
def load(graph: Graph) -> int:
    """Links and times the steps by the graph's order and options. Returns the makespan."""
    nodes, seats, size = graph.nodes, graph.seats, len(graph.order)
    for machine in range(size + 1, len(nodes)):
        nodes[machine].before = nodes[machine].after = machine
    for position in range(size):
        step = graph.order[position]
        node, choice = nodes[step], graph.choices[graph.options[step]]
        node.position, node.length = position, choice.length
        node.before, node.after = nodes[choice.machine].before, choice.machine
        nodes[node.before].after = nodes[node.after].before = step
        seats[step].slot = seats[node.before].slot + 1
        graph.rows[seats[step].slot] = step
    retime(nodes, graph.order, 0, size - 1)
    return last_end(nodes, graph.last_steps)


@inlined
def move(graph: Graph, step: int, option: int, anchor: int) -> int:
    """Puts the step right after the anchor, which must make no cycle. Returns how far it went in the order."""
    nodes, seats, node = graph.nodes, graph.seats, graph.nodes[step]
    follower = node.after
    nodes[node.before].after, nodes[node.after].before = node.after, node.before
    node.before, node.after = anchor, nodes[anchor].after
    nodes[node.before].after = nodes[node.after].before = step
    graph.options[step], node.length = option, graph.choices[option].length
    origin = target = node.position
    for changed in (follower, step) if nodes[anchor].position > origin else (step, follower):
        slot = seats[nodes[changed].before].slot + 1
        while changed < len(graph.order) and seats[unsigned(changed)].slot != slot:
            seats[unsigned(changed)].slot, graph.rows[unsigned(slot)] = slot, changed
            changed, slot = nodes[unsigned(changed)].after, slot + 1
    if nodes[anchor].position > origin:
        target = nodes[anchor].position
    elif 0 <= nodes[node.after].position < origin:
        target = nodes[node.after].position
    _reorder(nodes, seats, graph.order, graph.spare, origin, target)
    retime(nodes, graph.order, min(origin, target), max(origin, target))
    return abs(target - origin)


@inlined
def _reorder(
    nodes: Sequence[Node],
    seats: Sequence[Seat],
    order: Ints,
    carried: MutableSequence[int],
    origin: int,
    target: int,
) -> None:
    """The step at `origin` passes the one at `target`, and carries along those between that it may not pass."""
    way = 1 if target > origin else -1
    count, free = 0, origin
    for position in range(origin, target + way, way):
        step = unsigned(order[unsigned(position)])
        node = nodes[step]
        by_job = node.job_before if way > 0 else node.job_after
        by_machine = node.before if way > 0 else node.after
        if (position == origin) | seats[unsigned(by_job)].is_carried | seats[unsigned(by_machine)].is_carried:
            seats[step].is_carried, carried[count] = 1, step
            count += 1
        else:
            order[unsigned(free)], node.position = step, free
            free += way
    for index in range(count):
        step = unsigned(carried[index])
        order[unsigned(free)], nodes[step].position, seats[step].is_carried = step, free, 0
        free += way
