"""Between two time axes in a CP-SAT model, where one leaves out gaps that the other has."""

from collections.abc import Sequence
from typing import Any

Gaps = Sequence[tuple[int, int]]
"""In order: each gap's start on the full axis, and its length."""


def with_gaps(model: Any, time: Any, gaps: Gaps, is_end: bool) -> Any:
    """The full axis's time. At a gap, an end lies before it and a start after it."""
    total, skipped = time, 0
    for start, length in gaps:
        is_past = model.new_bool_var("")
        place = start - skipped + is_end
        model.add(time >= place).only_enforce_if(is_past)
        model.add(time < place).only_enforce_if(~is_past)
        total, skipped = total + length * is_past, skipped + length
    return total


def without_gaps(model: Any, time: Any, gaps: Gaps, latest: int) -> Any:
    """The short axis's time, for one up to `latest` on the full axis."""
    total = time
    for start, length in gaps:
        since, inside = model.new_int_var(0, latest, ""), model.new_int_var(0, length, "")
        model.add_max_equality(since, [time - start, 0])
        model.add_min_equality(inside, [since, length])
        total -= inside
    return total
