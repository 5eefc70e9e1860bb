"""`best`: iterated greedy from NEH, annealing that lets jobs pass each other, and branching for the proof."""

import itertools
from functools import partial

import numpy as np

from msched.problems.flow_shop import cp, greedy, passing
from msched.problems.flow_shop.bound import one_at_a_time_bound
from msched.problems.flow_shop.heuristics import adopt
from msched.problems.flow_shop.insertion import build_neh, pass_cost, workspace
from msched.problems.flow_shop.lanes import lanes_of
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.proof import refute_targets, trees_for
from msched.problems.flow_shop.propagation import MOST_JOBS
from msched.problems.flow_shop.timing import ShopInTicks
from msched.solvers.kernels import random_state
from msched.solvers.restarts import restarts
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import Ints, IntTable
from msched.solvers.turns import SLICE, Incumbent, Task, take_turns

MOST_STOPS_TO_PROVE = 600
MOST_STEPS_TO_BRANCH = 1300
MOST_STEPS_FOR_CP_SAT = 600


def best(problem: FlowShop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    order = np.arange(len(shop.names))
    incumbent = Incumbent[IntTable](
        partial(passing.makespan, shop.floor), shop.same_order(order), float(shop.grid.step)
    )
    for start in run.starts:
        incumbent.offer(adopt(shop, problem.machine_names, start))
    incumbent.raise_bound(
        shop.floor.times.sum(axis=1).max() if run.budget.spent() else one_at_a_time_bound(shop)
    )
    take_turns(incumbent, run.budget, build_neh(shop.floor, order))
    incumbent.offer(shop.same_order(order))
    take_turns(
        incumbent, run.budget, _improve(shop, incumbent, order, run.seed), _prove(shop, incumbent, run)
    )
    return incumbent.solution(shop.blocks(incumbent.plan), shop.grid)


def _improve(shop: ShopInTicks, incumbent: Incumbent[IntTable], order: Ints, seed: int) -> Task:
    """Rounds of growing length: a shared order first, then passing from that order or from the incumbent."""
    floor, random, space = shop.floor, random_state(seed), workspace(shop.floor)
    count, cost = len(order), pass_cost(shop.floor)
    typical_time = float(floor.times.mean())
    heats = [typical_time * share * min(1, 10 / count) for share in (0.12, 0.3)]
    for cooling in restarts(heats, cools_by=8, first_moves=120 * count**2, growth=1.5, most_growths=6):
        length = cooling.moves / 3
        shared, moves = order.copy(), max(1, int(min(SLICE / (3 * cost), length)))
        for _ in range(max(1, int(length / 2 / moves))):
            greedy.iterate(floor, order, shared, 0.08 * typical_time, moves, space, random)
            incumbent.offer(shop.same_order(shared))
            yield 3 * cost * moves
        orders = incumbent.plan.copy() if cooling.number % 3 == 2 else shop.same_order(shared)
        for temperature, moves in cooling.slices(cost):
            found = orders.copy()
            passing.anneal(floor, orders, found, temperature, moves, random)
            incumbent.offer(found)
            yield cost * moves


def _prove(shop: ShopInTicks, incumbent: Incumbent[IntTable], run: Run) -> Task:
    """The larger the shop, the less likely a proof, and the rarer its turns."""
    steps = shop.floor.times.size
    if len(shop.floor.stop_starts) > MOST_STOPS_TO_PROVE:
        return
    if len(shop.names) <= MOST_JOBS and steps <= MOST_STEPS_TO_BRANCH:
        rarity = min(max(steps * len(shop.names) / 700, 1), 8)
        lanes = lanes_of(shop, int(incumbent.value))
        for cost in refute_targets(lanes, trees_for(lanes), incumbent):
            yield cost * rarity
    elif steps <= MOST_STEPS_FOR_CP_SAT:
        yield from _ask_cp_sat(shop, incumbent, run)


def _ask_cp_sat(shop: ShopInTicks, incumbent: Incumbent[IntTable], run: Run) -> Task:
    """Ask for a better plan, with growing effort."""
    steps = shop.floor.times.size
    rarity = max(1.0, steps / 50) ** 2
    yield 1e3 * steps**2.5
    for attempt in itertools.count():
        effort = 0.02 * 3 ** min(attempt, 15)
        orders, bound = cp.search(shop, int(incumbent.value) - 1, run.budget, run.seed + attempt, effort)
        if orders is not None:
            incumbent.offer(orders)
        incumbent.raise_bound(bound)
        yield 2.5e9 * effort * rarity
