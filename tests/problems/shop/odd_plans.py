"""Valid plans that no method would make: with idle time, and with stops sooner than the rule needs them."""

import contextlib
import copy
from random import Random

from hypothesis import strategies as st

import msched
from msched.model.errors import BrokenRule
from msched.model.schedule import in_time_order
from msched.problems.shop.blocks import blocks_of
from msched.problems.shop.timetable import Builder
from msched.problems.shop.timing import ShopInTicks
from msched.studies.solving import result_of
from tests.problems.shop.strategies import scenarios

_SHARES = (0, 0, 0.25, 0.5, 1, 1 / 7, 2**-0.5)
_PLANS = 4


def _steps_of(data):
    return [step for job in data["jobs"] for step in job["steps"]]


def _holding_back(random, data, chance):
    """Some steps get a later `not_before`, which need not share the scenario's step."""
    longest = max(time for step in _steps_of(data) for time in step["times"].values())
    for step in _steps_of(data):
        if all(step["times"].values()) and random.random() < chance:
            step["not_before"] = step.get("not_before", 0) + 6 * longest * random.choice(_SHARES)
    return data


def _stricter(random, data):
    """Most of its plans are plans of the scenario too."""
    data = _holding_back(random, copy.deepcopy(data), random.choice([0, 0, 0.3]))
    for machine in data["machines"]:
        rule = machine.get("maintenance", {})
        if "max_time" in rule and machine["resumable"]:
            rule["max_time"] *= 1 - 0.5 * random.choice(_SHARES)
        elif "latest_finish" in rule:
            slack = max(rule["latest_finish"] - rule["duration"] - rule["earliest_start"], 0)
            key, sign = random.choice([("latest_finish", -0.7), ("earliest_start", 1)])
            rule[key] += sign * slack * random.choice(_SHARES)
    return data


def _in_any_order(random, problem):
    shop = ShopInTicks(problem)
    builder, upcoming = Builder(shop), [job.first_task for job in shop.floor.jobs]
    for job in random.sample([task.job for task in shop.floor.tasks], len(shop.floor.tasks)):
        task = shop.floor.tasks[upcoming[job]]
        option = random.randrange(task.first_option, task.end_option)
        builder.commit(builder.trial(upcoming[job], option, random.randrange(4)))
        upcoming[job] += 1
    return tuple(in_time_order(blocks_of(shop, builder.timetable())))


@st.composite
def odd_plans(draw):
    """A few plans of one shop. It has each job three times, so that its machines stop often."""
    data, random = draw(scenarios()), Random(draw(st.integers(0, 10**6)))
    data["jobs"] = [
        copy.deepcopy(job) | {"name": job["name"] + twin} for job in data["jobs"] for twin in "abc"
    ]
    problem, plans = msched.from_dict(_holding_back(random, data, 0.2)), []
    for _ in range(_PLANS):
        with contextlib.suppress(BrokenRule, msched.InputError):
            blocks = _in_any_order(random, msched.from_dict(_stricter(random, data)))
            plans.append(result_of(problem, "by hand", blocks))
    return plans
