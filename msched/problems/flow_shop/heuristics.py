"""The listed order, the same on every machine."""

from msched.problems.flow_shop.problem import FlowShop
from msched.problems.flow_shop.timing import ShopInTicks
from msched.solvers.run import Run, Solution


def listed(problem: FlowShop, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.blocks(shop.same_order(range(len(shop.names)))))
