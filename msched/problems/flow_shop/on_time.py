"""`on-time`: annealing on each machine's order, and CP-SAT for the proof."""

import itertools
from collections.abc import Sequence
from functools import partial

import numpy as np

from msched.model.schedule import Schedule
from msched.problems.flow_shop import cp
from msched.problems.flow_shop.heuristics import adopt
from msched.problems.flow_shop.passing import time_machines
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.punctual_annealing import anneal, lateness_and_finish
from msched.problems.flow_shop.search import best
from msched.problems.flow_shop.timing import ShopInTicks
from msched.solvers.kernels import Random
from msched.solvers.on_time.dues import Dues, matching_bound
from msched.solvers.on_time.search import Heat, Search, most_punctual
from msched.solvers.on_time.standing import Score, Standing
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import IntTable
from msched.solvers.turns import Task

MOST_STEPS_TO_PROVE = 100


def on_time(problem: FlowShop, run: Run) -> Solution:
    return most_punctual(OnTimeSearch(problem), partial(best, problem), run)


class OnTimeSearch(Search[IntTable]):
    def __init__(self, problem: FlowShop) -> None:
        # CP-SAT needs the due dates in whole ticks too.
        shop = self._shop = ShopInTicks(problem, [job.due for job in problem.jobs if job.due])
        times = shop.floor.times
        self.problem, self.dues, self.unit = problem, Dues(problem, shop.grid), float(shop.grid.step)
        self.lengths = times.sum(axis=0).astype(float)
        typical = max(float(times.mean()), 1.0)
        self.heat = Heat(typical, 0.2 * typical * min(1, 10 / len(shop.names)))
        self.move_cost = 100 + 3 * times.size

    def plans_in(self, order: Sequence[int]) -> list[IntTable]:
        return [self._shop.same_order(order)]

    def plans_like(self, blocks: Schedule) -> list[IntTable]:
        return [adopt(self._shop, self.problem.machine_names, blocks)]

    def score(self, plan: IntTable) -> Score:
        return Score(*lateness_and_finish(self._ends(plan)[-1], self.dues.ticks))

    def finish(self, plan: IntTable) -> int:
        return int(self._ends(plan).max())

    def blocks(self, plan: IntTable) -> Schedule:
        return self._shop.blocks(plan)

    def lateness_bound(self) -> float:
        """Each job alone, and each machine alone with its shortest steps first."""
        dues, times = self.dues.ticks, self._shop.floor.times.astype(float)
        alone, done = np.maximum(self.lengths - dues, 0), times.cumsum(axis=0)
        bound = float(alone.sum())
        for row, reached, left in zip(times, done - times, self.lengths - done, strict=True):
            if (visits := (row > 0) & np.isfinite(dues)).any():
                ends = reached[visits].min() + np.sort(row[visits]).cumsum()
                bound = max(bound, matching_bound(ends, (dues - left)[visits]) + float(alone[~visits].sum()))
        return bound

    def anneal(self, plan: IntTable, heat: Heat, moves: int, random: Random) -> IntTable:
        orders, ends = plan.copy(), self._ends(plan)
        anneal(
            self._shop.floor, self.dues.ticks, orders, ends, plan.copy(), ends.copy(), *heat, moves, random
        )
        return orders

    def prove(self, standing: Standing[IntTable], run: Run) -> Task:
        """Ask for less lateness until there is none to be had, and then for an earlier finish."""
        shop, steps = self._shop, self._shop.floor.times.size
        if steps > MOST_STEPS_TO_PROVE or len(shop.floor.stop_starts) > MOST_STEPS_TO_PROVE:
            return
        yield 1e3 * steps**3
        dues = {job: round(due) for job, due in enumerate(self.dues.ticks.tolist()) if due < shop.horizon}
        search = partial(cp.search_punctual, shop, dues, budget=run.budget)
        effort = 0.01
        for seed in itertools.count(run.seed):
            asks_for_finish = standing.has_least_lateness
            if asks_for_finish:
                allowed, finish = int(standing.lateness + standing.noise), int(standing.value) - 1
            else:
                allowed, finish = int(np.ceil(standing.lateness - standing.noise)) - 1, None
            orders, is_complete = search(allowed, finish, seed=seed, effort=effort)
            if orders is not None:
                standing.offer(orders)
            if not is_complete:
                yield 2.5e9 * effort
                effort *= 3
            elif asks_for_finish:
                standing.settle()
                return
            else:
                standing.lateness_bound = standing.lateness

    def _ends(self, orders: IntTable) -> IntTable:
        ends = np.zeros((len(orders) + 1, orders.shape[1]), np.int64)
        time_machines(self._shop.floor, orders, ends, 0, ends, len(orders))
        return ends
