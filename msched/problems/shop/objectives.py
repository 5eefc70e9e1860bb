"""The four things that a shop's plan can be judged by."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

from msched.model.objective import MAKESPAN, Objective
from msched.model.ties import hair_at
from msched.problems.shop.jobs import ShopJob

ObjectiveName = Literal["lateness", "late-jobs", "makespan", "flow-time"]
OBJECTIVES: dict[ObjectiveName, Objective] = {
    "lateness": Objective("lateness", "Weighted lateness", "of weighted lateness", counts_lateness=True),
    "late-jobs": Objective(
        "late-jobs", "Weighted late orders", "in weighted late orders", is_time=False, counts_lateness=True
    ),
    "makespan": MAKESPAN,
    "flow-time": Objective("flow-time", "Weighted time in the shop", "of weighted time in the shop"),
}


def value_of(name: ObjectiveName, jobs: Sequence[ShopJob], ends: Mapping[str, float]) -> float:
    if name == "makespan":
        return max(ends.values())
    if name == "flow-time":
        return math.fsum(job.weight * _past(ends[job.name], job.release) for job in jobs)
    lateness = [(job.weight, _past(ends[job.name], job.due)) for job in jobs if job.due is not None]
    if name == "late-jobs":
        return math.fsum(weight for weight, amount in lateness if amount)
    return math.fsum(weight * amount for weight, amount in lateness)


def is_late(end: float, due: float | None) -> bool:
    return due is not None and _past(end, due) > 0


def _past(end: float, moment: float) -> float:
    """Rounding alone makes no job late."""
    return end - moment if end - moment > hair_at(end) else 0.0
