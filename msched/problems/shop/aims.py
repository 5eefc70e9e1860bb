"""The prices that lead an annealing run, on the scale of one shop."""

from statistics import fmean

from msched.problems.shop.energy import Aim
from msched.problems.shop.floor import FLOW_TIME, LATE_JOBS, LATENESS, MAKESPAN, Score
from msched.problems.shop.timing import ShopInTicks


class Aims:
    def __init__(self, shop: ShopInTicks) -> None:
        self._shop = shop
        self.step = max(fmean([option.time for option in shop.floor.options] or [0]), 1.0)
        self._weight = fmean([job.weight for job in shop.floor.jobs]) or 1.0
        self.typical = self.step * self._weight
        """What it costs to hold up a typical job for one step."""

    def at_objective(self, best: float) -> Aim:
        """A little flow time and set-up time lead the search where the objective is flat."""
        aim = self._base()._replace(flow_time=0.01, setup=0.15 * self._weight)
        return self._priced(aim, self._shop.objective, 1.0, 0.995 * best)

    def at_ties(self, best: Score) -> Aim:
        aim = self._base()._replace(setup=0.1 * self._weight)
        aim = self._priced(aim, self._shop.tie_break, 1.0, 0.995 * best.tie_break)
        return self._priced(aim, self._shop.objective, 30.0, best.objective)

    def at_keeping(self, best: float) -> Aim:
        """For a search with a price of its own, which may not give up any of the objective."""
        return self._priced(
            self._base()._replace(setup=0.05 * self._weight), self._shop.objective, 10.0, best
        )

    def _base(self) -> Aim:
        misfit = 1e3 * self.typical * len(self._shop.floor.tasks)
        return Aim(
            near_miss=3 * self.step,
            misfit=misfit,
            patience=1.5 * self.typical,
            least_pressure=0.3 * self._weight,
        )

    def _priced(self, aim: Aim, objective: int, price: float, target: float) -> Aim:
        if objective == MAKESPAN:
            return aim._replace(overrun=1.5 * price * self._weight, target=target)
        prices = {
            LATENESS: {"lateness": price},
            LATE_JOBS: {"late_jobs": 4 * price * self.step},
            FLOW_TIME: {"flow_time": price},
        }
        return aim._replace(**prices[objective])
