"""How full each period of a plan is, and what ended it."""

from typing import Literal, NamedTuple

from msched.model.schedule import Schedule, in_time_order
from msched.problems.fixed_periodic.problem import FixedPeriodic


class Period(NamedTuple):
    load: float
    jobs: int
    ended_by: Literal["time", "tool life", "end of plan"]


def periods(problem: FixedPeriodic, blocks: Schedule) -> list[Period]:
    found, load, jobs = [], 0.0, 0
    for block in in_time_order(blocks):
        if block.kind == "job":
            load, jobs = load + block.end - block.start, jobs + 1
        else:
            found.append(Period(load, jobs, "tool life" if jobs == problem.maintenance.max_jobs else "time"))
            load, jobs = 0.0, 0
    return [*found, Period(load, jobs, "end of plan")]
