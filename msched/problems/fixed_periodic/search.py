"""`best`: local search towards the counting bound, column generation, and a complete search for short lists."""

import contextlib
import itertools

import numpy as np

from msched.model.errors import NoScheduleFound
from msched.model.schedule import start_order
from msched.problems.fixed_periodic import arc_flow, heuristics
from msched.problems.fixed_periodic.annealing import lighten
from msched.problems.fixed_periodic.backtracking import backtrack
from msched.problems.fixed_periodic.bound import Target, counting_bound, loosest_target
from msched.problems.fixed_periodic.even_fill import even_fill
from msched.problems.fixed_periodic.packing import Packing, batches_of, packing_of
from msched.problems.fixed_periodic.patterns import Patterns
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.fixed_periodic.timing import ShopInTicks
from msched.solvers.batches import Batches
from msched.solvers.kernels import random_state
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import Ints
from msched.solvers.turns import SLICE, Incumbent, Task, take_turns

MOST_JOBS_TO_ENUMERATE = 60
DIVES_BEFORE_MIP = 8


def best(problem: FixedPeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    incumbent = Incumbent[Batches](shop.cost, shop.fill(range(len(shop.names))), float(shop.grid.step))
    for start in run.starts:
        incumbent.offer(shop.fill(start_order(start, shop.names)))
    incumbent.offer(heuristics.fill_from_two_groups(shop))
    for order in (heuristics.longest_first(shop), heuristics.butterfly(shop)):
        incumbent.offer(heuristics.best_fit(shop, order))
    incumbent.offer(even_fill(shop, np.random.default_rng(run.seed)))
    incumbent.raise_bound(counting_bound(shop).makespan(shop))
    tasks = [_improve(shop, incumbent, run.seed), _generate_columns(shop, incumbent, run)]
    if len(shop.times) <= MOST_JOBS_TO_ENUMERATE:
        tasks.append(_enumerate(shop, incumbent))
    take_turns(incumbent, run.budget, *tasks)
    return incumbent.solution(shop.blocks(incumbent.plan), shop.grid)


def _improve(shop: ShopInTicks, incumbent: Incumbent[Batches], seed: int) -> Task:
    random, count = random_state(seed), len(shop.times)
    batches = incumbent.plan
    for turn in itertools.count():
        if shop.cost(batches) > incumbent.value:
            batches = incumbent.plan
        batches = shop.lightest_last(batches)
        packing = packing_of(shop, batches)
        goal = int(incumbent.bound) - (len(batches) - 1) * shop.cycle
        move_cost = 60 + 4 * count / len(batches)
        moves = int(min(SLICE * (1 + count / 1000), 2e5 * (turn + 1)) / move_cost)
        if len(batches) > 1:
            lighten(packing, goal, (1e-3, 1e-4, 1e-2, 1.0)[turn % 4], moves, random)
        batches = shop.lightest_last(batches_of(packing.batch_of, np.arange(count)))
        incumbent.offer(batches)
        # Once the easy cases are over, the LP deserves most of the time.
        yield (moves * move_cost + 700 * count) * (3 if turn > 8 and count <= 1000 else 1)


def _generate_columns(shop: ShopInTicks, incumbent: Incumbent[Batches], run: Run) -> Task:
    yield SLICE
    patterns, random = Patterns(shop), np.random.default_rng(run.seed)
    for batch in {tuple(sorted(patterns.kind_of[list(batch)].tolist())) for batch in incumbent.plan}:
        patterns.add(np.array(batch))
    target = counting_bound(shop)
    while (raised := (yield from patterns.raise_target(target))) != target:
        target = raised
        incumbent.raise_bound(target.makespan(shop))
    if not patterns.exact:
        return
    for attempt in itertools.count():
        # Should the bound be out of reach, any plan better than the incumbent is worth having.
        aim = loosest_target(shop, incumbent.value - 1) if attempt % 3 == 2 else target
        columns = yield from patterns.dive(aim, random)
        incumbent.offer(_complete(shop, patterns, columns))
        yield 2000 * len(shop.times)
        if attempt == DIVES_BEFORE_MIP and (arcs := arc_flow.arcs_of(shop, patterns)):
            with contextlib.suppress(NoScheduleFound):
                columns, bound = arc_flow.solve(shop, patterns, arcs, incumbent.bound, run.budget)
                incumbent.offer(_complete(shop, patterns, columns))
                incumbent.raise_bound(bound)
            yield SLICE


def _complete(shop: ShopInTicks, patterns: Patterns, columns: list[Ints]) -> Batches:
    """The columns as batches, and the other jobs by best fit."""
    waiting = batches_of(patterns.kind_of, np.arange(len(shop.times)))
    batches = [[waiting[kind].pop() for kind in np.repeat(np.arange(len(c)), c)] for c in columns]
    rest = [job for jobs in reversed(waiting) for job in jobs]
    return shop.lightest_last([*batches, *(heuristics.best_fit(shop, rest) if rest else [])])


def _enumerate(shop: ShopInTicks, incumbent: Incumbent[Batches]) -> Task:
    """Look for any plan better than the incumbent. Finding none is a proof."""
    jobs = np.argsort(-shop.times, kind="stable")
    while True:
        value = incumbent.value
        packing, depth = _empty_packing(shop, jobs, loosest_target(shop, value - 1)), 0
        while 0 <= depth < len(jobs) and incumbent.value == value:
            depth = backtrack(packing, depth, 10_000)
            yield 10_000 * 15 * len(packing.loads)
        if depth < 0:
            incumbent.raise_bound(value)
        elif depth == len(jobs):
            incumbent.offer(shop.lightest_last(batches_of(packing.batch_of, jobs)))


def _empty_packing(shop: ShopInTicks, jobs: Ints, target: Target) -> Packing:
    loads, sizes = np.zeros((2, target.full + 1), np.int64)
    loads[-1] = shop.capacity - target.last_load
    return Packing(shop.times[jobs], np.full(len(jobs), -1), loads, sizes, shop.capacity, shop.max_jobs)
