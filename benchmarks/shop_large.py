"""`best` on 4,000 orders. As a command, this makes one run, so that the peak memory is that run's alone."""

import json
import random
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import msched
from benchmarks.reporting import Table, seconds
from benchmarks.shop_runs import WORKERS, Effort, Row, warm_up
from msched.model.problem import Problem

SIZES = ((100, 10), (400, 40), (4000, 100))
"""Orders and machines. An order has 3.5 steps on average."""
_RUNS = (("lateness", 2), ("lateness", 10), ("makespan", 2))


def drawn_shop(orders: int, machines: int) -> msched.Shop:
    """The generator's, with each time moved by up to a tenth and given four decimals."""
    scenario = msched.generate(
        "shop", 3, job_count=orders, machine_count=machines, most_steps=6, family_count=12
    ).to_dict()
    chance = random.Random(1)

    def moved(time: float) -> float:
        return round(time * chance.uniform(0.9, 1.1), 4)

    for job in scenario["jobs"]:
        for step in job["steps"]:
            step["times"] = {machine: moved(time) for machine, time in step["times"].items()}
            step["setup"] = moved(step["setup"])
    return msched.Shop(**scenario)


def step_count(shop: msched.Shop) -> int:
    return sum(len(job.steps) for job in shop.jobs)


def _peak_megabytes() -> float:
    """Linux only. `getrusage` would start from the parent's peak."""
    [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kilobytes) / 1024


def _timed(problem: Problem, method: str, limit: float) -> tuple[msched.Result, float]:
    started = time.perf_counter()
    return msched.solve(problem, method, limit, workers=WORKERS), time.perf_counter() - started


def _run_here(objective: str, limit: float) -> Row:
    warm_up(drawn_shop(*SIZES[0]).with_objective(objective))
    shop = drawn_shop(*SIZES[-1]).with_objective(objective)
    best, took = _timed(shop, "best", limit)
    peak, (rule, rule_took) = _peak_megabytes(), _timed(shop, "edd", limit)
    return {
        "objective": objective,
        "steps": step_count(shop),
        "limit": limit,
        "seconds": took,
        "megabytes": peak,
        "value": best.objective,
        "bound": best.lower_bound or 0,
        "edd": rule.objective,
        "edd_seconds": rule_took,
    }


def measure(effort: Effort) -> Iterator[Row]:
    warm_up(drawn_shop(*SIZES[0]))  # Or else the first child's memory would hold the compiler.
    for objective, limit in _RUNS[: effort.cases(None)]:
        command = [sys.executable, "-m", "benchmarks.shop_large", objective, str(effort.seconds(limit))]
        row = json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[1]))
        print(*table([row])[0].values(), sep="; ", flush=True)
        yield row


def table(rows: list[Row]) -> Table:
    return [
        {
            "Objective": f"`{row['objective']}`",
            "Steps": f"{row['steps']:,}",
            "Limit": f"{row['limit']:g} s",
            "Whole call": seconds(row["seconds"]),
            "Against `edd`": f"{row['value'] / row['edd'] - 1:+.1%}",
            "Gap": f"{1 - row['bound'] / row['value']:.1%}",
            "Peak memory": f"{row['megabytes']:.0f} MB",
            "`edd`'s call": seconds(row["edd_seconds"]),
        }
        for row in rows
    ]


if __name__ == "__main__":
    print(json.dumps(_run_here(sys.argv[1], float(sys.argv[2]))))
