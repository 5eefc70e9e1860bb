"""The listed order, and the paper's SPT and breaking heuristics."""

import numpy as np

from msched.model.schedule import Schedule, start_order
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flexible_periodic.timing import ShopInTicks
from msched.solvers.run import Budget, Run, Solution
from msched.solvers.ticks import Floats


def listed(problem: FlexiblePeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(shop.best_stops(range(len(shop.names)))))


def timings(problem: FlexiblePeriodic, blocks: Schedule) -> list[Schedule]:
    """The same order with its best stops, and with each stop as late as can be."""
    shop = ShopInTicks(problem)
    order = start_order(blocks, shop.names)
    return [shop.blocks(shop.best_stops(order)), shop.blocks(shop.fill(order))]


def spt(problem: FlexiblePeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(shortest_first(shop)))


def bh(problem: FlexiblePeriodic, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(break_batches(shop, run.budget)))


def shortest_first(shop: ShopInTicks) -> list[list[int]]:
    return shop.fill(np.argsort(shop.times, kind="stable").tolist())


def break_batches(shop: ShopInTicks, budget: Budget) -> list[list[int]]:
    """From the last batch but one to the first, try to spread a batch over the later ones."""
    batches = shortest_first(shop)
    if len(batches) * shop.capacity - sum(shop.time_list) < shop.capacity:
        return batches
    figures = np.array([_figures(shop, batch) for batch in batches])
    cost = _cost(shop, figures)
    for broken in range(len(batches) - 2, -1, -1):
        if budget.spent():
            break
        receivers = _spread(shop, batches, figures[:, 1], broken)
        if receivers is None:
            continue
        trial = figures.copy()
        for index, batch in receivers.items():
            trial[index] = _figures(shop, batch)
        order = np.lexsort((trial[:, 1], -trial[:, 0]))
        order = order[order != broken]
        if (trial_cost := _cost(shop, trial[order])) < cost:
            batches = [receivers.get(index, batches[index]) for index in order.tolist()]
            figures, cost = trial[order], trial_cost
    return batches


def _spread(
    shop: ShopInTicks, batches: list[list[int]], loads: Floats, broken: int
) -> dict[int, list[int]] | None:
    """The batches that take the broken one's jobs, or None if a job finds no room before the last batch."""
    room = shop.capacity - loads[broken + 1 : -1]
    receivers: dict[int, list[int]] = {}
    for job in batches[broken]:
        fitting = np.flatnonzero(room >= shop.time_list[job])
        if not fitting.size:
            return None
        room[fitting[0]] -= shop.time_list[job]
        index = broken + 1 + int(fitting[0])
        receivers.setdefault(index, list(batches[index])).append(job)
    return {index: sorted(batch, key=shop.time_list.__getitem__) for index, batch in receivers.items()}


def _figures(shop: ShopInTicks, batch: list[int]) -> tuple[float, float, float]:
    """A batch's job count, load, and total completion time from its own start."""
    return float(len(batch)), float(shop.load(batch)), float(shop.cost([batch]))


def _cost(shop: ShopInTicks, figures: Floats) -> float:
    counts, loads, own_costs = figures.T
    periods = np.maximum(loads, shop.min_run) + shop.stop_length
    return float(own_costs.sum() + (periods * (counts.sum() - counts.cumsum())).sum())
