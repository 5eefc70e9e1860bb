"""`on-time`: the least lateness by late weight, with idle time only where it makes no job later."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from msched.model.schedule import Schedule
from msched.problems.due_dates.problem import DueDates
from msched.problems.due_dates.punctual_timing import Timed, anneal, held_back, time_span
from msched.problems.due_dates.search import best
from msched.problems.due_dates.timing import ShopInTicks
from msched.solvers.kernels import Random
from msched.solvers.on_time.dues import Dues, matching_bound
from msched.solvers.on_time.enumeration import Part, enumerate_plans
from msched.solvers.on_time.search import Heat, Search, most_punctual
from msched.solvers.on_time.standing import Score, Standing
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import NEVER, Ints
from msched.solvers.turns import Task

_MOST_WEIGHT_LEVELS = 16


def on_time(problem: DueDates, run: Run) -> Solution:
    return most_punctual(OnTimeSearch(problem), partial(best, problem), run)


class OnTimeSearch(Search[Ints]):
    def __init__(self, problem: DueDates) -> None:
        shop = self._shop = ShopInTicks(problem)
        self.problem, self.unit, self.lengths = problem, shop.unit, shop.jobs.times.astype(float)
        self.dues = Dues(problem, shop.grid, [job.weights[1] for job in problem.jobs])
        typical = max(float(self.lengths.mean()), 1.0)
        self.heat = Heat(
            typical * (float(self.dues.weights.mean()) or 1.0),
            typical * float((shop.jobs.early + shop.jobs.late).mean()) / 2,
        )
        self.move_cost = 100 + len(shop.names)

    def plans_in(self, order: Sequence[int]) -> list[Ints]:
        return [np.array(order, np.int64)]

    def score(self, plan: Ints) -> Score:
        return Score(*self._timed(plan).costs.sum(axis=1).tolist())

    def finish(self, plan: Ints) -> int:
        return int(self._shop.jobs.times.sum())

    def blocks(self, plan: Ints) -> Schedule:
        return self._shop.punctual_blocks(plan.tolist())

    def lateness_bound(self) -> float:
        """Each slice of weight is borne by the jobs that weigh at least that much."""
        weights, dues = self.dues.weights, self._shop.jobs.dues.astype(float)
        levels = np.unique(weights[weights > 0])
        levels = levels[:: len(levels) // _MOST_WEIGHT_LEVELS + 1]
        sliced = sum(
            rise * matching_bound(np.sort(self.lengths[weights >= level]).cumsum(), dues[weights >= level])
            for level, rise in zip(levels, np.diff(levels, prepend=0), strict=True)
        )
        return float(max(sliced, weights @ np.maximum(self.lengths - dues, 0)))

    def anneal(self, plan: Ints, heat: Heat, moves: int, random: Random) -> Ints:
        order, timed = plan.copy(), self._timed(plan)
        trial = Timed(timed.ends.copy(), timed.costs.copy())
        anneal(self._shop.jobs, self.dues.weights, order, timed, trial, *heat, moves, random)
        return order

    def prove(self, standing: Standing[Ints], run: Run) -> Task:
        """From the last job to the first. A part's state is the work left, and its clock runs backwards."""
        times, dues, early, late = (column.tolist() for column in self._shop.jobs)
        weights = self.dues.weights.tolist()

        def branches(part: Part) -> Iterator[Part]:
            for place, job in enumerate(part.left):
                end, cost = held_back(dues[job], early[job], late[job], part.state, -int(part.clock))
                lateness = weights[job] * max(part.state - dues[job], 0)
                score = Score(part.score.lateness + lateness, part.score.cost + cost)
                left = part.left[:place] + part.left[place + 1 :]
                yield Part(left, part.state - times[job], times[job] - end, score, (job, *part.choices))

        def bound(part: Part) -> Score:
            """One of the jobs left is the last of them, and none ends after the next one's start."""
            lateness = min(weights[job] * max(part.state - dues[job], 0) for job in part.left)
            cost = sum(early[job] * max(dues[job] + part.clock, 0) for job in part.left)
            return Score(part.score.lateness + lateness, part.score.cost + cost)

        root = Part(tuple(standing.plan[::-1].tolist()), sum(times), -NEVER, Score(0, 0))
        yield from enumerate_plans(standing, root, branches, bound, lambda part: np.array(part.choices))

    def _timed(self, order: Ints) -> Timed:
        timed = Timed(np.zeros((2, len(order)), np.int64), np.zeros((2, len(order))))
        time_span(self._shop.jobs, self.dues.weights, order, 0, len(order) - 1, timed, timed)
        return timed
