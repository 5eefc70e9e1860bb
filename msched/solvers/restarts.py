"""Simulated annealing in ever longer runs, so that a short time limit and a long one are both well used."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msched.solvers.turns import SLICE


class Cooling(NamedTuple):
    """One run, of about `moves` moves. The first has the number 0."""

    number: int
    hot: float
    cold: float
    moves: float

    def slices(self, move_cost: float) -> Iterator[tuple[float, int]]:
        """The temperature and the number of moves for each turn."""
        moves = int(self.moves)
        per_slice = max(1, min(moves // 20, int(SLICE / move_cost)))
        count = max(moves // per_slice, 2)
        for index in range(count):
            yield self.hot * (self.cold / self.hot) ** (index / (count - 1)), per_slice


def restarts(
    heats: Sequence[float], *, cools_by: float, first_moves: int, growth: float, most_growths: int
) -> Iterator[Cooling]:
    """Runs without end. They start at each of the `heats` in turn, and end `cools_by` times colder."""
    for number, hot in enumerate(itertools.cycle(heats)):
        yield Cooling(number, hot, hot / cools_by, first_moves * growth ** min(number, most_growths))
