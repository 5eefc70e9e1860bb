"""Finding the best move of one job: alone, with its neighbours as a block, or in a swap.

A move shifts a few stretches of the line. Lateness is convex, so a shift costs at least its length times the weight
that is late in the stretch. That bound takes O(1) and rules out nearly every move; only the rest are priced in full.
"""

from msched.problems.shop.one_machine.line import (
    NEW_BEFORE,
    NEW_BEHIND,
    Line,
    at,
    extra_cost,
    lateness,
    setup_from,
    setup_up_to,
    shift_behind,
    total_cost,
)
from msched.solvers.kernels import inlined

_BLOCKS_A_SIDE = 11
_ROUNDING = 1e-13


@inlined
def _late_weight(line: Line, low: int, high: int) -> float:
    return at(line, high - 1).late_weight - at(line, low - 1).late_weight


@inlined
def _with_crossings(line: Line, low: int, high: int, shift: float, change: float) -> float:
    """Adds what the bound leaves out: the jobs that cross their due date. Gives up once the move has lost."""
    tally, place = line.tally[0], low
    while place < high and change < tally.change and shift != 0:
        slot = at(line, place)
        late = lateness(slot)
        change += slot.weight * max(-late - shift if late > 0 else late + shift, 0.0)
        place += 1
    tally.work += 10 + 1.6 * (place - low)
    return change


@inlined
def _note(line: Line, change: float, first: int, first_end: int, second: int, second_end: int) -> None:
    tally = line.tally[0]
    if change < tally.change:
        tally.change = change
        tally.first, tally.first_end, tally.second, tally.second_end = first, first_end, second, second_end


@inlined
def _tangent(line: Line, low: int, high: int, shift: float) -> tuple[float, float]:
    """Base and slope of a line that meets the block's extra cost at this shift, and is nowhere above it."""
    cost = slope = 0.0
    for place in range(low, high):
        slot = at(line, place)
        cost += extra_cost(slot, shift)
        slope += slot.weight * (lateness(slot) + shift > 0)
    line.tally[0].work += 8 + 2 * (high - low)
    return cost - slope * shift, slope


@inlined
def _try_later(line: Line, low: int, high: int, until: int) -> None:
    """Puts the block [low, high) behind each later job in turn."""
    tally, size = line.tally[0], len(line.slots)
    head, foot = at(line, low), at(line, high - 1)
    closing = shift_behind(line, at(line, low - 1), at(line, high))
    passed, base, slope = 0.0, 0.0, _late_weight(line, low, high)
    for place in range(high, until):
        passed += extra_cost(at(line, place), closing)
        own = closing + shift_behind(line, at(line, place), head)
        rest = own + shift_behind(line, foot, at(line, place + 1))
        others = passed + rest * _late_weight(line, place + 1, size)
        if others + base + slope * own < tally.change:
            base, slope = _tangent(line, low, high, own)
            change = _with_crossings(line, place + 1, size, rest, others + base + slope * own)
            _note(line, change, low, high, high, place + 1)
    tally.work += 15 + (6 if tally.longest_setup else 4) * (until - high)


@inlined
def _try_earlier(line: Line, low: int, high: int, since: int) -> None:
    """Puts the block [low, high) before each earlier job in turn."""
    tally, size = line.tally[0], len(line.slots)
    head, foot = at(line, low), at(line, high - 1)
    closing, length = (
        shift_behind(line, at(line, low - 1), at(line, high)),
        foot.start + foot.time - head.start,
    )
    behind = _late_weight(line, high, size)
    # The jobs that are passed are put off by `least` or more, which at some point outweighs all that can be gained.
    least = length - tally.longest_setup
    most_gain = foot.cost - at(line, low - 1).cost - (least + closing) * behind
    passed, passed_slope, base, slope = 0.0, 0.0, 0.0, _late_weight(line, low, high)
    place = low
    while place > since and passed - passed_slope * tally.longest_setup - most_gain < tally.change:
        place -= 1
        slot = at(line, place)
        passed += extra_cost(slot, length)
        passed_slope += slot.weight * (lateness(slot) + length > 0)
        own = shift_behind(line, at(line, place - 1), head)
        shift = own + shift_behind(line, foot, slot)
        rest = (shift + closing) * behind
        others = passed + passed_slope * (shift - length) + rest
        if others + base + slope * own < tally.change:
            base, slope = _tangent(line, low, high, own)
            change = others + base + slope * own
            if shift != length and change < tally.change:
                change = rest + base + slope * own + shift * _late_weight(line, place, low)
                change = _with_crossings(line, place, low, shift, change)
            _note(line, _with_crossings(line, high, size, shift + closing, change), place, low, low, high)
    tally.work += 15 + (7 if tally.longest_setup else 5) * (low - place)


@inlined
def _try_swaps(line: Line, place: int, since: int, until: int) -> None:
    tally, size = line.tally[0], len(line.slots)
    for other in range(since, until):
        left, right = min(place, other), max(place, other)
        if right - left < 2:
            continue
        forward = shift_behind(line, at(line, left - 1), at(line, right))
        between = forward + shift_behind(line, at(line, right), at(line, left + 1))
        back = between + shift_behind(line, at(line, right - 1), at(line, left))
        rest = back + shift_behind(line, at(line, left), at(line, right + 1))
        change = extra_cost(at(line, right), forward) + extra_cost(at(line, left), back)
        change += between * _late_weight(line, left + 1, right) + rest * _late_weight(line, right + 1, size)
        if change < tally.change:
            change = _with_crossings(line, left + 1, right, between, change)
            change = _with_crossings(line, right + 1, size, rest, change)
            _note(line, change, left, left + 1, right, right + 1)
    tally.work += (12 if tally.longest_setup else 8) * (until - since)


@inlined
def _is_worth_lifting(line: Line, low: int, high: int) -> bool:
    """A block seldom gains elsewhere if closing its gap adds set-up time (after Subramanian and Farias)."""
    head, foot = at(line, low), at(line, high - 1)
    return shift_behind(line, at(line, low - 1), at(line, high)) <= head.start - foot.start - foot.time


@inlined
def find_move(line: Line, place: int, since: int, until: int) -> bool:
    """Whether this job has a move within [since, until) that lowers the cost. The best is left in the tally.

    Its blocks begin or end at its new neighbour, and reach to one of the next few set-ups. The job falls asleep.
    """
    tally, slot = line.tally[0], at(line, place)
    tally.change = too_small = -_ROUNDING * total_cost(line)
    sides, slot.awake = slot.awake if tally.longest_setup else 0, 0
    _try_swaps(line, place, since, until)
    low, high, blocks = place, place + 1, 0
    while True:
        if high - low == 1 or _is_worth_lifting(line, low, high):
            _try_later(line, low, high, until)
            _try_earlier(line, low, high, since)
        tally.work += 10 + (high - low) / 4
        if sides & NEW_BEFORE and (high == until or blocks == _BLOCKS_A_SIDE):
            sides, high, blocks = sides - NEW_BEFORE, place + 1, 0
        blocks += 1
        if sides & NEW_BEFORE:
            high = setup_from(line, high + 1, until)
        elif sides & NEW_BEHIND and low > since and blocks <= _BLOCKS_A_SIDE:
            low = setup_up_to(line, low - 1, since)
        else:
            return tally.change < too_small
