"""Branch and bound alone, on small generalised assignment problems that brute force can solve."""

from itertools import product

import numpy as np
import pytest

from msched.solvers import branching
from msched.solvers.branching import branch_and_bound
from msched.solvers.turns import Incumbent

JOBS, MACHINES = 7, 3
SUBSETS = np.array(list(product((0, 1), repeat=JOBS)))
OVERLOAD = 1000
GAP_AT_THE_ROOT = 0
"""A seed whose relaxation alone stays below the optimum."""


class Assignment:
    """Each job takes one machine, within its capacity. Relaxed, each machine picks whichever jobs pay."""

    cost = 1.0

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.sizes = random.integers(3, 20, (MACHINES, JOBS))
        self.costs = 30 - self.sizes + random.integers(0, 6, (MACHINES, JOBS))
        self.capacity = 26
        self.incumbent = Incumbent(self.total, np.zeros(JOBS, np.int64), unit=1)

    def total(self, places):
        loads = np.bincount(places, self.sizes[places, range(JOBS)], MACHINES)
        return OVERLOAD if loads.max() > self.capacity else self.costs[places, range(JOBS)].sum()

    def optimum(self):
        return min(self.total(np.array(places)) for places in product(range(MACHINES), repeat=JOBS))

    def solve(self, prices, first, last):
        value, jobs, places = prices.sum(), [], []
        for machine in range(MACHINES):
            barred = (machine < first) | (machine > last)
            fitting = SUBSETS[(SUBSETS @ self.sizes[machine] <= self.capacity) & (SUBSETS @ barred == 0)]
            values = fitting @ (self.costs[machine] - prices)
            value += values.min()
            picked = np.flatnonzero(fitting[values.argmin()]).tolist()
            jobs += picked
            places += [machine] * len(picked)
        return value, np.array(jobs, np.int64), np.array(places, np.int64)

    def repair(self, jobs, places):
        """Mends nothing, so that only the search can find a plan."""
        if sorted(jobs) == list(range(JOBS)):
            self.settle(places[np.argsort(jobs)])
        return 1.0

    def settle(self, places):
        self.incumbent.offer(places.copy())

    def split(self, mean, spread):
        return int(mean)

    def bounds(self, may_branch=True):
        """Search to the end, and give the bound after each slice of work."""
        task = branch_and_bound(self, self.incumbent, np.zeros(JOBS), MACHINES - 1, np.ones(JOBS), may_branch)
        return [*(self.incumbent.bound for _ in task), self.incumbent.bound]


@pytest.mark.parametrize("seed", range(9))
def test_it_proves_the_optimum_and_no_bound_on_the_way_passes_it(seed):
    case = Assignment(seed)
    bounds, optimum = case.bounds(), case.optimum()
    assert (case.incumbent.value, case.incumbent.proven) == (optimum, True)
    assert optimum < OVERLOAD
    assert max(bounds) == optimum


def test_without_branching_a_gap_stays_open():
    case = Assignment(GAP_AT_THE_ROOT)
    assert 0.9 * case.optimum() < case.bounds(may_branch=False)[-1] < case.optimum()
    assert not case.incumbent.proven


def test_a_tree_past_its_memory_ends_without_a_proof(monkeypatch):
    monkeypatch.setattr(branching, "MOST_NODE_ENTRIES", JOBS + 20)
    case = Assignment(GAP_AT_THE_ROOT)
    assert 0 < case.bounds()[-1] < case.optimum()
    assert not case.incumbent.proven
