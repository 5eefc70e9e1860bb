"""A plan as a workspace holds it, and when another one is better."""

from dataclasses import dataclass, replace

from msched.catalog.methods import BEST, ON_TIME
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.ties import is_lower
from msched.reports.plan_totals import late_jobs, weighted_lateness
from msched.reports.present import now_of
from msched.studies.own_queues import PUNCTUAL_ORDER

SAVED, OWN = "saved", "own-order"
"""What can be followed beside a method: the scenario's own plan, and the visitor's own order."""
TITLES = {SAVED: "Saved plan", OWN: "My own order"}


@dataclass(frozen=True)
class Plan:
    result: Result
    title: str = ""
    """What a plan is called that the page's methods did not make, such as a baseline."""


def title_of(which: str | None, problem: Problem | None) -> str:
    """Empty for a method."""
    return "Adopted plan" if which == SAVED and problem and now_of(problem) else TITLES.get(which or "", "")


def bare(result: Result, scenario: Problem | None = None) -> Result:
    """As it comes back from a file, which cannot vouch for a proof."""
    return replace(
        result,
        scenario=scenario or result.scenario,
        status="feasible",
        lower_bound=None,
        seconds=round(result.seconds, 3),
        timed_out=False,
        details={},
    )


def is_about(result: Result, problem: Problem | None) -> bool:
    """A scenario from a file lacks the dates that have no calendar."""
    own = result.scenario
    if problem is None or own is problem or own == problem:
        return problem is not None
    has_unused_dates = not problem.calendar and any(job.due_at for job in (*own.jobs, *problem.jobs))
    return has_unused_dates and own.to_dict() == problem.to_dict()


def is_better(new: Result, plan: Plan) -> bool:
    """Where the aim is not about due dates, only a plan of `best` gives way to one that is less punctual."""
    old, aim = plan.result, plan.result.scenario.objective_kind
    is_cheaper = is_lower(new.objective, old.objective)
    is_for_the_aim = (aim.counts_lateness and not aim.counts_earliness) or not old.scenario.has_due_dates
    is_punctual = old.method in (ON_TIME, PUNCTUAL_ORDER)
    if is_for_the_aim or (old.method == BEST and not plan.title) or not (is_cheaper or is_punctual):
        return is_cheaper
    if len(late_jobs(new)) > len(late_jobs(old)):
        return False
    before, after = weighted_lateness(old), weighted_lateness(new)
    return (is_punctual and is_lower(after, before)) or (is_cheaper and not is_lower(before, after))
