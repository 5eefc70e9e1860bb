"""`on-time` on 100 jobs, beside the order of the due dates and the shop's solvers: python -m benchmarks.on_time"""

import random
import statistics

import msched
from benchmarks.reporting import publish, seconds
from msched.model.problem import Problem
from msched.model.result import Result
from msched.reports.plan_totals import weighted_lateness
from tests.support import PAPERS

JOBS = 100
LIMIT = 2
SEEDS = range(2)
DUE_SHARES = {"can be kept": 1.0, "too tight": 0.7}
MACHINES = {"maintenance-window": 3, "flow-shop": 5}


def case(name: str, seed: int, share: float, count: int = JOBS) -> Problem:
    """Each job is due at this share of its end in a shuffled list, so with a share of 1 none need be late."""
    size = {"first_group": count, "second_group": 0} if name == "due-dates" else {"job_count": count}
    machines = {"machine_count": MACHINES[name]} if name in MACHINES else {}
    problem = msched.generate(name, seed, **size, **machines)
    shuffled = random.Random(seed).sample([job.with_fields(due=0) for job in problem.jobs], count)
    ends = problem.job_ends(msched.solve(problem.with_fields(jobs=tuple(shuffled)), "listed").blocks)
    day = max(ends.values()) / 10
    dues = {job: day * -(-share * end // day) for job, end in ends.items()}
    jobs = tuple(job.with_fields(due=round(dues[job.name]) + 1) for job in problem.jobs)
    return problem.with_fields(jobs=jobs).checked()


def _mean(values: list[float | None]) -> str:
    found = [value for value in values if value is not None]
    if not found:
        return "no plan"
    return f"{statistics.fmean(found):,.0f}" + f" ({len(found)} of {len(values)})" * (
        len(found) < len(values)
    )


def _rivals(problem: Problem) -> dict[str, Result | None]:
    by_due = problem.with_fields(jobs=tuple(sorted(problem.jobs, key=lambda job: job.due or 0)))
    shop = msched.to_shop(problem).with_objective("lateness").checked()
    own, cp = msched.compare(shop, ["best", "cp"], LIMIT)
    return {
        "By due date": msched.solve(by_due, "listed"),
        "Shop, `best`": own.result,
        "Shop, `cp`": cp.result,
    }


def _row(name: str, label: str, share: float) -> dict[str, object]:
    problems = [case(name, seed, share) for seed in SEEDS]
    ours = [msched.solve(problem, "on-time", LIMIT) for problem in problems]
    runs = [{"`on-time`": result} | _rivals(result.scenario) for result in ours]
    lateness = {
        title: _mean([weighted_lateness(plan) if (plan := run[title]) else None for run in runs])
        for title in runs[0]
    }
    return {
        "Problem": f"`{name}`",
        "Due dates": label,
        **lateness,
        "Bound": _mean([result.details["lateness_bound"] for result in ours]),
        "Slowest": seconds(max(result.seconds for result in ours)),
    }


if __name__ == "__main__":
    table = [_row(name, label, share) for name in PAPERS for label, share in DUE_SHARES.items()]
    publish("on-time.md", "on-time", table)
