"""The moves of the steps on one critical path, each with an estimate of the makespan that it gives.

On a step's own machine they are those of N7 (Zhang, Li, Guan and Rao), with the estimate of Balas and Vazacopoulos.
To another machine it is the insertion of Mastrolilli and Gambardella.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from msched.problems.shop.tabu.graph import Graph, Node, arrival, may_lead_to, remainder, unsigned
from msched.solvers.kernels import Random, below, inlined
from msched.solvers.ticks import NEVER, Ints

# These keep the time for a move linear in the number of steps.
_MOST_PASSED = 200
_MOST_PLACES = 30

Stretch = tuple[int, int, int, int]
"""Steps in a row on a machine: their length, and the longest paths that come in by a job and leave at the end,
come in at the start and leave by a job, and do both by a job."""


@dataclass(slots=True)
class Move:
    step: int
    option: int
    anchor: int
    """The node that it comes to follow."""
    estimate: int


@inlined
def _alone(nodes: Sequence[Node], node: Node) -> Stretch:
    end, rest = arrival(nodes, node) + node.length, remainder(nodes, node)
    return node.length, end, node.length + rest, end + rest


@inlined
def _joined(first: Stretch, second: Stretch) -> Stretch:
    return (
        first[0] + second[0],
        max(first[1] + second[0], second[1]),
        max(first[2], first[0] + second[2]),
        max(max(first[3], second[3]), first[1] + second[2]),
    )


@inlined
def _longest_path(start: int, stretch: Stretch, tail: int) -> int:
    return max(max(stretch[3], start + stretch[2]), max(start + stretch[0], stretch[1]) + tail)


@inlined
def note(move: Move, step: int, option: int, anchor: int, estimate: int) -> None:
    move.step, move.option, move.anchor, move.estimate = step, option, anchor, estimate


@inlined
def list_moves(graph: Graph, makespan: int, moves: Sequence[Move], random: Random) -> tuple[int, int]:
    """Follows a random critical path from its end. Returns the number of moves, and of steps looked at."""
    nodes, size = graph.nodes, len(graph.order)
    step = ties = count = looked_at = 0
    for last in graph.last_steps:
        if nodes[unsigned(last)].end + nodes[unsigned(last)].wait == makespan:
            ties += 1
            if ties == 1 or below(random, ties) == 0:
                step = last
    block_end = step
    while step < size:
        node, seat = nodes[unsigned(step)], graph.seats[unsigned(step)]
        for option in range(seat.first_option, seat.end_option):
            if option != graph.options[unsigned(step)]:
                anchor, estimate, places = best_insertion(graph, step, option)
                left_behind = nodes[unsigned(node.before)].end + nodes[unsigned(node.after)].tail
                note(moves[unsigned(count)], step, option, anchor, max(estimate, left_behind))
                count, looked_at = count + 1, looked_at + places
        looked_at += 1
        start, earlier = node.end - node.length, nodes[unsigned(node.job_before)]
        by_job = node.job_before < size and earlier.end + earlier.wait == start
        by_machine = node.before < size and nodes[unsigned(node.before)].end == start
        if by_machine and not (by_job and below(random, 2)):
            step = node.before
            continue
        if step != block_end:
            count = _add_block_moves(nodes, graph.options, step, block_end, moves, count)
        step = block_end = node.job_before if by_job else size
    return count, looked_at


@inlined
def _add_block_moves(
    nodes: Sequence[Node], options: Ints, first: int, last: int, moves: Sequence[Move], count: int
) -> int:
    """For each pair of an end of the block and another step in it, either one passes the other."""
    # A new first step is no use if the block starts when its machine is first free, nor a new last if it ends the plan.
    leader = nodes[first].before
    tries_front = leader < len(options) or nodes[first].end - nodes[first].length > nodes[leader].end
    tries_back = nodes[last].tail > nodes[last].length
    for side in range(0 if tries_front else 1, 2 if tries_back else 1):
        early, late = (last, last) if side else (first, first)
        between = (0, 0, 0, 0)
        for passed in range(_MOST_PASSED):
            if side:
                early = nodes[unsigned(early)].before
                if early == first and tries_front:
                    break
            else:
                late = nodes[unsigned(late)].after
            one, other = nodes[unsigned(early)], nodes[unsigned(late)]
            start, tail = nodes[unsigned(one.before)].end, nodes[unsigned(other.after)].tail
            early_alone, late_alone = _alone(nodes, one), _alone(nodes, other)
            swapped = _joined(late_alone, early_alone)
            estimate = _longest_path(start, _joined(between, swapped), tail)
            note(moves[unsigned(count)], early, options[unsigned(early)], late, estimate)
            count += not may_lead_to(nodes, one.job_after, late)
            if passed:
                estimate = _longest_path(start, _joined(swapped, between), tail)
                note(moves[unsigned(count)], late, options[unsigned(late)], one.before, estimate)
                count += not may_lead_to(nodes, early, other.job_before)
            if early == first and late == last:
                break
            between = _joined(early_alone, between) if side else _joined(between, late_alone)
    return count


@inlined
def best_insertion(graph: Graph, step: int, option: int) -> tuple[int, int, int]:
    """On another machine: the anchor, the longest path through the step there, and the number of places tried.

    It goes after all that end before its job is there, and before all with a shorter tail than its job has left.
    No place between those makes a cycle.
    """
    nodes, choice = graph.nodes, graph.choices[unsigned(option)]
    ready, rest = arrival(nodes, nodes[unsigned(step)]), remainder(nodes, nodes[unsigned(step)])
    slot = graph.seats[unsigned(choice.machine)].slot
    width = graph.seats[unsigned(nodes[unsigned(choice.machine)].before)].slot - slot + 1
    while width > 1:
        half = width >> 1
        slot += half * (nodes[unsigned(graph.rows[unsigned(slot + half)])].end <= ready)
        width -= half
    anchor = best = graph.rows[unsigned(slot)]
    shortest, tried = NEVER, 0
    while tried < _MOST_PLACES:
        tried += 1
        follower = nodes[unsigned(anchor)].after
        tail = nodes[unsigned(follower)].tail
        path = max(ready, nodes[unsigned(anchor)].end) + choice.length + max(rest, tail)
        if path < shortest:
            best, shortest = anchor, path
        if tail <= rest:
            break
        anchor = follower
    return best, shortest, tried
