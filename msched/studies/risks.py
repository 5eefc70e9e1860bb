"""How well a plan holds when run times vary."""

import math
import numbers
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, NamedTuple

from msched.catalog.methods import Method
from msched.model.clock import Clock
from msched.model.errors import InputError, OutOfTime
from msched.model.limits import LimitError
from msched.model.result import Result
from msched.model.text import plain, quoted, tidy
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.objectives import is_late
from msched.problems.shop.problem import Shop
from msched.solvers.run import CancelSignal
from msched.studies.converting import shop_plan
from msched.studies.replanning import shop_of
from msched.studies.solving import check_run

if TYPE_CHECKING:
    from msched.problems.shop.simulation.outcomes import Outcomes

SIMULATION = Method(
    "risk", "Risk", "Follows a plan with run times that vary.", "simulation.outcomes:outcomes_of", "quick"
)
"""Names the kernels, for a server that compiles them ahead."""

MOST_SPREAD = 3
MOST_RUNS = 100_000
MOST_JOB_RUNS = 20_000_000
"""Every job's end in every run is kept, so this bounds memory."""
MOST_STEP_RUNS = 150_000_000
"""Stops count as steps. The largest plan still gets 1,000 runs."""


class Range(NamedTuple):
    """One run in ten is below `p10`, and one in ten above `p90`."""

    p10: float
    p50: float
    p90: float


class Risks(NamedTuple):
    plan: Result
    """As a shop's."""
    spread: float
    runs: int
    rows: list[dict[str, Any]]
    finish: Range
    """Of the last job."""
    expected_late: float
    """The mean number of late jobs in a run, with those that have finished late."""
    hold_chance: float
    """The share of runs in which every job that is on time in the plan stays so."""
    split_chance: float
    """The share of runs in which some step was too long to fit between two stops."""
    held_steps: int
    """The steps that wait for their planned start, since the plan holds them back on purpose."""


def risk(result: Result, spread: float = 0.2, runs: int = 1000, seed: int = 0) -> list[dict[str, Any]]:
    """Follow a plan many times with run times that vary, and give a row for each job, the riskiest first.

    Each run time that is not yet actual is multiplied by its own lognormal factor with mean 1. Set-ups and
    waits do not vary. Each machine keeps its order of steps, a step starts as soon as it can, and stops are
    placed by their rule. Nothing breaks down, and nobody replans.

    A row has `job`, `late_chance` from 0 to 1, and the ends `p10`, `p50` and `p90`, by which the job is done
    in 10%, 50% and 90% of the runs. It also has the job's `planned_end` and `due`. A job with no due date has
    None there, and is never late. With a calendar each time also comes as a date, such as `p90_at`. `state`
    is "open", "finished" or "cancelled". A job that is not open has its real end, and a chance of 0 or 1.

    Args:
        result: From `solve` or `saved_plan`, for any problem.
        spread: The standard deviation of the factor, up to 3. With 0, no job ends later than planned.
        runs: How often the plan is followed: at most 100,000, and fewer for a long list.
        seed: The same plan, spread, runs and seed give the same rows.

    Raises:
        InputError: An argument is wrong, or there are too many runs for a plan of this size.
    """
    return simulate(result, spread, runs, seed).rows


def simulate(
    result: Result, spread: float = 0.2, runs: int = 1000, seed: int = 0, cancel: CancelSignal | None = None
) -> Risks:
    """`risk`, with the figures for the whole plan. Raises OutOfTime once it is cancelled."""
    check_settings(spread, runs, seed)
    plan = shop_plan(result)
    shop = shop_of(plan)
    _check_size(plan, int(runs))
    from msched.problems.shop.simulation.outcomes import outcomes_of  # Importing it compiles the kernel.

    # Where being early costs too, the floor would not start a job that the plan has waiting.
    keeps_idle_time = result.scenario.objective_kind.counts_earliness
    found = outcomes_of(shop, plan.blocks, float(spread), int(runs), int(seed), keeps_idle_time, cancel)
    if found is None:
        raise OutOfTime("The simulation was cancelled.")
    return Risks(
        plan=plan,
        spread=float(spread),
        runs=int(runs),
        rows=sorted(_rows(shop, found), key=_riskiest_first),
        finish=Range(*map(_number, found.finish)),
        expected_late=tidy(math.fsum(found.late_chances)),
        hold_chance=found.hold_chance,
        split_chance=found.split_chance,
        held_steps=found.held_steps,
    )


