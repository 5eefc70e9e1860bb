"""Population annealing (Hukushima and Iba): many plans cool together, and copies of the better replace the worse."""

import itertools
import math
from collections.abc import Callable, Generator, Iterator
from functools import partial

import numpy as np

from msched.problems.shop.aims import Aims
from msched.problems.shop.energy import Aim
from msched.problems.shop.floor import Arrangement, Score
from msched.problems.shop.keeping import Best, blank_best, score_of
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.worker import Member, Worker
from msched.problems.shop.working_plan import arranged, floor_in_arrays
from msched.solvers.crew import Crew
from msched.solvers.kernels import random_state
from msched.solvers.run import Budget
from msched.solvers.turns import Task

WORK_A_SECOND = 7e8
"""Low enough for a modest machine to finish the runs that are planned for its time limit."""
TIES_FROM = 0.92
_HURRY_FROM = 0.6
"""Shares of the time limit."""
_SHORTEST_ROUND, _LONGEST_ROUND = 1e6, 2e7
_GROWTH = 6
_WORK_A_PAIR = 1.5e4
"""Of tasks. A member of the population should get this much, or there are fewer."""
_MOST_MEMBERS = 32
_RULES_SHARE = 0.2
_SELECTIONS, _REPLACED = 30, 0.25
_HOTTEST, _WARM, _COLD, _FROZEN = 1.2, 0.4, 0.2, 0.05
"""In units of what it costs to hold up a typical job for one step."""
_MOST_WORK_ON_TIES = 4e8


def _temperature(hot: float, progress: float) -> float:
    """Falls evenly on a log scale, and drops at the end."""
    cold = min(_COLD, hot / 3)
    return float(np.exp(np.interp(progress, (0, 0.9, 1), np.log([hot, cold, min(_FROZEN, cold)]))))


class Improver:
    """Holds the best plan that it has found or been given. All work here is that of each worker."""

    def __init__(self, shop: ShopInTicks, first: Arrangement, crew: Crew, budget: Budget, seed: int) -> None:
        self._shop, self._crew, self._budget = shop, crew, budget
        self._tasks, self._aims, self._random = len(shop.floor.tasks), Aims(shop), np.random.default_rng(seed)
        floor = floor_in_arrays(shop.floor)
        self._workers = [
            Worker(shop, floor, self._aims.step, random_state(seed, n)) for n in range(crew.size)
        ]
        self._best = self._workers[0].timed(first)

    @property
    def score(self) -> Score:
        """Infinite while no feasible plan is known."""
        return score_of(self._best)

    @property
    def objective(self) -> float:
        return self.score.objective

    def arrangement(self) -> Arrangement:
        return arranged(self._best.choices)

    def offer(self, arrangement: Arrangement) -> bool:
        """Whether it is the best so far."""
        return self._keep(self._workers[0].timed(arrangement))

    def rounds(self, planned: float, polishes_first: bool) -> Task:
        """Ever longer runs, so that a good plan comes early. The last takes most of the time that is left."""
        if polishes_first:
            yield from self._polish(_WARM, 0.25 * planned, self._at_objective)
            planned *= 0.75
        shortest = max(3e4 * self._tasks, 5 * _SHORTEST_ROUND)
        lengths = (0.75 * planned / _GROWTH**n for n in reversed(range(1, 12)))
        for work in [*(work for work in lengths if work >= shortest), 0.75 * planned]:
            yield from self._run(work)
        for count in itertools.count():
            work = max(planned / 6, shortest)
            yield from self._run(work) if count % 2 else self._polish(_WARM, work, self._at_objective)

    def break_ties(self) -> Task:
        work = min(2e5 * self._tasks**2, _MOST_WORK_ON_TIES, 0.25 * WORK_A_SECOND * self._budget.seconds)
        is_late = self._budget.share_used >= TIES_FROM
        return self._polish(_FROZEN if is_late else _HOTTEST, work, lambda: self._aims.at_ties(self.score))

    def _keep(self, best: Best) -> bool:
        is_better = score_of(best) < self.score
        if is_better:
            self._best = best._replace(choices=np.copy(best.choices), costs=best.costs.copy())  # type: ignore[arg-type]
        return is_better

    def _at_objective(self) -> Aim:
        return self._aims.at_objective(self.objective)

    def _polish(self, hot: float, work: float, aim: Callable[[], Aim]) -> Task:
        return self._cool([self._best] * self._crew.size, hot, work, aim)

    def _run(self, work: float) -> Task:
        """From plans by rule. Where work is too scarce for a population, also from the best plan so far."""
        size = self._crew.size
        each = max(int(min(work / (_WORK_A_PAIR * self._tasks**2), work / 1e7, _MOST_MEMBERS / size)), 1)
        starts = []
        for _ in range(each):
            starts += yield from self._plans_by_rule(_RULES_SHARE * work / each)
        starts = [start if score_of(start).objective < math.inf else self._best for start in starts]
        if each == 1:
            starts = sorted([*starts, self._best], key=score_of)[:size]
        hot = min(max(math.sqrt(work / each / self._tasks / 1.5e6), _COLD), _HOTTEST)
        yield from self._cool(starts, hot, (1 - _RULES_SHARE) * work, self._at_objective)

    def _plans_by_rule(self, work: float) -> Generator[float, None, list[Best]]:
        """One for each worker. On a large shop the first plan alone may take more than the work."""
        found, turn = [blank_best(self._shop) for _ in self._workers], min(max(work, 1e5), _LONGEST_ROUND)
        for worker in self._workers:
            worker.forget_rules()
        while work > 0 or not self._workers[0].has_tried_a_rule:
            self._crew.run(
                partial(own.try_rules, best, turn) for own, best in zip(self._workers, found, strict=True)
            )
            work -= turn
            self._keep(min(found, key=score_of))
            yield turn
        return found

    def _cool(self, starts: list[Best], hot: float, work: float, aim: Callable[[], Aim]) -> Task:
        members, size = [Member(start.choices, blank_best(self._shop)) for start in starts], self._crew.size
        turn = min(max(work / _SELECTIONS, min(_SHORTEST_ROUND, work / 5)), _LONGEST_ROUND)
        selections = 0
        for progress in self._progress(math.ceil(work / turn)):
            heat, own_aim = self._aims.typical * _temperature(hot, progress), aim()
            self._crew.run(
                partial(worker.anneal, members[number::size], own_aim, heat, turn)
                for number, worker in enumerate(self._workers)
            )
            self._keep(min((member.best for member in members), key=score_of))
            if progress * _SELECTIONS >= selections:
                self._select(members)
                selections += 1
            yield turn

    def _select(self, members: list[Member]) -> None:
        """By the best that each has been since the last time."""
        ranked = sorted(members, key=lambda member: score_of(member.best))
        for place in range(min(int(_REPLACED * len(members) + self._random.random()), len(members) // 2)):
            ranked[-1 - place].choices = ranked[place].choices
        for member in members:
            member.best.costs.fill(math.inf)

    def _progress(self, turns: int) -> Iterator[float]:
        """By counted turns, so that a run can be repeated, unless the clock is about to cut it short."""
        started = self._budget.share_used
        hurry_from, until = max(_HURRY_FROM, started), TIES_FROM if started < TIES_FROM else math.inf
        for turn in range(1, turns + 1):
            yield min(max(turn / turns, (self._budget.share_used - hurry_from) / (until - hurry_from)), 1.0)
