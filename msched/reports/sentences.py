"""The sentences that answer a planner: how good the plan is, how sure that is, and what is late."""

from collections.abc import Sequence
from dataclasses import replace

from msched.catalog.methods import BEST, LISTED, ON_TIME
from msched.model.objective import MAKESPAN
from msched.model.result import Result
from msched.model.text import counted, percent
from msched.model.ties import is_lower
from msched.reports.due_date_trade import has_least_lateness, trade
from msched.reports.labels import counts_orders, long_span_text, method_label, objective_text
from msched.reports.order_answer import (
    TELLING_GAP,
    finish_text,
    on_time_sentence,
    order_answer,
    overdue_sentence,
)
from msched.reports.plan_totals import best_bound, late_jobs, lateness
from msched.studies.comparing import leader
from msched.studies.variants import Variant

_LARGEST_PLAIN_SUM = 500
CALENDAR_NOTE = (
    "Work pauses between shifts and on closed days. Objectives and durations count working time only."
)


def proof(result: Result) -> str:
    if result.status == "optimal":
        return "proven optimal"
    if counts_orders(result.scenario) and (result.gap or 0) > TELLING_GAP:
        return ""
    return "" if not result.lower_bound else f"at most {percent(result.gap or 0)} from optimal"


def answer(results: Sequence[Result], searching: bool = False) -> str:
    return " ".join(answer_parts(results, searching))


def answer_parts(results: Sequence[Result], searching: bool = False) -> list[str]:
    """What matters most comes first: late orders, if the best plan has any."""
    best = leader(results)
    if counts_orders(best.scenario):
        return [order_answer(results, searching)]
    objective = objective_answer(results, searching)
    if late := trade(results):
        return [f"So far: {late}" if searching else late, objective]
    is_punctual = best.scenario.has_due_dates and not late_jobs(best)
    return [f"{objective} No order is late." if is_punctual else objective]


def _objective_phrase(result: Result) -> str:
    problem = result.scenario
    kind, clock = problem.objective_kind, problem.clock()
    phrase = f"{objective_text(problem, result.objective)} {kind.phrase}"
    if kind.is_sum_of_ends and result.objective >= _LARGEST_PLAIN_SUM:
        return f"{phrase} ({long_span_text(result.objective / len(problem.jobs), problem.unit)} an order)"
    return f"{phrase} ({finish_text(result)})" if clock and kind == MAKESPAN else phrase


def objective_answer(results: Sequence[Result], searching: bool) -> str:
    """The best plan, how sure that is, and what it saves on the manager's own order."""
    best = leader(results)
    problem, parts = best.scenario, [_objective_phrase(best)]
    if best.method != BEST and best.status != "optimal" and any(result.method == BEST for result in results):
        parts[0] += f" (from '{method_label(problem, best.method)}')"
    bound = best_bound(results, best)
    parts.append(proof(replace(best, lower_bound=bound)) or ("" if searching else "not proven"))
    if listed := next((result for result in results if result.method == LISTED), None):
        if is_lower(best.objective, listed.objective):
            parts.append(f"{percent(1 - best.objective / listed.objective)} less than your order")
        elif not searching:
            parts.append("the same as your order")
    opening = method_label(problem, BEST) + (" so far" if searching else "")
    return f"{opening}: {', '.join(filter(None, parts))}."


def caveats(variant: Variant) -> list[str]:
    """What must stand beside any answer for this scenario, since the plan itself does not show it."""
    if not variant.jobs_left_out:
        return []
    listed = len(variant.base.jobs)
    planned = listed - variant.jobs_left_out
    if planned == 1:
        return [f"Only the first of the {listed:,} jobs is planned."]
    return [f"Only the first {planned:,} of the {listed:,} jobs are planned."]


def lateness_answer(result: Result) -> str:
    dated, late = len(lateness(result)), len(late_jobs(result))
    if not dated:
        return "The list has no due dates, so no job can be called late. Add a column 'Due' to see which are."
    objective = result.scenario.objective_kind
    count = (
        f"{late:,} of {counted(dated, 'job')} with a due date will be late."
        if late
        else "No job will be late."
    )
    if counts_orders(result.scenario):
        count = on_time_sentence(result)
    count = f"{count} {overdue_sentence(result)}".rstrip()
    if result.method == ON_TIME:
        proven = late and has_least_lateness(result)
        return f"{count} No plan has less lateness." if proven else count
    if objective.counts_lateness and objective.counts_earliness:
        return f"{count} The plan weighs lateness against earliness."
    if objective.counts_lateness:
        return count
    return f"{count} This plan was made without regard to due dates."
