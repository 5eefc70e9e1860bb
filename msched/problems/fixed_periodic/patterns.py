"""Column generation over the ways to fill a batch: a bound, and plans by rounding.

For any job values π, the jobs cannot fit B full batches and a last one of load c if Σπ > B·K(t) + K(c),
where K is the most value that one batch of that load holds. The LP only proposes π, so the bound does not
depend on its tolerances.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import highspy
import numpy as np

from msched.problems.fixed_periodic.bound import Target, most_per_batch
from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.kernels import kernel
from msched.solvers.ticks import FlagTable, Floats, FloatTable, Ints

MOST_CELLS = 20_000_000
MOST_KINDS = 600


@kernel
def _knapsack(sizes: Ints, values: Floats, best: FloatTable, taken: FlagTable) -> None:
    """best[k, c] = max(best[k, c], best[k − 1, c − size] + value) for each item. O(items·k·capacity).

    With a single row, the number of items is free.
    """
    best[:] = 0.0
    rows = len(best)
    for item in range(len(sizes)):
        for row in range(rows - 1, 0 if rows > 1 else -1, -1):
            target, source, marks = best[row], best[max(row - 1, 0)], taken[item * rows + row]
            marks[: sizes[item]] = False
            for load in range(len(target) - 1, sizes[item] - 1, -1):
                with_item = source[load - sizes[item]] + values[item]
                marks[load] = with_item > target[load]
                target[load] = max(target[load], with_item)


class _Priced(NamedTuple):
    items: Ints
    most_value: Floats
    """K(c) for each load c."""


class Patterns:
    """The LP: cover every job with as few full batches as possible, beside one free last batch."""

    def __init__(self, shop: ShopInTicks) -> None:
        self._most_jobs = most_per_batch(shop)
        step = self.cell = max(int(np.gcd.reduce(shop.times)), 1)
        limited = int(np.sort(shop.times)[: self._most_jobs + 1].sum()) <= shop.capacity
        self.limited = limited = limited and self._most_jobs < len(shop.times)
        self._rows = self._most_jobs + 1 if limited else 1
        while True:
            self.sizes, self.kind_of, self.counts = np.unique(
                shop.times // self.cell, return_inverse=True, return_counts=True
            )
            self.capacity = shop.capacity // self.cell
            self._fitting = np.minimum(self.capacity // np.maximum(self.sizes, 1), self._most_jobs)
            self._fitting[self.sizes == 0] = self._most_jobs
            self._cells = int(np.minimum(self.counts, self._fitting).sum()) * self._rows * (self.capacity + 1)
            if self._cells <= MOST_CELLS and len(self.sizes) <= MOST_KINDS and self.capacity <= 1_000_000:
                break
            if self._rows > 20:
                self._rows = 1
            else:
                self.cell += max(self.cell // 8, 1)
        self.exact = self.cell == step and (self._rows > 1 or not limited)
        """Whether every pattern is a valid batch. Otherwise the LP is a relaxation, good for bounds only."""
        self._best = np.empty((self._rows, self.capacity + 1))
        self._taken = np.empty((self._cells // (self.capacity + 1), self.capacity + 1), np.bool_)
        self._columns: list[Ints] = []
        self._last_load: list[int] = []  # −1 for a full batch
        self._lp = highspy.Highs()
        self._lp.setOptionValue("output_flag", False)
        self._lp.setOptionValue("presolve", "off")
        self._lp.setOptionValue("simplex_strategy", 4)  # Primal: a new column keeps the basis feasible.
        for count in self.counts:
            self._lp.addRow(float(count), math.inf, 0, [], [])
        self._lp.addRow(-math.inf, 1.0, 0, [], [])
        for kind in range(len(self.sizes)):
            self.add(np.array([kind]))

    def add(self, kinds: Ints, last: bool = False) -> None:
        column = np.bincount(kinds, minlength=len(self.sizes))
        entries = np.append(column, int(last))
        rows = np.flatnonzero(entries)
        self._lp.addCol(float(not last), 0.0, math.inf, len(rows), rows.astype(np.int32), entries[rows] * 1.0)
        self._columns.append(column)
        self._last_load.append(int(column @ self.sizes) if last else -1)

    def raise_target(self, target: Target) -> Generator[float, None, Target]:
        """A higher target if the LP shows that this one is out of reach, else the same."""
        last_load = target.last_load // self.cell
        prices = yield from self._converge(self.counts, target.full, last_load)
        if prices is None:
            return target
        most = self._price(prices, self.counts).most_value
        value = float(prices @ self.counts) * (1 - 1e-9)
        full = max(math.ceil(value / most[-1]) - 1, target.full)
        load = min(int(np.searchsorted(most, value - full * most[-1])), self.capacity)
        return max(target, Target(full, load * self.cell))

    def dive(self, target: Target, random: np.random.Generator) -> Generator[float, None, list[Ints]]:
        """Full batches, as job counts by kind, that leave as little as possible for the target's last batch."""
        left = self.counts.copy()
        fixed: list[Ints] = []
        last_load, before_guess, retries = target.last_load // self.cell, None, 20
        while len(fixed) < target.full and left.any():
            refuted = yield from self._converge(left, target.full - len(fixed), last_load)
            if refuted is not None:
                if before_guess is None or not retries:
                    break
                left, retries = before_guess[0].copy(), retries - 1
                del fixed[before_guess[1] :]
                yield from self._converge(left, target.full - len(fixed), last_load)
            uses = np.array(self._lp.getSolution().col_value)
            uses = uses * (np.array(self._last_load[: len(uses)]) < 0)
            chosen = np.repeat(np.arange(len(uses)), (uses + 1e-6).astype(int))
            if not chosen.size:
                before_guess = (left.copy(), len(fixed))
                chosen = np.argmax(uses * random.uniform(0.3, 1, len(uses)), keepdims=True)
            for column in chosen:
                fixed.append(np.minimum(self._columns[column], left))
                left -= fixed[-1]
        return fixed

    def _converge(self, left: Ints, full: int, last_load: int) -> Generator[float, None, Floats | None]:
        """Add columns until the LP meets the target, or return job values which show that it cannot."""
        self._restrict(left, last_load)
        while True:
            self._lp.run()
            yield 150_000 + 20 * len(self.sizes) ** 2 + self._cells
            if self._lp.getInfo().objective_function_value <= full + 1e-7:
                return None
            duals = np.array(self._lp.getSolution().row_dual)
            prices: Floats = np.maximum(duals[:-1], 0)
            priced = self._price(prices, left)
            most = priced.most_value
            if prices @ left * (1 - 1e-8) > full * most[-1] + most[last_load]:
                return prices
            improves_full, improves_last = most[-1] > 1 + 1e-7, most[last_load] > 1e-7 - duals[-1]
            if improves_full:
                self.add(self._pattern(priced, self.capacity))
            if improves_last:
                self.add(self._pattern(priced, last_load), last=True)
            if not (improves_full or improves_last):
                return None

    def _restrict(self, left: Ints, last_load: int) -> None:
        for kind, count in enumerate(left.tolist()):
            self._lp.changeRowBounds(kind, count, math.inf)
        usable = (np.array(self._columns) <= left).all(axis=1) & (np.array(self._last_load) <= last_load)
        count = len(usable)
        upper = np.where(usable, math.inf, 0.0)
        self._lp.changeColsBounds(count, np.arange(count, dtype=np.int32), np.zeros(count), upper)

    def _price(self, prices: Floats, left: Ints) -> _Priced:
        items = np.repeat(np.arange(len(left)), np.minimum(left, self._fitting) * (prices > 0))
        _knapsack(self.sizes[items], prices[items], self._best, self._taken)
        return _Priced(items, self._best[-1])

    def _pattern(self, priced: _Priced, load: int) -> Ints:
        kinds, row = [], self._rows - 1
        for item in range(len(priced.items) - 1, -1, -1):
            if (row or self._rows == 1) and self._taken[item * self._rows + row, load]:
                kinds.append(priced.items[item])
                load, row = load - self.sizes[kinds[-1]], max(row - 1, 0)
        return np.array(kinds, np.int64)
