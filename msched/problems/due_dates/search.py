"""`best`: annealing over orders, beside a proof from priced paths through time."""

import numpy as np

from msched.model.schedule import start_order
from msched.problems.due_dates import heuristics
from msched.problems.due_dates.annealing import anneal, typical_cost
from msched.problems.due_dates.backtracking import backtrack
from msched.problems.due_dates.bound import PathRelaxation, finest_cell, pausable_bound
from msched.problems.due_dates.many_dates import prove_many_dates
from msched.problems.due_dates.problem import DueDates
from msched.problems.due_dates.sequencing import order_costs
from msched.problems.due_dates.timing import Jobs, ShopInTicks
from msched.solvers.branching import branch_and_bound
from msched.solvers.kernels import random_state
from msched.solvers.restarts import restarts
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import Ints
from msched.solvers.turns import Incumbent, Task, take_turns

MOST_JOBS_TO_ENUMERATE = 16
MOST_DATES_TO_BRANCH = 2


def best(problem: DueDates, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    count = len(shop.names)
    incumbent = Incumbent[Ints](order_costs(shop.jobs), np.arange(count), shop.unit, shop.whole)
    for start in run.starts:
        incumbent.offer(np.array(start_order(start, shop.names)))
    if not heuristics.obstacle(problem) and not run.budget.spent():
        for shape in heuristics.w_shapes(problem, shop, list(heuristics.RULES.values())):
            incumbent.offer(np.lexsort((-shop.jobs.times, shape)))
    incumbent.raise_bound(pausable_bound(shop.jobs))
    take_turns(incumbent, run.budget, _try_v_shapes(shop.jobs, incumbent))
    tasks = [_improve(shop, incumbent, run.seed), _prove(shop, incumbent, run.seed)]
    if count <= MOST_JOBS_TO_ENUMERATE:
        tasks.append(_enumerate(shop, incumbent))
    take_turns(incumbent, run.budget, *tasks)
    return incumbent.solution(shop.cheapest_blocks(incumbent.plan.tolist()), shop.grid)


def _try_v_shapes(jobs: Jobs, incumbent: Incumbent[Ints]) -> Task:
    """By due date, with a growing share of the jobs early: those for which that is cheapest."""
    rank = np.argsort(np.argsort(jobs.early / (jobs.early + jobs.late), kind="stable"))
    for share in np.linspace(0, 1, 21):
        slopes = np.where(rank < share * len(rank), -jobs.early, jobs.late)
        incumbent.offer(np.lexsort((-slopes / np.maximum(jobs.times, 1e-9), slopes > 0, jobs.dues)))
        yield 100.0 * len(rank)


def _improve(shop: ShopInTicks, incumbent: Incumbent[Ints], seed: int) -> Task:
    jobs, random, count = shop.jobs, random_state(seed), len(shop.names)
    move_cost = 200 + 10 * count
    heats = [typical_cost(jobs) * share for share in (0.1, 1.0, 0.3)]
    for cooling in restarts(heats, cools_by=30, first_moves=60 * count, growth=1.5, most_growths=14):
        order = incumbent.plan.copy()
        for temperature, moves in cooling.slices(move_cost):
            found = order.copy()
            anneal(jobs, order, found, temperature, moves, random)
            incumbent.offer(found)
            yield moves * move_cost + 10_000


def _prove(shop: ShopInTicks, incumbent: Incumbent[Ints], seed: int) -> Task:
    count = len(shop.names)
    yield min(600.0 * count**2, 3e8)  # The first prices are only as good as the incumbent.
    if len(np.unique(shop.jobs.dues)) > MOST_DATES_TO_BRANCH:
        yield from prove_many_dates(shop, incumbent, random_state(seed, 1))
    cell = finest_cell(shop.jobs)
    relaxation = PathRelaxation(shop, incumbent, cell)
    importance = (shop.jobs.early + shop.jobs.late) * (shop.jobs.times + 1)
    yield from branch_and_bound(
        relaxation, incumbent, relaxation.first_prices(), relaxation.horizon, importance, cell == 1
    )


def _enumerate(shop: ShopInTicks, incumbent: Incumbent[Ints]) -> Task:
    """The proof for short lists whose times are too fine for a table."""
    count = len(shop.names)
    order, choices, depth = incumbent.plan.copy(), np.arange(count) - 1, 0
    while depth >= 0:
        found = incumbent.plan.copy()
        depth = backtrack(shop.jobs, order, choices, found, incumbent.cutoff, depth, 10_000)
        incumbent.offer(found)
        if depth >= 0:
            yield 10_000 * 12 * count
    incumbent.raise_bound(incumbent.value)
