"""`best`: a dynamic programme for one machine; annealing beside two provers for several."""

import numpy as np

from msched.problems.maintenance_window.annealing import anneal, assignment_of
from msched.problems.maintenance_window.bound import SlotRelaxation, first_prices, identical_machines_bound
from msched.problems.maintenance_window.heuristics import adopt, dispatch, shortest_first
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.maintenance_window.single import resumable_bound, solve_single
from msched.problems.maintenance_window.slots import orders_of, slots_of
from msched.problems.maintenance_window.timing import BARRED, Orders, ShopInTicks
from msched.problems.maintenance_window.tree import Tree
from msched.solvers.branching import branch_and_bound
from msched.solvers.kernels import random_state
from msched.solvers.restarts import restarts
from msched.solvers.run import Run, Solution
from msched.solvers.turns import Incumbent, Task, take_turns

MOST_TREE_JOBS = 400
MOST_TREE_TIMES = 4000
MOST_ROWS_ALIKE = 160
MOST_ROWS_UNLIKE = 80


def best(problem: MaintenanceWindow, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    count, machines = shop.times.shape
    incumbent = Incumbent[Orders](shop.cost, dispatch(shop, range(count)), float(shop.grid.step) / count)
    incumbent.offer(dispatch(shop, shortest_first(shop)))
    for start in run.starts:
        incumbent.offer(adopt(shop, problem.machine_names, start))
    incumbent.offer(orders_of(shop, slots_of(shop, incumbent.plan)))
    incumbent.raise_bound(resumable_bound(shop) if machines == 1 else identical_machines_bound(shop))
    own = solve_single(shop, incumbent) if machines == 1 else _branch_and_price(shop, incumbent, run.seed)
    take_turns(
        incumbent, run.budget, own, _improve(shop, incumbent, run.seed), _prove(shop, incumbent, run.seed)
    )
    return incumbent.solution(shop.blocks(incumbent.plan), shop.grid)


def _prove(shop: ShopInTicks, incumbent: Incumbent[Orders], seed: int) -> Task:
    count, machines = shop.times.shape
    yield 30_000 * count  # The first prices are only as good as the incumbent, so annealing goes first.
    relaxation = SlotRelaxation(shop, incumbent, random_state(seed, 1))
    yield from branch_and_bound(
        relaxation, incumbent, first_prices(shop, incumbent.plan), 2 * machines - 1, np.ones(count)
    )


def _branch_and_price(shop: ShopInTicks, incumbent: Incumbent[Orders], seed: int) -> Task:
    """Does nothing where its linear programme, with a row for each different job, would be too slow."""
    count, machines = shop.times.shape
    if count > MOST_TREE_JOBS or count * machines > MOST_TREE_TIMES:
        return
    are_alike = len(set(map(tuple, shop.time_lists))) < machines
    rows = len(set(map(bytes, shop.times))) + machines
    if rows > (MOST_ROWS_ALIKE if are_alike else MOST_ROWS_UNLIKE):
        return
    # Where no machines are alike, `_prove` is often done sooner.
    yield (30_000 if are_alike else 400_000) * count
    for cost in Tree(shop, incumbent, random_state(seed, 2)).search(first_prices(shop, incumbent.plan)):
        # Where they are alike, `_prove` seldom finishes, so this one takes more turns.
        yield cost / 3 if are_alike else cost


def _improve(shop: ShopInTicks, incumbent: Incumbent[Orders], seed: int) -> Task:
    random, (count, machines) = random_state(seed), shop.times.shape
    move_cost = 300 + 2 * count / machines
    typical_time = float(shop.times[shop.times != BARRED].mean())
    heats = [typical_time * share for share in (0.2, 0.5, 1.0, 0.1)]
    for cooling in restarts(heats, cools_by=20, first_moves=100 * count, growth=1.5, most_growths=14):
        state = assignment_of(shop, slots_of(shop, incumbent.plan))
        for temperature, moves in cooling.slices(move_cost):
            moves = max(moves, 4 * count)
            anneal(state, temperature, moves, random)
            incumbent.offer(orders_of(shop, state.slots))
            yield moves * move_cost + 400 * count + 30_000
