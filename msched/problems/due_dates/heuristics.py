"""The listed order, and the paper's H1, H2 and H3."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import zip_longest

import numpy as np

from msched.model.schedule import Schedule, start_order
from msched.problems.due_dates.problem import DueDates
from msched.problems.due_dates.timing import ShopInTicks
from msched.solvers.run import Run, Solution
from msched.solvers.ticks import Ints


@dataclass
class _Side:
    """A group's early or late set. The job added last lies next to the due date."""

    jobs: list[int] = field(default_factory=list)
    load: int = 0
    weight: Fraction = Fraction(0)
    deviation: int = 0


@dataclass
class _Group:
    due: int
    early: _Side = field(default_factory=_Side)
    late: _Side = field(default_factory=_Side)
    last_went_early: bool = False

    def deviation_with(self, early: bool, time: int) -> int:
        if early:
            return self.early.deviation + len(self.early.jobs) * time
        return self.late.deviation + (len(self.late.jobs) + 1) * time

    def add(self, job: int, early: bool, time: int, weight: Fraction) -> None:
        side = self.early if early else self.late
        side.deviation = self.deviation_with(early, time)
        side.jobs.append(job)
        side.load, side.weight, self.last_went_early = side.load + time, side.weight + weight, early


Rule = Callable[[_Group, int, Fraction], bool]
"""Whether a job of this time and weight prefers the early set."""

RULES: dict[str, Rule] = {
    "h1": lambda group, time, weight: group.early.weight < group.late.weight + weight,
    "h2": lambda group, time, weight: not group.last_went_early,
    "h3": lambda group, time, weight: group.deviation_with(True, time) <= group.deviation_with(False, time),
}


def listed(problem: DueDates, run: Run) -> Solution:
    shop = ShopInTicks(problem)
    return Solution(shop.cheapest_blocks(range(len(shop.names))))


def timings(problem: DueDates, blocks: Schedule) -> list[Schedule]:
    """The same order with its cheapest idle time, and with none that makes a job later than it must be."""
    shop = ShopInTicks(problem)
    order = start_order(blocks, shop.names)
    return [shop.cheapest_blocks(order), shop.punctual_blocks(order)]


def _method(rule: Rule) -> Callable[[DueDates, Run], Solution]:
    def method(problem: DueDates, run: Run) -> Solution:
        shop = ShopInTicks(problem)
        return Solution(shop.blocks(w_shapes(problem, shop, [rule])[0]))

    return method


h1, h2, h3 = (_method(rule) for rule in RULES.values())


def obstacle(problem: DueDates) -> str | None:
    if (count := len({job.due for job in problem.jobs})) != 2:
        return f"H1, H2 and H3 need exactly two due dates, and this list has {count:,}."
    if any(early != late for early, late in (job.weights for job in problem.jobs)):
        return "H1, H2 and H3 need equal early and late weights."
    return None


def w_shapes(problem: DueDates, shop: ShopInTicks, rules: list[Rule]) -> list[Ints]:
    """Completion times by each rule. Fractions keep ties exact with decimal weights."""
    times = shop.jobs.times.tolist()
    fractions = {value: Fraction(f"{value:.14g}") for value in {job.weights[0] for job in problem.jobs}}
    weights = [fractions[job.weights[0]] for job in problem.jobs]
    ratios = [
        time * weight.denominator / weight.numerator for time, weight in zip(times, weights, strict=True)
    ]
    ranked = sorted(range(len(times)), key=lambda job: -ratios[job])
    queues = [
        [job for job in ranked if problem.jobs[job].due == due]
        for due in sorted({j.due for j in problem.jobs})
    ]
    return [_w_shape(shop, queues, weights, rule) for rule in rules]


def _w_shape(shop: ShopInTicks, queues: list[list[int]], weights: list[Fraction], rule: Rule) -> Ints:
    times = shop.jobs.times.tolist()
    first, second = (_Group(int(shop.jobs.dues[queue[0]])) for queue in queues)
    room = second.due - first.due  # DD
    for turn, pair in enumerate(zip_longest(*queues)):
        for group, job in zip((first, second), pair, strict=True):
            if job is None:
                continue
            early = turn == 0 or rule(group, times[job], weights[job])
            lies_between_due_dates = early if group is second else not early
            if lies_between_due_dates:
                if times[job] > room:
                    early = not early
                else:
                    room -= times[job]
            group.add(job, early, times[job], weights[job])
    return min(
        (_lay_out(shop, first, second, shifts) for shifts in ((0, 0), (room, 0), (0, -room))), key=shop.cost
    )


def _lay_out(shop: ShopInTicks, first: _Group, second: _Group, shifts: tuple[int, int]) -> Ints:
    ends, free = np.empty_like(shop.jobs.times), 0
    for group, shift in zip((first, second), shifts, strict=True):
        jobs = group.early.jobs + group.late.jobs[::-1]
        ends[jobs] = max(group.due - group.early.load + shift, free) + np.cumsum(shop.jobs.times[jobs])
        free = int(ends[jobs[-1]])
    return ends
