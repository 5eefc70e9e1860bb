"""`on-time` for machines that stop by a rule."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from msched.model.problem import Problem
from msched.solvers.batches import Batches
from msched.solvers.kernels import Random
from msched.solvers.on_time.dues import Dues
from msched.solvers.on_time.enumeration import enumerate_plans
from msched.solvers.on_time.line_annealing import END, LATENESS, LIMIT, anneal, time_queues
from msched.solvers.on_time.line_tree import LineTree
from msched.solvers.on_time.lines import Lines, Queues, StopRule
from msched.solvers.on_time.search import Heat, Search
from msched.solvers.on_time.standing import Score, Standing
from msched.solvers.records import as_array
from msched.solvers.run import Run
from msched.solvers.ticks import NEVER, FloatTable, Grid, IntTable
from msched.solvers.turns import Task


class LineSearch(Search[Queues]):
    """A problem adds how its plans become queues, and queues become blocks."""

    def __init__(
        self,
        problem: Problem,
        grid: Grid,
        times: IntTable,
        rules: Sequence[StopRule],
        *,
        may_stop_early: bool = False,
        counts_finish: bool = False,
    ) -> None:
        self.problem, self.dues, self.unit, self._rules = (
            problem,
            Dues(problem, grid),
            float(grid.step),
            rules,
        )
        self._lines = Lines(
            np.ascontiguousarray(times),
            self.dues.ticks,
            as_array(StopRule, rules),
            may_stop_early,
            counts_finish,
        )
        self.lengths = np.where(times < 0, NEVER, times).min(axis=0).astype(float)
        typical = max(float(self.lengths.mean()), 1.0)
        self.heat = Heat(typical, 0.1 * typical**2 / rules[0].capacity if counts_finish else typical)
        self.move_cost = 100 + 2 * len(self.lengths)

    def score(self, plan: Queues) -> Score:
        states, costs = self._timed(plan)
        ends = states[:, END].astype(float)
        return Score(float(costs[:, LATENESS].sum()), ends[-1] if self._lines.counts_finish else ends.sum())

    def finish(self, plan: Queues) -> int:
        return int(self._timed(plan)[0][:, END].max())

    def lateness_bound(self) -> float:
        return self._tree.bound(self._tree.root()).lateness

    def anneal(self, plan: Queues, heat: Heat, moves: int, random: Random) -> Queues:
        queues, (states, costs) = Queues(plan.entries.copy(), plan.stop_first.copy()), self._timed(plan)
        anneal(self._lines, queues, states, costs, states.copy(), costs.copy(), *heat, moves, random)
        return queues

    def prove(self, standing: Standing[Queues], run: Run) -> Task:
        tree = self._tree
        yield from enumerate_plans(standing, tree.root(), tree.branches, tree.bound, tree.queues)

    def batches(self, plan: Queues) -> Batches:
        """One machine's jobs, cut at its stops."""
        limits = self._timed(plan)[0][1:, LIMIT]
        return [batch.tolist() for batch in np.split(plan.entries[1:], np.flatnonzero(np.diff(limits)) + 1)]

    @cached_property
    def _tree(self) -> LineTree:
        return LineTree(self._lines, self._rules)

    def _timed(self, plan: Queues) -> tuple[IntTable, FloatTable]:
        size = len(plan.entries)
        states, costs = np.zeros((size, 4), np.int64), np.zeros((size, 2))
        time_queues(self._lines, plan, 0, size, states, states, costs)
        return states, costs


def queues_of(orders: Sequence[Sequence[int]]) -> Queues:
    """An order for each machine, with stops only where they are needed."""
    entries = np.array([entry for k, order in enumerate(orders) for entry in (-1 - k, *order)], np.int64)
    return Queues(entries, np.zeros_like(entries))


def orders_of(plan: Queues) -> list[list[int]]:
    return [queue[1:].tolist() for queue in np.split(plan.entries, np.flatnonzero(plan.entries < 0)[1:])]
