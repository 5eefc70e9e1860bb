"""A time by which the work can surely be done, whatever its order."""

import math

from msched.problems.shop.machines import ShopMachine
from msched.problems.shop.problem import Shop


class Horizon:
    """The steps run one at a time, each as slowly as its machines' rules can make it."""

    def __init__(self, shop: Shop, cut: float = math.inf) -> None:
        """No length counts for more than `cut`, and no downtime goes on after it."""
        machines = {machine.name: machine for machine in shop.machines}
        changeover = {m.name: max((entry.time for entry in m.changeovers), default=0) for m in shop.machines}
        pace = {machine.name: _pace(shop, machine) for machine in shop.machines}
        longest = dict.fromkeys(machines, 0.0)
        self._work = 0.0
        for job in shop.jobs:
            for step in job.steps:
                slowest = 0.0
                for name, time in step.times.items():
                    setup = min(max(step.setup, changeover[name]), cut)
                    span = _span(machines[name], setup, min(time, cut), cut)
                    span = span * pace[name][0] + pace[name][1]
                    longest[name], slowest = max(longest[name], span), max(slowest, span)
                self._work += min(step.wait, cut) + (0 if step.actual else slowest)
        hours = filter(None, map(shop.hours_of, shop.machines))
        self._ready = max(
            *shop.first_free().values(),
            *(job.release for job in shop.jobs),
            *(step.not_before for job in shop.jobs for step in job.steps),
            *(own.week_start for own in hours),
        )
        self._downtime = sorted(
            (start, min(end, cut), longest[machine.name])
            for machine in shop.machines
            for start, end in machine.downtime
            if start < cut
        )

    def after(self, since: float = 0) -> float:
        """If all the work were left at `since`. Each downtime on the way wastes at most one step."""
        horizon = max(since, self._ready) + self._work
        for start, end, wasted in self._downtime:
            if start > horizon:
                break
            horizon += end - start + wasted
        return horizon


def _pace(shop: Shop, machine: ShopMachine) -> tuple[float, float]:
    """A machine has x own hours behind it after at most a·x + b of the shop's."""
    hours = shop.hours_of(machine)
    return (1, 0) if hours is None else (hours.week / hours.per_week, hours.week - hours.per_week)


def _span(machine: ShopMachine, setup: float, time: float, cut: float) -> float:
    length, rule = setup + time, machine.maintenance
    if rule is None:
        return length
    duration = min(rule.duration, cut)
    wait = min(rule.earliest_start, cut) if rule.kind == "clock" and rule.max_jobs else 0
    if not machine.resumable:
        return length + duration + max(wait, 0 if rule.kind == "running" else length)
    if not rule.longest_work or not rule.longest_run:
        return length
    pauses = math.ceil(max(length / rule.longest_work, time / rule.longest_run))
    return length + wait + duration * (1 + pauses)
