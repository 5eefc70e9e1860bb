"""When two totals count as equal, although rounding has left them a hair apart."""

import math

TOLERANCE = 1e-12


def is_tie(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=TOLERANCE)


def is_lower(value: float, other: float) -> bool:
    return value < other and not is_tie(value, other)


def hair_at(end: float) -> float:
    """How far rounding alone can put an end past a moment. However late the end, a typed time is more."""
    return min(1e-10 * end, max(1e-5, 2 * math.ulp(end)))
