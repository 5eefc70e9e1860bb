"""The listed order and shortest first, each job on the machine where it ends first."""

from collections.abc import Iterable

import numpy as np

from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.maintenance_window.timing import BARRED, Orders, ShopInTicks
from msched.solvers.run import Run, Solution


def listed(problem: MaintenanceWindow, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(dispatch(shop, range(len(shop.names)))))


def spt(problem: MaintenanceWindow, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    blocks = shop.blocks(dispatch(shop, shortest_first(shop)))
    # On one resumable machine no k jobs can end before the k shortest do.
    return Solution(blocks, proven=problem.resumable and len(problem.machines) == 1)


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
