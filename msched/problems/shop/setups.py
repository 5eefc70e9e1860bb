"""The shortest set-up that a step can have on a machine, whatever runs before it."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.machines import ShopMachine


class LeastSetups:
    def __init__(self, jobs: Sequence[ShopJob], machines: Sequence[ShopMachine]) -> None:
        # The families that each machine can be set up for, and in how many ways.
        self._families = {machine.name: Counter([machine.family]) for machine in machines}
        for job in jobs:
            for step in job.steps:
                family = job.family_of(step)
                for name, time in step.times.items():
                    if time and not step.actual:
                        self._families[name][family] += 1
        self._changeovers: dict[tuple[str, str | None], dict[str | None, float]] = defaultdict(dict)
        for machine in machines:
            for entry in machine.changeovers:
                if entry.before in self._families[machine.name]:
                    self._changeovers[machine.name, entry.after][entry.before] = entry.time

    def of(self, machine: str, family: str | None, setup: float) -> float:
        """For a step that is still to do, with this family and its own `setup`."""
        families = self._families[machine]
        listed = self._changeovers.get((machine, family), {})
        can_follow_its_own = families[family] > 1
        times = [time for before, time in listed.items() if before != family or can_follow_its_own]
        if can_follow_its_own and family not in listed:
            times.append(setup if family is None else 0)
        if len(families) - 1 > len(listed) - (family in listed):
            times.append(setup)
        return min(times)
