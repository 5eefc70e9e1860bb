"""Times as whole numbers, so that solvers add and compare them exactly."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike, NDArray

# The annotation carries the element type and the number of dimensions to `kernel`.
Ints = Annotated[NDArray[np.int64], "int64", 1]
IntTable = Annotated[NDArray[np.int64], "int64", 2]
Floats = Annotated[NDArray[np.float64], "float64", 1]
FloatTable = Annotated[NDArray[np.float64], "float64", 2]
FlagTable = Annotated[NDArray[np.bool_], "boolean", 2]

MOST_TICKS = 2**50
NEVER = 2**60
PRICE_ROUNDING = 1e-13
"""Large prices cancel each other in a Lagrangian bound. Less this share of each, the bound stays valid."""

_CUT_FACTOR = 1e4
"""A length this many times that of all the work stands for "never"."""
_LEAST_TICKS_IN_A_TIME, _LEAST_TICKS_IN_A_PLAN = 10**7, 10**11
_HUGE = 1e6
"""A long list has long ticks too, but no time that is so many times another."""
# The factor 9 admits minutes and seconds written as hours, such as 0.3333333333333333.
_SCALES = [factor * 10**digits for digits in range(16) for factor in (1, 9)]


def cut_for(work: float) -> float:
    """Where huge lengths are cut short. It is a power of ten, so that it leaves an exact grid exact."""
    return 10.0 ** math.ceil(math.log10(_CUT_FACTOR * work)) if work else math.inf


@dataclass(frozen=True)
class Grid:
    """The length of one tick. Where the times have no common step, a tick is near float precision."""

    step: Fraction
    exact: bool
    is_rough: bool = False
    """Whether huge times stand beside small ones, so that ticks misstate some by more than noise."""
    rounding: float = 0
    """The most by which a job's end in ticks can be past its true end. A bound must allow for that."""

    @classmethod
    def fitting(cls, times: Iterable[float], horizon: float) -> "Grid":
        """The coarsest grid that holds the times. Those past `horizon` cannot affect a plan."""
        values = np.fromiter(times, np.float64)
        values = values[(values > 0) & (values <= horizon)]
        if not values.size:
            return cls(Fraction(1), exact=True)
        for scale in _SCALES:
            scaled = values * scale
            if scaled.max() >= NEVER:
                break
            whole = np.rint(scaled)
            # Allow for noise such as 0.1 + 0.2, except where every float would pass for a whole number.
            noise = np.where(scaled < 1e13, 4e-15 * values, 0)
            if np.all(np.abs(values - whole / scale) <= noise):
                step = Fraction(int(np.gcd.reduce(whole.astype(np.int64))), scale)
                if horizon / step <= (MOST_TICKS if scale > 10**9 else NEVER // 8):
                    return cls(step, exact=True)
                break
        tick = 2.0 ** max(math.frexp(horizon)[1] - 50, -1000)
        is_rough = values.min() < min(_LEAST_TICKS_IN_A_TIME * tick, values.max() / _HUGE)
        return cls(Fraction(tick), exact=False, is_rough=bool(is_rough), rounding=tick)

    def misstates(self, finish: int) -> bool:
        """Whether a plan that ends at this tick must be timed again in true times."""
        return self.is_rough or (not self.exact and finish < _LEAST_TICKS_IN_A_PLAN)

    def with_lengths_raised(self, count: int, has_limits: bool) -> "Grid":
        """So many lengths under a tick count as one. That can put a step past a limit, at any cost."""
        if not count:
            return self
        return replace(self, rounding=math.inf if has_limits else self.rounding + count * float(self.step))

    def instants(self, times: ArrayLike) -> Ints:
        """On an inexact grid halves go up, since going to the even tick could shorten the time between two."""
        scaled = self._scaled(times)
        return np.asarray(np.rint(scaled) if self.exact else np.floor(scaled + 0.5), np.int64)

    def lengths(self, times: ArrayLike) -> Ints:
        """Rounded down on an inexact grid, so that what fits in true time fits in ticks."""
        return self.instants(times) if self.exact else np.asarray(np.floor(self._scaled(times)), np.int64)

    def time(self, ticks: int) -> float:
        return int(ticks) * self._ratio[0] / self._ratio[1]

    def times(self, ticks: Ints) -> list[float]:
        """`time` of each. Floats give the same quotient while they hold both of its parts exactly."""
        numerator, denominator = self._ratio
        if max(int(ticks.max(initial=1)) * numerator, denominator) >= 2**53:
            return list(map(self.time, ticks.tolist()))
        times: list[float] = (ticks * numerator / denominator).tolist()
        return times

    @cached_property
    def _ratio(self) -> tuple[int, int]:
        return self.step.as_integer_ratio()

    def _scaled(self, times: ArrayLike) -> Floats:
        step = float(self.step)
        return np.minimum(np.asarray(times, np.float64), NEVER * step) / step
