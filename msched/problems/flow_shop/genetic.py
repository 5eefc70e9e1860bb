"""The genetic algorithm of Aggoune, with his schedule generator or the look-ahead one of Lee and Jeong."""

import heapq
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from msched.model.errors import InputError
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import Floor, ShopInTicks, orders_by
from msched.solvers.kernels import Random, below, kernel, random_state, uniform
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import NEVER, Floats, Ints, IntTable
from msched.solvers.turns import SLICE

Population = Annotated[NDArray[np.int64], "int64", 3]
"""Individuals, each an order of jobs for every machine."""

MOST_GENES = 5_000_000
MOST_TO_SCAN = 300


@kernel
def _take_ready_first(waiting: Ints, times: Ints, ready: Ints, free: int, starts: Ints) -> None:
    """After the last stop: take the first job that is ready, else the one ready soonest. O(n²)."""
    for done in range(len(waiting)):
        choice, soonest = done, NEVER
        for place in range(done, len(waiting)):
            if ready[waiting[place]] < soonest:
                choice, soonest = place, ready[waiting[place]]
                if soonest <= free:
                    break
        job = waiting[choice]
        for place in range(choice, done, -1):
            waiting[place] = waiting[place - 1]
        starts[job] = max(free, soonest)
        ready[job] = free = starts[job] + times[job]


@kernel
def _take_ready_first_by_heap(waiting: Ints, times: Ints, ready: Ints, free: int, starts: Ints) -> None:
    """The same choices in O(n log n), which pays on long lists."""
    arrivals = [(ready[waiting[place]], place) for place in range(len(waiting))]
    heapq.heapify(arrivals)
    arrived = [place for place in range(0)]  # noqa: C416 (an empty list whose type Numba can tell)
    while arrivals or arrived:
        if not arrived:
            free = max(free, arrivals[0][0])
        while arrivals and arrivals[0][0] <= free:
            heapq.heappush(arrived, heapq.heappop(arrivals)[1])
        job = waiting[heapq.heappop(arrived)]
        starts[job] = free
        ready[job] = free = free + times[job]


@kernel
def generate_schedule(floor: Floor, orders: IntTable, look_ahead: bool, starts: IntTable) -> int:
    """Put each job in the first gap between stops where it fits; return the makespan. O(nm·stops).

    With `look_ahead`, jobs that fit no gap before the last stop are held back and taken ready first.
    """
    times, stop_starts, stop_ends, first = floor
    ready, waiting = np.zeros(times.shape[1], np.int64), np.empty(times.shape[1], np.int64)
    gap_free = stop_ends.copy()  # The gap after each stop is free from this time.
    for k in range(len(times)):
        last_gap, held = first[k + 1] - 2, 0
        gap_free[first[k]] = 0
        for job in orders[k]:
            starts[k, job] = ready[job]
            time = times[k, job]
            if time:
                gap = first[k]
                while max(gap_free[gap], ready[job]) + time > stop_starts[gap + 1]:
                    gap += 1
                if look_ahead and gap == last_gap:
                    waiting[held], held = job, held + 1
                else:
                    starts[k, job] = max(gap_free[gap], ready[job])
                    ready[job] = gap_free[gap] = starts[k, job] + time
        if held > MOST_TO_SCAN:
            _take_ready_first_by_heap(waiting[:held], times[k], ready, gap_free[last_gap], starts[k])
        else:
            _take_ready_first(waiting[:held], times[k], ready, gap_free[last_gap], starts[k])
    return int(ready.max())


@kernel
def _score(floor: Floor, population: Population, look_ahead: bool, makespans: Ints) -> None:
    starts = np.empty(floor.times.shape, np.int64)
    for index in range(len(population)):
        makespans[index] = generate_schedule(floor, population[index], look_ahead, starts)


