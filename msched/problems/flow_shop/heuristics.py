"""The listed order, the same on every machine, and the orders of another plan."""

import numpy as np

from msched.model.schedule import Schedule, start_order
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import ShopInTicks
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import IntTable


def listed(problem: FlowShop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(shop.same_order(range(len(shop.names)))))


def timings(problem: FlowShop, blocks: Schedule) -> list[Schedule]:
    """Each machine keeps its own order."""
    shop = ShopInTicks(problem)
    return [shop.blocks(adopt(shop, problem.machine_names, blocks))]


def adopt(shop: ShopInTicks, machine_names: list[str], blocks: Schedule) -> IntTable:
    lanes = [[block for block in blocks if block.machine == name] for name in machine_names]
    return np.array([start_order(lane or blocks, shop.names) for lane in lanes])
