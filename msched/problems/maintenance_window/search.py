"""`best`: a dynamic programme for one machine; Lagrangian branch and bound beside annealing for several."""

import numpy as np

from msched.problems.maintenance_window.annealing import anneal, assignment_of
from msched.problems.maintenance_window.bound import SlotRelaxation, identical_machines_bound
from msched.problems.maintenance_window.heuristics import adopt, dispatch, shortest_first
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.maintenance_window.single import resumable_bound, solve_single
from msched.problems.maintenance_window.slots import orders_of, slots_of
from msched.problems.maintenance_window.timing import BARRED, Orders, ShopInTicks
from msched.solvers.branching import branch_and_bound
from msched.solvers.kernels import random_state
from msched.solvers.restarts import restarts
from msched.solvers.run import Run, Solution
from msched.solvers.turns import Incumbent, Task, take_turns


def best(problem: MaintenanceWindow, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    count, machines = shop.times.shape
    incumbent = Incumbent[Orders](shop.cost, dispatch(shop, range(count)), float(shop.grid.step) / count)
    incumbent.offer(dispatch(shop, shortest_first(shop)))
    for start in run.starts:
        incumbent.offer(adopt(shop, problem.machine_names, start))
    incumbent.offer(orders_of(shop, slots_of(shop, incumbent.plan)))
    incumbent.raise_bound(resumable_bound(shop) if machines == 1 else identical_machines_bound(shop))
    tasks = [solve_single(shop, incumbent)] if machines == 1 else []
    take_turns(
        incumbent, run.budget, *tasks, _improve(shop, incumbent, run.seed), _prove(shop, incumbent, run.seed)
    )
    return incumbent.solution(shop.blocks(incumbent.plan))


def _prove(shop: ShopInTicks, incumbent: Incumbent[Orders], seed: int) -> Task:
    count, machines = shop.times.shape
    yield 30_000 * count  # The first prices are only as good as the incumbent, so annealing goes first.
    relaxation = SlotRelaxation(shop, incumbent, random_state(seed, 1))
    yield from branch_and_bound(
        relaxation, incumbent, relaxation.first_prices(), 2 * machines - 1, np.ones(count)
    )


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
