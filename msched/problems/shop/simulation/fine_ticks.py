"""The scenario in ticks so short that a drawn time loses nothing by rounding."""

import math

from msched.problems.shop.problem import Shop
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.ticks import NEVER, Grid

_FINEST = 2**46
"""The most ticks within a plan's reach. A float of the plan then still names its tick exactly."""


class ShopInFineTicks(ShopInTicks):
    def __init__(self, problem: Shop, finish: float, most_factor: float) -> None:
        """For a plan that ends at `finish`, and whose run times may grow by `most_factor`."""
        self._finish, self._most_factor = finish, most_factor
        super().__init__(problem)

    def loosen_limits(self, number: int, room: int) -> None:
        """Lets a machine work this much past each limit, and this far into each downtime."""
        machine, state, (starts, ends) = (
            self.floor.machines[number],
            self.first_states[number],
            self._downtime,
        )
        machine.most_gap = min(machine.most_gap + room, NEVER)
        machine.max_time = min(machine.max_time + room, NEVER)
        state.closes = min(state.closes + room, NEVER)
        for index in range(state.downtime, state.downtime + len(self.downtime_of(number))):
            starts[index] = min(starts[index] + room, ends[index])

    def _least_work(self) -> float:
        """No length that the plan uses may be cut short."""
        return max(super()._least_work(), self._finish)

    def _use_grid(self) -> None:
        """Splits the common step evenly, so that what fits exactly in the plan still does."""
        super()._use_grid()
        planned_reach = self._reach + 4 * self._finish or 1.0
        self._reach = planned_reach * self._most_factor
        times = list(self._instants)
        coarse = Grid.fitting(times, self._reach)
        parts = 2 ** max(math.frexp(_FINEST * float(coarse.step) / planned_reach)[1] - 1, 0)
        self.grid = Grid(coarse.step / parts, coarse.exact)
        self._instants, self._lengths = (
            {time: min(count * parts, NEVER) for time, count in zip(times, ticks.tolist(), strict=True)}
            for ticks in (coarse.instants(times), coarse.lengths(times))
        )
