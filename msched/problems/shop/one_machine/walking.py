"""Iterated local search: kick the line, go down to a local optimum, and keep that or go back."""

from collections.abc import MutableSequence
from dataclasses import dataclass
from typing import NamedTuple

from msched.problems.shop.one_machine.line import (
    Line,
    Slot,
    at,
    copy_slots,
    retime,
    setup_from,
    setup_up_to,
    total_cost,
    trade,
)
from msched.problems.shop.one_machine.moves import find_move
from msched.solvers.kernels import Random, below, inlined, inner_kernel, tolerance, uniform
from msched.solvers.ticks import Ints

_LEAST_REACH = 20
_LONGEST_STRETCH = 12
"""Or a tenth of the reach, if that is more."""
_MOST_SWAPS = 6
"""In a kick without set-ups, where a single swap is nearly always just undone."""


@dataclass(slots=True)
class Progress:
    lowest: float
    """The cost of the walk's best order."""
    kicks: int = 0
    kicks_to_lowest: int = 0
    usual_rise: float = 0.0
    """A running median of what a kick costs after its descent, where it costs anything."""


class Walk(NamedTuple):
    kept: MutableSequence[Slot]
    """The line before the kick."""
    best: Ints
    progress: MutableSequence[Progress]
    random: Random


@inner_kernel
def descend(line: Line, since: int, until: int, reach: int, work: float) -> bool:
    """Moves jobs within [since, until) until none is awake. False if the tally comes to this work first."""
    tally = line.tally[0]
    has_gained = True
    while has_gained:
        has_gained = False
        tally.work += 0.5 * (tally.high - tally.low)
        for place in range(max(tally.low, since), min(tally.high, until)):
            if not at(line, place).awake:
                continue
            if tally.work >= work:
                return False
            if find_move(line, place, max(place - reach, since), min(place + reach, until)):
                cost = total_cost(line)
                trade(line, tally.first, tally.first_end, tally.second, tally.second_end)
                # Rounding can make a move look better than it is.
                has_gained = has_gained or total_cost(line) < cost
    return True


@inlined
def _kick(line: Line, since: int, until: int, reach: int, random: Random) -> None:
    """Two stretches within `reach` trade places. With set-ups they are often whole runs of their families."""
    has_setups = line.tally[0].longest_setup > 0
    longest = min(reach // 2, max(_LONGEST_STRETCH, reach // 10)) if has_setups else 1
    first_length = int((longest + 1.0) ** uniform(random))
    second_length = int((longest + 1.0) ** uniform(random))
    length = first_length + second_length + below(random, reach - first_length - second_length + 1)
    first = min(max(since - length // 2 + below(random, until - since), since), until - length)
    first_end, second, second_end = first + first_length, first + length - second_length, first + length
    if has_setups and uniform(random) < 0.7:
        if uniform(random) < 0.7:
            first = setup_up_to(line, first, since)
        first_end = setup_from(line, first_end, until - 1)
        second = setup_from(line, max(second, first_end), until - 1)
        second_end = max(second_end, second + 1)
        if uniform(random) < 0.7:
            second_end = setup_from(line, second_end, until)
    if has_setups and uniform(random) < 0.5:  # Only one of the two moves, past all that lies between.
        first_end = second = first_end if uniform(random) < 0.5 else second
    trade(line, first, first_end, second, second_end)


@inner_kernel
def wander(line: Line, walk: Walk, since: int, until: int, heat: float, work: float) -> None:
    """Kicks within [since, until), which holds two jobs or more, until the tally comes to this work."""
    slots, tally, progress, size = line.slots, line.tally[0], walk.progress[0], len(line.slots)
    copy_slots(slots, 0, size, walk.kept, 0)
    while tally.work < work:
        cost, tally.low, tally.high = total_cost(line), size, 0
        # A kick that reaches twice as far is half as common, so that each scale gets about the same work.
        reach = int(min(_LEAST_REACH / (1 - uniform(walk.random)), until - since))
        for _ in range(1 if tally.longest_setup else 1 + below(walk.random, _MOST_SWAPS)):
            _kick(line, since, until, reach, walk.random)
        descend(line, since, until, reach, 1.5 * work)
        progress.kicks += 1
        if total_cost(line) < progress.lowest:
            progress.lowest, progress.kicks_to_lowest = total_cost(line), progress.kicks
            for place in range(size):
                walk.best[place] = at(line, place).job
            tally.work += size
        rise = total_cost(line) - cost
        if rise > 0:
            usual = progress.usual_rise if progress.usual_rise else rise
            progress.usual_rise = usual * (1.03 if rise > usual else 0.97)
        if rise <= tolerance(walk.random, heat * progress.usual_rise):
            copy_slots(slots, tally.low, tally.high, walk.kept, tally.low)
        else:
            copy_slots(walk.kept, tally.low, tally.high, slots, tally.low)
            retime(line, tally.low, tally.high)
        tally.work += 300 + 2 * (tally.high - tally.low)
