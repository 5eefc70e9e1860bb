"""One worker's walk from plan to plan: first towards a guide, and from there by tabu search."""

from collections.abc import MutableSequence, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from msched.problems.shop.tabu.graph import Graph, last_end, may_lead_to, move, unsigned
from msched.problems.shop.tabu.neighbours import Move, best_insertion, list_moves, note
from msched.solvers.kernels import Random, below, inlined, inner_kernel
from msched.solvers.ticks import NEVER, Ints

TABU_ENTRIES = 1 << 13


@dataclass(slots=True)
class Progress:
    iteration: int
    improved_at: int
    best: int
    """The least makespan since its last move towards the guide; NEVER until then."""
    guided_moves: int
    """Those still to make."""
    tenure: int
    """The fewest iterations for which a move may not be undone."""
    thrift: int
    """What each tick costs that a step takes longer on another machine, in quarters of a tick of makespan."""


class Walk(NamedTuple):
    progress: Sequence[Progress]
    moves: Sequence[Move]
    tabu_until: MutableSequence[int]
    """Until which iteration one step may not come before another again. Pairs share entries, to save memory."""
    guide_positions: Ints
    guide_options: Ints
    best_order: Ints
    best_options: Ints


@inlined
def _pair(first: int, second: int) -> int:
    return (first * 0x9E3779B1 + second * 0x85EBCA6B) >> 15 & (TABU_ENTRIES - 1)


@inlined
def _passed(graph: Graph, made: Move) -> tuple[int, int, bool]:
    """The slots of the steps that a move on one machine passes, and whether it goes to a later place."""
    origin, target = graph.seats[unsigned(made.step)].slot, graph.seats[unsigned(made.anchor)].slot
    return min(origin, target) + 1, target + 1 if target > origin else origin, target > origin


@inlined
def _is_tabu(graph: Graph, walk: Walk, made: Move) -> bool:
    now = walk.progress[0].iteration
    if made.option != graph.options[unsigned(made.step)]:
        return graph.seats[unsigned(made.step)].stays_until > now
    first, end, is_later = _passed(graph, made)
    for slot in range(first, end):
        other = graph.rows[unsigned(slot)]
        if walk.tabu_until[_pair(other, made.step) if is_later else _pair(made.step, other)] > now:
            return True
    return False


@inlined
def _forbid_return(graph: Graph, walk: Walk, made: Move, random: Random) -> None:
    progress, seat = walk.progress[0], graph.seats[made.step]
    tenure = progress.tenure + below(random, progress.tenure + 2)
    if made.option != graph.options[made.step]:
        seat.stays_until = progress.iteration + 3 * tenure
        return
    first, end, is_later = _passed(graph, made)
    for slot in range(first, end):
        other = graph.rows[unsigned(slot)]
        pair = _pair(made.step, other) if is_later else _pair(other, made.step)
        walk.tabu_until[pair] = progress.iteration + tenure


@inlined
def _choose(graph: Graph, walk: Walk, count: int, random: Random) -> int:
    """The best move that is not tabu or promises a new best plan; else any. -1 if there is none."""
    progress = walk.progress[0]
    chosen, least, ties = -1, NEVER, 0
    for index in range(count):
        made = walk.moves[index]
        added = graph.choices[unsigned(made.option)].length - graph.nodes[unsigned(made.step)].length
        cost = made.estimate + (added * progress.thrift >> 2)
        if cost > least or (made.estimate >= progress.best and _is_tabu(graph, walk, made)):
            continue
        ties = ties + 1 if cost == least else 1
        if ties == 1 or below(random, ties) == 0:
            chosen, least = index, cost
    return below(random, count) if chosen < 0 < count else chosen


@inlined
def _towards_guide(graph: Graph, walk: Walk, random: Random) -> int:
    """A random step goes to its machine in the guide, or swaps with the next into the guide's order."""
    size = len(graph.order)
    first = below(random, size)
    for offset in range(size):
        step = (first + offset) % size
        node, option = graph.nodes[step], walk.guide_options[step]
        if option != graph.options[step]:
            note(walk.moves[0], step, option, best_insertion(graph, step, option)[0], 0)
            return 0
        is_reversed = node.after < size and walk.guide_positions[node.after] < walk.guide_positions[step]
        if is_reversed and not may_lead_to(graph.nodes, node.job_after, node.after):
            note(walk.moves[0], step, option, node.after, 0)
            return 0
    return -1


@inner_kernel
def advance(graph: Graph, walk: Walk, work: int, random: Random) -> int:
    """Goes on for about this much work, and returns how much it was."""
    progress, size, done = walk.progress[0], len(graph.order), 0
    # A large graph does not fit in the processor's cache.
    retiming_work = size * (14 + min(size, 16_000) // 1000) // 4
    while done < work:
        progress.iteration += 1
        makespan = last_end(graph.nodes, graph.last_steps)
        done += 50 + 3 * len(graph.last_steps)
        if progress.guided_moves:
            chosen = _towards_guide(graph, walk, random)
            progress.guided_moves = progress.guided_moves - 1 if chosen >= 0 else 0
        else:
            if makespan < progress.best:
                progress.best, progress.improved_at = makespan, progress.iteration
                for step in range(size):
                    walk.best_order[step], walk.best_options[step] = graph.order[step], graph.options[step]
            count, looked_at = list_moves(graph, makespan, walk.moves, random)
            done += 30 * count + 5 * looked_at
            chosen = _choose(graph, walk, count, random)
            if chosen >= 0:
                _forbid_return(graph, walk, walk.moves[chosen], random)
        if chosen >= 0:
            made = walk.moves[chosen]
            done += retiming_work + 5 * move(graph, made.step, made.option, made.anchor)
    return done