def check_settings(spread: object, runs: object, seed: object) -> None:
    if isinstance(spread, bool) or not (
        isinstance(spread, numbers.Real) and 0 <= float(spread) <= MOST_SPREAD
    ):
        raise InputError(
            f"The spread is {quoted(spread)}; enter a number from 0 to {MOST_SPREAD}, such as 0.2 for 20%."
        )
    if isinstance(runs, bool) or not (isinstance(runs, numbers.Integral) and 1 <= int(runs) <= MOST_RUNS):
        raise InputError(
            f"The number of runs is {quoted(runs)}; enter a whole number from 1 to {MOST_RUNS:,}."
        )
    check_run(None, seed)


def usual_factors(spread: float) -> tuple[float, float]:
    """A run time's factor lies between these two, 8 times in 10."""
    sigma = math.sqrt(math.log1p(spread**2))
    reach = sigma * NormalDist().inv_cdf(0.9)
    return math.exp(-(sigma**2) / 2 - reach), math.exp(-(sigma**2) / 2 + reach)


def steps_and_stops(plan: Result) -> int:
    """What one run has to time."""
    shop = shop_of(plan)
    return sum(not step.actual for job in shop.jobs for step in job.steps) + shop.count_stops(plan.blocks)


def is_open(row: dict[str, Any]) -> bool:
    return bool(row["state"] == "open")


def is_late_as_planned(row: dict[str, Any]) -> bool:
    return is_late(row["planned_end"], row["due"])


def _check_size(plan: Result, runs: int) -> None:
    for count, what, most in (
        (len(plan.scenario.jobs), "jobs", MOST_JOB_RUNS),
        (steps_and_stops(plan), "steps and stops", MOST_STEP_RUNS),
    ):
        if runs * count > most:
            raise LimitError(
                f"{runs:,} runs of {count:,} {what} are past the limit of {most:,} for runs times {what}. "
                f"Use at most {most // count:,} runs."
            )


def _rows(shop: Shop, found: "Outcomes") -> list[dict[str, Any]]:
    rows, clock = [], shop.clock()
    for job, chance, ends, planned in zip(
        shop.jobs, found.late_chances, found.ends, found.planned_ends, strict=True
    ):
        times = dict(zip(Range._fields, ends, strict=True)) | {"planned_end": planned, "due": job.due}
        row: dict[str, Any] = {
            "job": job.name,
            "late_chance": plain(chance),
            "state": _state(shop, job, planned),
        }
        row |= {key: None if time is None else _number(time) for key, time in times.items()}
        if clock:
            row |= {f"{key}_at": _date(clock, time) for key, time in times.items()}
            row["due_at"] = job.due_at or row["due_at"]
        rows.append(row)
    return rows


def _state(shop: Shop, job: ShopJob, end: float) -> str:
    if job.is_cancelled:
        return "cancelled"
    return "finished" if job.steps[0].actual and not is_late(end, shop.now) else "open"


def _number(time: float) -> float:
    return plain(tidy(time))


def _date(clock: Clock, time: float | None) -> str | None:
    return clock.end_at(time).isoformat() if time is not None and time >= 0 and clock.reaches(time) else None


def _riskiest_first(row: dict[str, Any]) -> tuple[float, bool, bool, float]:
    """Among equal chances, the open job with the least room on a bad day."""
    return -row["late_chance"], not is_open(row), row["due"] is None, (row["due"] or 0) - row["p90"]
