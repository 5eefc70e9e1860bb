"""`on-time`: each job's machine and place. No job gains by a stop that comes before it must."""

from collections.abc import Sequence
from functools import partial

from msched.model.schedule import Schedule
from msched.problems.maintenance_window.heuristics import adopt, dispatch
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.maintenance_window.search import best
from msched.problems.maintenance_window.timing import ShopInTicks
from msched.solvers.on_time.line_search import LineSearch, orders_of, queues_of
from msched.solvers.on_time.lines import Queues, StopRule
from msched.solvers.on_time.search import most_punctual
from msched.solvers.run import Run, Solution


def on_time(problem: MaintenanceWindow, run: Run) -> Solution:
    return most_punctual(OnTimeSearch(problem), partial(best, problem), run)


class OnTimeSearch(LineSearch):
    def __init__(self, problem: MaintenanceWindow) -> None:
        shop = self._shop = ShopInTicks(problem)
        lines = map(shop.line, range(len(problem.machines)))
        rules = [StopRule(line.capacity, line.min_run, line.stop_length, repeats=False) for line in lines]
        super().__init__(problem, shop.grid, shop.times.T, rules)
        self.unit /= len(problem.jobs)

    def plans_in(self, order: Sequence[int]) -> list[Queues]:
        return [queues_of(dispatch(self._shop, order))]

    def plans_like(self, blocks: Schedule) -> list[Queues]:
        return [queues_of(adopt(self._shop, self.problem.machine_names, blocks))]

    def blocks(self, plan: Queues) -> Schedule:
        return self._shop.blocks(orders_of(plan))