@kernel
def _cross(head: IntTable, tail: IntTable, cuts: Ints, child: IntTable) -> None:
    """One-cut order crossover on each machine: one parent up to the cut, then the other's order. O(nm)."""
    used_on = np.full(head.shape[1], -1)
    for k in range(len(head)):
        for place in range(cuts[k]):
            child[k, place] = head[k, place]
            used_on[head[k, place]] = k
        place = cuts[k]
        for job in tail[k]:
            if used_on[job] != k:
                child[k, place], place = job, place + 1


@kernel
def _spin(wheel: Floats, random: Random) -> int:
    drawn, index = uniform(random) * wheel[-1], 0
    while wheel[index] < drawn:
        index += 1
    return index


@kernel
def _breed(
    parents: Population,
    makespans: Ints,
    crossover: float,
    mutation: float,
    children: Population,
    random: Random,
) -> None:
    """Keep the best; draw the others' parents by roulette wheel on their lead over the worst. O(population·nm)."""
    size, machines, count = parents.shape
    wheel = np.cumsum(makespans.max() - makespans + 1.0)
    cuts = np.full(machines, count)
    elite = parents[makespans.argmin()]
    _cross(elite, elite, cuts, children[0])
    for index in range(1, size, 2):
        pair = (_spin(wheel, random), _spin(wheel, random))
        crossed = uniform(random) < crossover
        for k in range(machines):
            cuts[k] = 1 + below(random, count - 1) if crossed else count
        for side in range(min(2, size - index)):
            child = children[index + side]
            _cross(parents[pair[side]], parents[pair[1 - side]], cuts, child)
            if uniform(random) < mutation:
                k, here = below(random, machines), below(random, count)
                there = (here + 1 + below(random, count - 1)) % count
                child[k, here], child[k, there] = child[k, there], child[k, here]


def aggoune(problem: FlowShop, run: Run) -> Solution:
    return _evolve(ShopInTicks(problem), run, look_ahead=False)


def lookahead(problem: FlowShop, run: Run) -> Solution:
    return _evolve(ShopInTicks(problem), run, look_ahead=True)


def _evolve(shop: ShopInTicks, run: Run, look_ahead: bool) -> Solution:
    floor, size = shop.floor, run.options["population"]
    if size * floor.times.size > MOST_GENES:
        raise InputError(
            f"A population of {size:,} is too large for {floor.times.size:,} steps; "
            f"use at most {MOST_GENES // floor.times.size:,}."
        )
    count = floor.times.shape[1]
    in_order = np.tile(np.arange(count), (size, len(floor.times), 1))
    population = np.ascontiguousarray(np.random.default_rng(run.seed).permuted(in_order, axis=2))
    children, random = in_order, random_state(run.seed)
    rates = float(run.options["crossover_rate"]), float(run.options["mutation_rate"])
    per_slice = max(
        1,
        int(
            4
            * SLICE
            / (floor.times.size * (10 + min(count, MOST_TO_SCAN) / 2) + count * len(floor.stop_starts))
        ),
    )
    improvements: list[tuple[int, float]] = []
    best, shortest = population[0].copy(), NEVER
    for generation in range(run.options["generations"] + 1):
        makespans = np.full(size, NEVER)
        for begin in range(0, size, per_slice):
            if (generation or begin) and run.budget.spent():
                break
            _score(
                floor, population[begin : begin + per_slice], look_ahead, makespans[begin : begin + per_slice]
            )
        if makespans.min() < shortest:
            best, shortest = population[makespans.argmin()].copy(), int(makespans.min())
            improvements.append((generation, shop.grid.time(shortest)))
            run.budget.report(shop.grid.time(shortest), None)
        if run.budget.ran_out:
            break
        _breed(population, makespans, *rates, children, random)
        population, children = children, population
    starts = np.empty_like(floor.times)
    generate_schedule(floor, best, look_ahead, starts)
    convergence = [*improvements, (generation, shop.grid.time(shortest))]
    return Solution(shop.blocks(orders_by(starts)), details={"convergence": convergence})
