"""Times as whole numbers of any size, for timing a plan again that was found on a rough grid."""

from fractions import Fraction

from msched.solvers.ticks import Grid

TRUE_GRID = Grid(Fraction(1, 10**360), exact=True)
"""It holds every float. Its ticks suit plain Python only, and no array or kernel."""


def true_instant(time: float) -> int:
    """As it was typed, so that 0.1 + 0.2 is 0.3."""
    return int(Fraction(repr(float(time))) / TRUE_GRID.step)


def true_length(time: float) -> int:
    """One with too many digits to have been typed is a hair shorter, so that six sixths fit in a whole."""
    ticks = true_instant(time)
    return ticks if float(f"{time:.15g}") == time else ticks - (ticks >> 51)
