"""Whether a difference between two plans can be trusted, in words."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from msched.model.result import Result
from msched.model.text import counted, rounded
from msched.reports.labels import objective_text
from msched.reports.on_the_clock import elapsed_text, finish_at, have_other_hours, late_on_the_clock
from msched.reports.plan_totals import late_jobs
from msched.reports.weight_reversal import reversal_note
from msched.studies.differences import Difference, objective_of
from msched.studies.sweep_points import SweepPoint

TOO_SMALL = "too small to tell"
UNCERTAIN = "The plans are not both proven optimal, so a change this small may come from the search."


class Scale(NamedTuple):
    """What two plans are compared by. Less is better."""

    measure: Callable[[Result], float]
    text: Callable[[float], str]


def scale_for(other: Result, current: Result) -> Scale:
    """The current objective; under other shifts, the nearest thing to it on the clock."""
    name = current.scenario.objective_kind.name
    if have_other_hours(other, current):
        if name == "late-jobs":
            return Scale(lambda plan: len(late_jobs(plan)), lambda count: counted(int(count), "late order"))
        if name == "lateness":
            return Scale(_seconds_late, lambda seconds: f"{_elapsed(seconds)} of lateness by the clock")
        return Scale(_finish_in_seconds, lambda seconds: f"{_elapsed(seconds)} in the finish")
    text = partial(objective_text, current.scenario)
    if other.scenario.objective_kind.name == name:
        return Scale(objective_of, text)
    return Scale(lambda plan: plan.scenario.with_objective(name).evaluate(plan.blocks), text)


def _seconds_late(plan: Result) -> float:
    return late_on_the_clock(plan).total_seconds()


def _finish_in_seconds(plan: Result) -> float:
    return ((finish_at(plan) or datetime.min) - datetime.min).total_seconds()


def _elapsed(seconds: float) -> str:
    return elapsed_text(timedelta(seconds=seconds))


def seeds_clause(spread: float, scale: Scale) -> str:
    if not spread:
        return "repeated searches all end alike"
    return f"repeated searches differ by {scale.text(spread)}"


def trust_sentence(difference: Difference, scale: Scale) -> str:
    """To follow a sentence that tells the difference. Empty where bounds settle it."""
    if difference.spread is None:
        return UNCERTAIN if difference.standing == "unmeasured" else ""
    clause = seeds_clause(difference.spread, scale)
    if difference.standing == "too small":
        return f"That is {TOO_SMALL}: {clause}."
    return f"That is more than chance: {clause}."


def sweep_sentence(points: Sequence[SweepPoint], is_settled: bool) -> str:
    """What to know before comparing the points. It may be empty."""
    plans = [plan for point in points if (plan := point.result())]
    return f"{_sweep_doubt(points, plans, is_settled)} {reversal_note(pairwise(plans))}".strip()


def _sweep_doubt(points: Sequence[SweepPoint], plans: Sequence[Result], is_settled: bool) -> str:
    """Empty if all plans are proven."""
    if len(plans) < 2 or all(plan.status == "optimal" for plan in plans):
        return ""
    if not is_settled:
        return "These differences are not checked yet, and may come from the search."
    spreads = [point.spread for point in points if point.spread is not None]
    if not spreads:
        return "Each plan was tried as a start for its neighbours, and bounds confirm every difference that is left."
    clause = seeds_clause(max(spreads), scale_for(plans[0], plans[0]))
    if not (close := sum(point.too_small_to_tell for point in points)):
        return f"Every difference between neighbouring points is more than chance: {clause}."
    which = "the point" if close == 1 else f"the {rounded(close)} points"
    return f"At {which} in a large diamond, the change from the point before is {TOO_SMALL}: {clause}."
