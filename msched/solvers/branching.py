"""Branch and bound over a Lagrangian relaxation in which each job should take exactly one place.

A place is a whole number: a completion time, say, or a machine. A node limits each job to a range of places.
"""

import heapq
import itertools
from collections.abc import Generator
from typing import Any, NamedTuple, Protocol

import numpy as np

from msched.solvers.ascent import Ascent
from msched.solvers.kernels import kernel
from msched.solvers.ticks import Floats, FloatTable, Ints
from msched.solvers.turns import Incumbent, Task

MOST_NODE_ENTRIES = 3_000_000


class Relaxation(Protocol):
    cost: float
    """The nominal cost of one `solve`."""

    def solve(self, prices: Floats, first: Ints, last: Ints) -> tuple[float, Ints, Ints]:
        """The bound, and the jobs and places of a cheapest solution that earns each job's price."""

    def repair(self, jobs: Ints, places: Ints) -> float:
        """Offer a plan near this solution, and return the nominal cost of making it."""

    def settle(self, places: Ints) -> None:
        """Offer the best plan with these places, if there is one."""

    def split(self, mean: float, spread: float) -> int:
        """The last place of the lower branch, for a job whose places have this mean and spread."""


class _Node(NamedTuple):
    bound: float
    number: int
    first: Ints
    last: Ints
    prices: Floats


@kernel
def _tally(jobs: Ints, places: Ints, moments: FloatTable) -> Floats:
    """Add the places to each job's fading count, sum and sum of squares; return 1 − uses. O(n)."""
    shortfall = np.ones(moments.shape[1])
    for power in range(3):
        for job in range(len(shortfall)):
            moments[power, job] *= 0.97
    for pick in range(len(jobs)):
        job, place = jobs[pick], float(places[pick])
        shortfall[job] -= 1
        moments[0, job] += 1
        moments[1, job] += place
        moments[2, job] += place * place
    return shortfall


def branch_and_bound(
    relaxation: Relaxation,
    incumbent: Incumbent[Any],
    prices: Floats,
    last_place: int,
    importance: Floats,
    may_branch: bool = True,
) -> Task:
    """Best bound first. `importance` weighs the jobs when one is chosen to branch on."""
    size = len(prices)
    numbers = itertools.count(0, -1)
    root = _Node(incumbent.bound, next(numbers), np.zeros(size, np.int64), np.full(size, last_place), prices)
    open_nodes = [root]
    while open_nodes and open_nodes[0].bound < incumbent.cutoff:
        if len(open_nodes) * (size + 20) > MOST_NODE_ENTRIES:
            return
        node = heapq.heappop(open_nodes)
        others = open_nodes[0].bound if open_nodes else np.inf
        if may_branch and np.array_equal(node.first, node.last):
            relaxation.settle(node.first)
            yield relaxation.cost
            continue
        moments = np.zeros((3, size))
        node = yield from _tighten(relaxation, incumbent, node, others, moments)
        if not may_branch:
            return
        if node.bound < incumbent.cutoff:
            job, cut = _choose_branch(relaxation, node, moments, importance)
            lower_last, upper_first = node.last.copy(), node.first.copy()
            lower_last[job], upper_first[job] = cut, cut + 1
            heapq.heappush(open_nodes, node._replace(number=next(numbers), last=lower_last))
            heapq.heappush(open_nodes, node._replace(number=next(numbers), first=upper_first))
    incumbent.raise_bound(incumbent.value)


def _tighten(
    relaxation: Relaxation, incumbent: Incumbent[Any], node: _Node, others: float, moments: FloatTable
) -> Generator[float, None, _Node]:
    is_root = node.number == 0
    size = len(node.prices)
    gap = incumbent.value - node.bound
    ascent = Ascent(node.prices, 0.05 * incumbent.value / size**0.5 if is_root else gap)
    bound = node.bound
    while bound < incumbent.cutoff:
        value, jobs, places = relaxation.solve(ascent.prices, node.first, node.last)
        shortfall = _tally(jobs, places, moments)
        ascent.advance(value, shortfall)
        bound = max(bound, ascent.best_value)
        cost = relaxation.cost + ascent.cost
        misplaced = np.count_nonzero(shortfall)
        if not misplaced or ascent.evaluations % 40 == 0:
            cost += relaxation.repair(jobs, places)
        incumbent.raise_bound(min(bound, others))
        yield cost
        if not misplaced or ascent.stalled(incumbent.cutoff, 0.02 if is_root else 0.3):
            break
    return node._replace(bound=bound, prices=ascent.best_prices)


def _choose_branch(
    relaxation: Relaxation, node: _Node, moments: FloatTable, importance: Floats
) -> tuple[int, int]:
    """The free job whose place varied most, and where to cut its range."""
    uses = np.maximum(moments[0], 1e-9)
    mean = moments[1] / uses
    spread = np.sqrt(np.maximum(moments[2] / uses - mean**2, 0))
    job = int(np.argmax(np.where(node.first < node.last, (spread + 1e-3) * importance, -1)))
    cut = relaxation.split(float(mean[job]), float(spread[job]))
    return job, int(np.clip(cut, node.first[job], node.last[job] - 1))
