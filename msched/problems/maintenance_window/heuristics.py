"""The listed order and shortest first, each job on the machine where it ends first."""

from collections.abc import Iterable

import numpy as np

from msched.model.schedule import Schedule, in_time_order, runs_of
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.maintenance_window.timing import BARRED, Orders, ShopInTicks
from msched.solvers.run import Run, Solution


def listed(problem: MaintenanceWindow, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(dispatch(shop, range(len(shop.names)))))


def timings(problem: MaintenanceWindow, blocks: Schedule) -> list[Schedule]:
    """Each job keeps its machine and its place."""
    shop = ShopInTicks(problem)
    return [shop.blocks(adopt(shop, problem.machine_names, blocks))]


def spt(problem: MaintenanceWindow, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    orders = dispatch(shop, shortest_first(shop))
    if not problem.resumable or len(problem.machines) > 1:
        return Solution(shop.blocks(orders))
    # On one resumable machine no k jobs can end before the k shortest do.
    bound = shop.grid.time(shop.cost(orders)) / len(shop.names)
    return Solution(shop.blocks(orders), bound, proven=True, grid=shop.grid)


def shortest_first(shop: ShopInTicks) -> list[int]:
    order: list[int] = np.argsort(shop.shortest_times(), kind="stable").tolist()
    return order


def dispatch(shop: ShopInTicks, order: Iterable[int], begun: Orders = ()) -> list[list[int]]:
    """Append each job to the machine where it ends first, after the jobs in `begun`."""
    lines = [shop.line(machine) for machine in range(len(shop.time_lists))]
    orders = [list(jobs) for jobs in begun] or [[] for _ in lines]
    for line, jobs, times in zip(lines, orders, shop.time_lists, strict=True):
        for job in jobs:
            line.add(times[job])
    rows = shop.times.tolist()
    for job in order:
        _, machine = min((lines[k].end_of(time), k) for k, time in enumerate(rows[job]) if time != BARRED)
        lines[machine].add(rows[job][machine])
        orders[machine].append(job)
    return orders


def adopt(shop: ShopInTicks, machine_names: list[str], blocks: Schedule) -> Orders:
    """Another scenario's plan, with the jobs that it cannot place here added."""
    waiting = {name: job for job, name in enumerate(shop.names)}
    orders: dict[str, list[int]] = {name: [] for name in machine_names}
    for job, block in runs_of(in_time_order(blocks)):
        if job in waiting and block.machine in orders:
            times = shop.time_lists[machine_names.index(block.machine)]
            if times[waiting[job]] != BARRED:
                orders[block.machine].append(waiting.pop(job))
    return dispatch(shop, waiting.values(), list(orders.values()))
