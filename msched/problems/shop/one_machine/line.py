"""An order of jobs on one machine, with the running sums that price a move.

Times are whole ticks after the machine's first start, held as floats. Every objective is a weighted lateness here.
"""

from collections.abc import Callable, MutableSequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from msched.problems.shop.floor import NO_FAMILY
from msched.solvers.kernels import inlined, inner_kernel
from msched.solvers.ticks import FloatTable

unsigned = cast(Callable[[int], int], np.uint64)
"""For an index, which Numba then need not test for being negative. That counts in the inner loops."""
UNLISTED = -1.0
NEW_BEFORE, NEW_BEHIND, BOTH_SIDES = 1, 2, 3
"""Why a job is awake: on which side it has a new neighbour."""


@dataclass(slots=True)
class Slot:
    """A job at its place in the line."""

    job: int
    family: int
    listed_as: int
    """Its family's row and column of the changeovers."""
    own_setup: float
    time: float
    due: float
    weight: float
    start: float
    """Of the run, after the set-up."""
    late_weight: float
    cost: float
    """These two are sums up to and including this job."""
    awake: int
    """0, or the sides on which its moves are still to be tried."""


@dataclass(slots=True)
class Tally:
    work: float
    low: int
    high: int
    """All changes and all jobs that are awake lie in [low, high)."""
    longest_setup: float
    change: float
    first: int
    first_end: int
    second: int
    second_end: int
    """The best move found for a job: its change in cost, and the two stretches that trade places."""


class Line(NamedTuple):
    slots: MutableSequence[Slot]
    """The first stands for the machine's state at the start. The last takes no time, and prices the end."""
    spare: MutableSequence[Slot]
    changeovers: FloatTable
    """By family before and after. The last row and column serve all the families that have no entry."""
    tally: MutableSequence[Tally]


@inlined
def at(line: Line, place: int) -> Slot:
    return line.slots[unsigned(place)]


@inlined
def total_cost(line: Line) -> float:
    return at(line, len(line.slots) - 1).cost


@inlined
def _has_setup(line: Line, place: int) -> bool:
    before = at(line, place - 1)
    return at(line, place).start > before.start + before.time


@inlined
def setup_from(line: Line, place: int, until: int) -> int:
    """The first place from this one on that has a set-up; at most `until`."""
    while place < until and not _has_setup(line, place):
        place += 1
    return place


@inlined
def setup_up_to(line: Line, place: int, since: int) -> int:
    """The last place up to this one that has a set-up; at least `since`."""
    while place > since and not _has_setup(line, place):
        place -= 1
    return place


@inlined
def setup_between(line: Line, before: Slot, after: Slot) -> float:
    if line.tally[0].longest_setup == 0:
        return 0.0
    listed: float = line.changeovers[unsigned(before.listed_as), unsigned(after.listed_as)]
    if listed != UNLISTED:
        return listed
    return 0.0 if before.family == after.family and after.family != NO_FAMILY else after.own_setup


@inlined
def shift_behind(line: Line, before: Slot, after: Slot) -> float:
    """How much later `after` would start right behind `before`, if that stayed where it is."""
    return before.start + before.time + setup_between(line, before, after) - after.start


@inlined
def lateness(slot: Slot) -> float:
    return slot.start + slot.time - slot.due


@inlined
def extra_cost(slot: Slot, shift: float) -> float:
    late = lateness(slot)
    return slot.weight * (max(late + shift, 0.0) - max(late, 0.0))


@inner_kernel
def retime(line: Line, low: int, high: int) -> None:
    """After a change within [low, high). O(jobs)."""
    slots = line.slots
    late_weight, cost, shift = slots[low - 1].late_weight, slots[low - 1].cost, 0.0
    for place in range(low, len(slots)):
        slot = at(line, place)
        if place <= high:
            shift = shift_behind(line, slots[place - 1], slot)
        slot.start += shift
        late = lateness(slot)
        late_weight += slot.weight * (late > 0)
        cost += slot.weight * max(late, 0.0)
        slot.late_weight, slot.cost = late_weight, cost
    line.tally[0].work += 10 + 2 * (len(slots) - low) + 4 * (high - low)


@inlined
def copy_slot(source: Slot, target: Slot) -> None:
    """All but the sums. Numba would copy a whole record byte by byte, which is slow to compile and to run."""
    target.job, target.family, target.listed_as = source.job, source.family, source.listed_as
    target.own_setup, target.time, target.due = source.own_setup, source.time, source.due
    target.weight, target.start, target.awake = source.weight, source.start, source.awake


@inlined
def copy_slots(
    source: MutableSequence[Slot], low: int, high: int, target: MutableSequence[Slot], to: int
) -> None:
    for step in range(high - low):
        copy_slot(source[unsigned(low + step)], target[unsigned(to + step)])


@inner_kernel
def trade(line: Line, first: int, first_end: int, second: int, second_end: int) -> None:
    """Two stretches trade places, and the jobs that get a new neighbour wake up."""
    slots, spare, tally = line.slots, line.spare, line.tally[0]
    copy_slots(slots, first, second_end, spare, first)
    place = first
    for low, high in (
        (second, second_end),
        (first_end, second),
        (first, first_end),
        (second_end, second_end),
    ):
        copy_slots(spare, low, high, slots, place)
        at(line, place - 1).awake |= NEW_BEHIND
        at(line, place).awake |= NEW_BEFORE
        place += high - low
    tally.low = min(tally.low, max(first - 1, 1))
    tally.high = max(tally.high, min(second_end + 1, len(slots) - 1))
    tally.work += 20 + 4 * (second_end - first)
    retime(line, first, second_end)
