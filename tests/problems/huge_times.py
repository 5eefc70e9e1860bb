"""Tiny scenarios in which huge and tiny numbers stand side by side, and their optima in exact arithmetic."""

import math
import random
from fractions import Fraction
from itertools import permutations, product
from unittest.mock import patch

from pydantic import BaseModel

import msched
from tests import support
from tests.problems import brute_force

SMALL = [1, 2, 5, 0.34, 2.27, 7.43, 1 / 3, 0.3333333333, math.pi]
EXTREME = [999_999, 1e9, 1e12, 123456789012.345, 1e15, 1e15, 1e-9, 0]


class Numbers(random.Random):
    def time(self):
        return self.choice(EXTREME if self.random() < 0.18 else SMALL)

    def times(self, fewest, most):
        return [self.time() for _ in range(self.randint(fewest, most))]

    def weight(self):
        return self.choice([1, 1, 1, 2, 0.3, 0, 1e9, 1e-6, 1e15])

    def span(self):
        start = self.time()
        return [start, min(start + self.time(), 1e15)]

    def window(self, room=0):
        duration, earliest = self.time(), self.time()
        return earliest, max(earliest, room) + self.time() + duration, duration


def flexible_periodic(draw):
    times = draw.times(1, 4)
    return support.flexible(times, *draw.window(max(times)))


def fixed_periodic(draw):
    times = draw.times(1, 4)
    return support.fixed(times, max(times) + draw.time(), draw.time(), draw.choice([None, None, 2]))


def maintenance_window(draw):
    count = draw.randint(1, 2)
    times = [draw.times(count, count) for _ in range(draw.randint(1, 3))]
    return support.parallel(times, [draw.window() for _ in range(count)], draw.random() < 0.5)


def flow_shop(draw):
    count = draw.randint(1, 2)
    times = [draw.times(count, count) for _ in range(draw.randint(1, 3))]
    return support.flow(times, [[draw.span() for _ in range(draw.randint(0, 2))] for _ in range(count)])


def due_dates(draw):
    dues = draw.times(1, 3)
    rows = [(time, draw.choice(dues), draw.weight(), draw.weight()) for time in draw.times(1, 4)]
    return support.due(rows, draw.choice(["wmad", "total"]))


def shop(draw):
    """With no maintenance, so that no step gains by waiting."""

    def sometimes(value):
        return value if draw.random() < 0.3 else 0

    def step():
        times = {name: draw.time() or 1 for name in draw.sample(["M1", "M2"], draw.randint(1, 2))}
        return {"times": times, "setup": sometimes(draw.time()), "wait": sometimes(draw.time())}

    def job(number, steps):
        due = draw.choice([None, draw.time(), draw.time(), draw.time(), -draw.time()])
        keys = {"due": due, "weight": draw.weight(), "release": sometimes(draw.time())}
        return {
            "name": f"J{number}",
            "family": draw.choice("AB"),
            "steps": [step() for _ in range(steps)],
        } | keys

    machines = [
        {
            "name": name,
            "downtime": [draw.span() for _ in range(draw.randint(0, 1))],
            "changeovers": [{"from": "A", "to": "B", "time": sometimes(draw.time())}],
        }
        for name in ("M1", "M2")
    ]
    return msched.Shop(
        jobs=[job(*entry) for entry in enumerate(draw.choice([[1], [1, 1], [2, 1], [1, 1, 1]]))],
        machines=machines,
        objective=draw.choice(["lateness", "late-jobs", "makespan", "flow-time"]),
        now=sometimes(draw.time()),
    )


def scenario(name, seed):
    draw = Numbers(seed)
    while True:
        try:
            problem = globals()[name.replace("-", "_")](draw)
            if name in ("shop", "due-dates"):
                return problem
            return problem.with_fields(
                jobs=[job.with_fields(due=draw.time()) for job in problem.jobs]
            ).checked()
        except msched.InputError:  # A sum has passed the limit on numbers.
            continue


def optimum(problem):
    typed = _in_fractions(problem)
    with patch.object(brute_force, "NOISE", Fraction(1, 10**14)):  # A float would round the sums.
        return float(_shop_optimum(typed) if problem.problem == "shop" else brute_force.optimum(typed))


def _in_fractions(value):
    if isinstance(value, BaseModel):
        return value.model_copy(update={key: _in_fractions(entry) for key, entry in value})
    if isinstance(value, dict):
        return {key: _in_fractions(entry) for key, entry in value.items()}
    if isinstance(value, tuple):
        return tuple(map(_in_fractions, value))
    return Fraction(repr(value)) if isinstance(value, float) else value


def _shop_optimum(shop):
    turns = [number for number, job in enumerate(shop.jobs) for _ in job.steps]
    return min(
        _cost(shop, ends)
        for order in set(permutations(turns))
        for machines in product(shop.machines, repeat=len(turns))
        if (ends := _ends(shop, order, machines))
    )


def _ends(shop, order, machines):
    ready, left = [job.release for job in shop.jobs], [list(job.steps) for job in shop.jobs]
    states = {machine.name: (shop.now, None) for machine in shop.machines}
    for number, machine in zip(order, machines, strict=True):
        step, family, (free, before) = left[number].pop(0), shop.jobs[number].family, states[machine.name]
        if machine.name not in step.times:
            return None
        setup = machine.changeover_times().get((before, family), 0 if before == family else step.setup)
        start, length = max(free, ready[number]), setup + step.times[machine.name]
        for down, back in machine.downtime:
            start = back if start < back and start + length > down else start
        states[machine.name], ready[number] = (start + length, family), start + length + step.wait
    return ready


def _cost(shop, ends):
    if shop.objective == "makespan":
        return max(ends)
    limits = [job.release if shop.objective == "flow-time" else job.due for job in shop.jobs]
    past = [0 if limit is None else max(end - limit, 0) for end, limit in zip(ends, limits, strict=True)]
    amounts = map(bool, past) if shop.objective == "late-jobs" else past
    return sum(job.weight * amount for job, amount in zip(shop.jobs, amounts, strict=True))
