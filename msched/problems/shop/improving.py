"""The runs of annealing in `best`: what they aim at, how hot they are, and how long."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from msched.problems.shop.aims import Aims
from msched.problems.shop.annealing import anneal
from msched.problems.shop.floor import FLOW_TIME, Arrangement, Score
from msched.problems.shop.keeping import blank_best, keep_if_best, score_of
from msched.problems.shop.tactics import all_tactics, next_draws
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.working_plan import (
    arranged,
    arrangement_in_arrays,
    blank_plan,
    floor_in_arrays,
    load,
)
from msched.solvers.kernels import random_state
from msched.solvers.run import Budget
from msched.solvers.turns import SLICE, Task

WORK_A_SECOND = 6e8
"""Low enough for a modest machine to finish the runs that are planned for its time limit."""
_HURRY_FROM, _TIES_FROM = 0.6, 0.92
"""Shares of the time limit."""
_HOT, _WARM, _COLD = 1.0, 0.4, 0.07
"""In units of what it costs to hold up a typical job for one step."""
_SHORT_RUN = 2e4
"""Work for each pair of tasks."""
_MOST_WORK_ON_TIES = 4e8


def _heat(hot: float, daring: float, progress: float) -> float:
    """Falls evenly, on a log scale. A daring run stays warm for three quarters of its length, and then drops."""
    extra = daring ** float(np.interp(progress, (0, 0.75, 1), (1, 2, 0)))
    return float(extra * hot * (_COLD / hot) ** progress)


class Improver:
    """Holds the best plan that annealing has found or been given."""

    def __init__(self, shop: ShopInTicks, first: Arrangement, budget: Budget, seed: int) -> None:
        self._shop, self._budget, self._random = shop, budget, random_state(seed)
        self._floor, self._plan = floor_in_arrays(shop.floor), blank_plan(shop)
        self._tasks = len(shop.floor.tasks)
        self._aims = Aims(shop)
        self._first, self._best, self._last = first, blank_best(shop), blank_best(shop).choices
        self._tactics = all_tactics()
        self.offer(first)

    @property
    def best(self) -> Arrangement:
        is_known = self.score.objective < math.inf
        return arranged(self._best.choices) if is_known else arrangement_in_arrays(self._first)

    @property
    def score(self) -> Score:
        """Infinite while no feasible plan is known."""
        return score_of(self._best)

    def offer(self, arrangement: Arrangement) -> None:
        load(self._floor, self._plan, arrangement_in_arrays(arrangement))
        keep_if_best(self._floor, self._plan, self._best)

    @property
    def _short_run(self) -> float:
        return _SHORT_RUN * self._tasks**2

    def improve(self) -> Task:
        """Ever longer runs, the last of them as long as the time limit allows, and then the ties."""
        longest = 0.75 * WORK_A_SECOND * min(self._budget.seconds, 3600)
        lengths = [longest / 4**n for n in reversed(range(12)) if n == 0 or longest / 4**n >= self._short_run]
        heats = itertools.chain([_HOT] * len(lengths), itertools.cycle([_WARM, _HOT]))
        for hot, work in zip(heats, itertools.chain(lengths, itertools.repeat(longest / 3)), strict=False):
            if self._time_used > _TIES_FROM:
                break
            yield from self._cool(hot, work, on_ties=False)
        while True:
            yield from self.break_ties()

    def break_ties(self) -> Task:
        work = min(2e5 * self._tasks**2, _MOST_WORK_ON_TIES, 0.25 * WORK_A_SECOND * self._budget.seconds)
        return self._cool(_HOT if self._time_used < _TIES_FROM else _COLD, work, on_ties=True)

    @property
    def _time_used(self) -> float:
        return self._budget.elapsed / self._budget.seconds

    def _cool(self, hot: float, work: float, on_ties: bool) -> Task:
        load(self._floor, self._plan, self.best)
        turn = max(int(min(work / 25, SLICE)), 1)
        daring = 1.0 if on_ties else self._daring(work)
        for progress in self._progress(math.ceil(work / turn), may_hurry=not on_ties):
            temperature = self._aims.typical * _heat(hot, daring, progress)
            aim = self._aims.at_ties(self.score) if on_ties else self._aims.at_objective(self.score.objective)
            arguments = (
                self._best,
                self._last,
                self._tactics,
                next_draws(self._tactics),
                aim,
                temperature,
                turn,
                self._random,
            )
            anneal(self._floor, self._plan, *arguments)
            yield turn

    def _daring(self, work: float) -> float:
        """From 1 to 2. A run that is long for its shop has time to undo a hotter start."""
        if self._shop.objective == FLOW_TIME:  # Every job has a cost, so a move's effects are larger.
            return 2.0
        return min(max(math.sqrt(work / self._short_run), 1.0), 2.0)

    def _progress(self, turns: int, may_hurry: bool) -> Iterator[float]:
        """By counted turns, so that a run can be repeated, unless the clock is about to cut it short."""
        hurry_from = max(_HURRY_FROM, self._time_used)
        for turn in range(turns):
            by_clock = (self._time_used - hurry_from) / max(_TIES_FROM - hurry_from, 1e-9) if may_hurry else 0
            if by_clock > 1:
                return
            yield max(turn / turns, by_clock)
