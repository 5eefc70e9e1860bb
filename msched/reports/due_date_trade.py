"""What it costs to keep the due dates, where the problem's own objective is not about them."""

from collections.abc import Sequence

from msched.catalog.methods import ON_TIME
from msched.model.result import Result
from msched.model.text import counted, percent, rounded
from msched.model.ties import is_lower, is_tie
from msched.reports.order_answer import late_in_all
from msched.reports.plan_totals import late_jobs, overdue_jobs, weighted_lateness
from msched.studies.comparing import leader


def _on_time_plan(results: Sequence[Result]) -> Result | None:
    return next((result for result in results if result.method == ON_TIME), None)


def recommended(results: Sequence[Result]) -> Result:
    """The on-time plan if it has fewer late orders, or less lateness at no cost. Otherwise the best one."""
    best, on_time = leader(results), _on_time_plan(results)
    if on_time is None:
        return best
    is_free = is_tie(on_time.objective, best.objective) and punctual_alternative(results) is not None
    return on_time if is_free or len(late_jobs(on_time)) < len(late_jobs(best)) else best


def punctual_alternative(results: Sequence[Result]) -> Result | None:
    """The on-time plan, if it has less lateness than the best one."""
    best, on_time = leader(results), _on_time_plan(results)
    return on_time if on_time and is_lower(weighted_lateness(on_time), weighted_lateness(best)) else None


def trade(results: Sequence[Result]) -> str:
    """Empty if the best plan makes no order late, or if lateness is all that it is judged by."""
    best = leader(results)
    kind, late = best.scenario.objective_kind, late_jobs(best)
    if not late or (kind.counts_lateness and not kind.counts_earliness):
        return ""
    plan = "best" if kind.counts_lateness else "shortest"
    overdue = len(overdue_jobs(best))
    already = f" ({overdue:,} already overdue)" if overdue else ""
    opening = f"The {plan} plan makes {counted(len(late), 'order')} late{already}."
    return f"{opening} {_way_out(results, best)}".rstrip()


def _way_out(results: Sequence[Result], best: Result) -> str:
    if other := punctual_alternative(results):
        still_late = len(late_jobs(other))
        if not still_late:
            return f"Keeping every due date costs {_price(other, best)}."
        return (
            f"The on-time plan has {still_late:,} late, by {late_in_all(other)} in all instead of "
            f"{late_in_all(best)}, and costs {_price(other, best)}."
        )
    if (on_time := _on_time_plan(results)) is None:
        return ""
    weighted = " by weight" if best.scenario.objective_kind.counts_lateness else ""
    if has_least_lateness(on_time):
        return f"No plan has less lateness{weighted}."
    return f"No plan with less lateness{weighted} was found."


def has_least_lateness(result: Result) -> bool:
    """Whether that is proven."""
    details = result.details
    return "lateness" in details and not is_lower(details["lateness_bound"], details["lateness"])


def _price(on_time: Result, best: Result) -> str:
    if is_tie(on_time.objective, best.objective):
        return "nothing more"
    if not best.objective:
        return f"{rounded(on_time.objective)} more"
    return f"{percent(on_time.objective / best.objective - 1)} more"
