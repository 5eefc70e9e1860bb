"""`best`: a Lagrangian bound that guides beam searches and dives, beside simulated annealing."""

from collections.abc import Generator, Iterator
from itertools import chain

import numpy as np

from msched.model.schedule import start_order
from msched.problems.flexible_periodic import bound
from msched.problems.flexible_periodic.annealing import anneal
from msched.problems.flexible_periodic.batch_beam import BatchBeam
from msched.problems.flexible_periodic.dive import LAST_JOBS, dive
from msched.problems.flexible_periodic.heuristics import break_batches
from msched.problems.flexible_periodic.job_beam import JobBeam
from msched.problems.flexible_periodic.kinds import Kinds, job_order, priced_kinds
from msched.problems.flexible_periodic.pool import gather
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flexible_periodic.timing import ShopInTicks
from msched.solvers.ascent import Ascent
from msched.solvers.batches import Batches
from msched.solvers.kernels import Random, below, random_state
from msched.solvers.restarts import Cooling, restarts
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import FloatTable
from msched.solvers.turns import Incumbent, Task, take_turns

MANY_JOBS = 400
"""Beyond this a search over batches may take seconds to find any plan, so a dive goes first."""
MOST_PLACES_TIMES_JOBS = 2e8
"""A search over batches passes through the pool several times for each job."""


def best(problem: FlexiblePeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    incumbent = Incumbent[Batches](shop.cost, shop.best_stops(range(len(shop.names))), float(shop.grid.step))
    for start in run.starts:
        incumbent.offer(shop.best_stops(start_order(start, shop.names)))
    incumbent.offer(break_batches(shop, run.budget))
    incumbent.raise_bound(bound.pausable_bound(shop))
    take_turns(incumbent, run.budget, _prove(shop, incumbent, run.seed), _improve(shop, incumbent, run.seed))
    return incumbent.solution(shop.blocks(incumbent.plan), shop.grid)


def _prove(shop: ShopInTicks, incumbent: Incumbent[Batches], seed: int) -> Task:
    """Placing jobs settles small cases soonest. Placing batches reaches further if job times repeat."""
    relaxed = bound.relax(shop)
    kinds, to_go = yield from _find_prices(shop, incumbent, relaxed)
    beam = JobBeam(kinds, to_go)
    widths = sorted({min(4**power, beam.widest) for power in range(2, 12)})
    for width in widths[:2]:
        yield from _place_jobs(shop, incumbent, beam, width)
    dives = _dives(shop, incumbent, relaxed, kinds, seed)
    if len(shop.times) > MANY_JOBS:
        yield from next(dives)
    yield from _place_batches(shop, incumbent, kinds, to_go)
    for width in widths[2:]:
        yield from next(dives, ())
        yield from _place_jobs(shop, incumbent, beam, width)
    yield from chain.from_iterable(dives)


def _find_prices(
    shop: ShopInTicks, incumbent: Incumbent[Batches], relaxed: bound.Relaxed
) -> Generator[float, None, tuple[Kinds, FloatTable]]:
    """Raise the bound until it stalls. Returns the kinds at their best prices, and the costs to go at those."""
    to_go = np.empty((len(shop.times) + 1, relaxed.capacity + 1))
    prices = bound.first_prices(relaxed)
    ascent = Ascent(prices, 0.02 * float(prices[-1]) + relaxed.cell)
    while True:
        yield bound.ascend(relaxed, ascent, to_go)
        incumbent.raise_bound(ascent.best_value)
        if ascent.stalled(incumbent.value, 0.03):
            break
    bound.fill_costs_to_go(relaxed, ascent.best_prices, to_go)
    return priced_kinds(shop, shop.times, relaxed, ascent.best_prices), to_go


def _place_jobs(shop: ShopInTicks, incumbent: Incumbent[Batches], beam: JobBeam, width: int) -> Task:
    sequence, lowest_cut = yield from beam.search(width, incumbent.cutoff)
    if sequence is not None:
        incumbent.offer(shop.best_stops(job_order(shop.times, sequence)))
    incumbent.raise_bound(lowest_cut)
    yield 0.0


def _place_batches(shop: ShopInTicks, incumbent: Incumbent[Batches], kinds: Kinds, to_go: FloatTable) -> Task:
    """Search the plans within a growing allowance of the bound, until the pool or the beam is too large."""
    floor = float(to_go[-1, 0] + kinds.counts @ kinds.prices)
    allowance, width = 1 + float(shop.times.sum()) / 16, 64
    while True:
        cutoff = min(floor + allowance, incumbent.cutoff)
        pool = yield from gather(kinds, to_go, cutoff)
        if pool is None or len(pool.batch_at) * len(shop.times) > MOST_PLACES_TIMES_JOBS:
            return
        beam = BatchBeam(kinds, pool)
        if not beam.widest:
            return
        sequence, lowest_cut = yield from beam.search(min(width, beam.widest), cutoff)
        if sequence is not None:
            incumbent.offer(shop.best_stops(job_order(shop.times, sequence)))
        covers_all = cutoff >= incumbent.cutoff
        incumbent.raise_bound(lowest_cut if covers_all else min(lowest_cut, cutoff))
        yield 0.0
        if lowest_cut < cutoff:
            if covers_all and width >= beam.widest:
                return
            width *= 4 if covers_all else 2
        allowance *= 1.5


def _dives(
    shop: ShopInTicks, incumbent: Incumbent[Batches], relaxed: bound.Relaxed, kinds: Kinds, seed: int
) -> Iterator[Task]:
    """Endless dives, unless jobs are few. All but the first keep the beginning of the best plan."""
    random, count = random_state(seed, 1), len(shop.times)

    def dive_and_cool(kept: int, stride: int) -> Task:
        batches = yield from dive(shop, relaxed, kinds, incumbent.plan, kept, stride)
        incumbent.offer(batches)
        heat = float(shop.times.mean())
        yield from _cool(shop, incumbent, batches, Cooling(0, heat, heat / 10, 2000 * count), random)

    kept = 0
    while count > 2 * LAST_JOBS:
        yield dive_and_cool(kept, count // (7 + below(random, 6)))
        kept = below(random, count // 2)


def _improve(shop: ShopInTicks, incumbent: Incumbent[Batches], seed: int) -> Task:
    random, count = random_state(seed), len(shop.times)
    heats = [float(shop.times.mean()) * share for share in (2.0, 0.5, 6.0)]
    for cooling in restarts(heats, cools_by=30, first_moves=300 * count, growth=1.6, most_growths=12):
        yield from _cool(shop, incumbent, incumbent.plan, cooling, random)


def _cool(
    shop: ShopInTicks, incumbent: Incumbent[Batches], batches: Batches, cooling: Cooling, random: Random
) -> Task:
    count = len(shop.times)
    move_cost = 100 + 4 * count / len(batches)
    for temperature, moves in cooling.slices(move_cost):
        moves = max(moves, 20 * count if move_cost < 300 else 1)
        batches = anneal(shop, batches, temperature, moves, random)
        incumbent.offer(batches)
        yield moves * move_cost + 600 * count + 30_000
