"""One thread's search: first orders by rule, a descent from the best, and then walks of iterated local search."""

import itertools
import math
from collections.abc import Iterator
from typing import cast

import numpy as np

from msched.problems.shop.one_machine.backlog import Backlog, Records
from msched.problems.shop.one_machine.first_orders import dispatch, sorted_orders, worth_of
from msched.problems.shop.one_machine.line import BOTH_SIDES, Slot, retime
from msched.problems.shop.one_machine.walking import Progress, Walk, descend, wander
from msched.solvers.kernels import random_state, uniform
from msched.solvers.records import as_array, blank_array
from msched.solvers.ticks import Floats, Ints

_ROUND = 6e6
_MOST_RULES, _SHARE_FOR_RULES = 30, 0.1
_HEAT = 0.25
"""In units of what a kick usually costs."""
_PATIENCE = 60
"""Kicks for each job."""
_SHARE_FROM_CREWS_BEST = 0.6
"""Of the later walks. The others start from a new order by rule."""

Pauses = Iterator[None]
"""Pauses whenever the work of a round is done."""


class Worker:
    """`best` is that of its present walk. It forgets a walk only as a round begins."""

    def __init__(self, backlog: Backlog, start: Ints, seed: int, number: int, planned_work: float) -> None:
        self._backlog, self._planned_work = backlog, planned_work
        self._line, self._worth = backlog.blank_line(), worth_of(backlog)
        self._random = random_state(seed, number)
        progress = as_array(Progress, [Progress(math.inf)])
        self._walk = Walk(blank_array(Slot, len(start)), start.copy(), progress, self._random)
        self._slots, self._tally = cast(Records, self._line.slots), cast(Records, self._line.tally)[0]
        self._progress = cast(Records, progress)[0]
        usual_time = backlog.slots["time"].mean()
        self._prices = np.array([1 / (usual_time * backlog.size**0.25), 10 / max(backlog.longest_setup, 1)])
        """Of slack and of set-up time, in the best order by rule so far."""
        self.crews_best = start
        self.zone: tuple[int, int] | None = None
        """The places that it keeps to while the workers share one walk."""
        self.is_wandering = False
        self.load(start)
        self._pauses = self._search()

    @property
    def best(self) -> Ints:
        return self._walk.best

    @property
    def lowest(self) -> float:
        return float(self._progress["lowest"])

    @property
    def order(self) -> Ints:
        return self._slots["job"].copy()

    @property
    def cost(self) -> float:
        return float(self._slots["cost"][-1])

    def work_a_round(self) -> float:
        self._tally["work"] = 0
        next(self._pauses)
        return float(self._tally["work"])

    def load(self, order: Ints) -> None:
        self._backlog.line_up(self._line, order)
        self._keep_if_best()

    def _keep_if_best(self) -> None:
        if self.cost < self.lowest:
            self._progress["lowest"], self.best[:] = self.cost, self._slots["job"]

    def _search(self) -> Pauses:
        yield from self._try_sorting()
        yield from self._try_rules()
        self.load(self.best)
        for walk in itertools.count():
            yield from self._descend()
            yield from self._wander(_HEAT * self._factor(2) if walk else _HEAT)
            self._progress["lowest"] = math.inf
            if uniform(self._random) < _SHARE_FROM_CREWS_BEST:
                self.load(self.crews_best)
            else:
                yield from self._dispatch(self._varied_prices(10))

    def _try_sorting(self) -> Pauses:
        for order in sorted_orders(self._backlog):
            self.load(order)
            self._tally["work"] += 30_000 + 60 * len(order)
            if self._tally["work"] >= _ROUND:
                yield

    def _try_rules(self) -> Pauses:
        """The prices that suit a shop differ by orders of magnitude, so it closes in on them."""
        prices, lowest = self._prices, math.inf
        tries = min(max(_SHARE_FOR_RULES * self._planned_work / self._backlog.size**2, 1), _MOST_RULES)
        for tried in range(1, int(tries) + 1):
            yield from self._dispatch(prices)
            if self.cost < lowest:
                self._prices, lowest = prices, self.cost
            prices = self._varied_prices(2 + 30 / tried)

    def _factor(self, most: float) -> float:
        return float(most ** (2 * uniform(self._random) - 1))

    def _varied_prices(self, most: float) -> Floats:
        return np.array([price * self._factor(most) for price in self._prices])

    def _dispatch(self, prices: Floats) -> Pauses:
        place, size = 1, self._backlog.size
        while (place := dispatch(self._line, self._worth, prices[0], prices[1], place, _ROUND)) <= size:
            yield
        retime(self._line, 1, size + 2)
        self._tally["work"] += 30_000
        self._keep_if_best()

    def _descend(self) -> Pauses:
        """Near moves come first, as they are cheap."""
        size, reach = self._backlog.size, 0
        while reach < size:
            reach = max(8 * reach, 32)
            self._slots["awake"], self._tally["low"], self._tally["high"] = BOTH_SIDES, 1, size + 1
            while not descend(self._line, 1, size + 1, reach, _ROUND):
                self._keep_if_best()
                yield
            self._keep_if_best()

    def _wander(self, heat: float) -> Pauses:
        """Until it has gone on without a gain for as long as it took to get there, and long for its size."""
        progress, size = self._progress, self._backlog.size
        progress["kicks"] = progress["kicks_to_lowest"] = 0
        self.is_wandering = True
        while self.zone or progress["kicks"] < 2 * progress["kicks_to_lowest"] + _PATIENCE * size:
            wander(self._line, self._walk, *(self.zone or (1, size + 1)), heat, _ROUND)
            yield
        self.is_wandering = False
