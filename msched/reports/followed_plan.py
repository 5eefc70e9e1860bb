"""The answer for the plan that a planner follows, which need not be the best one known."""

from collections.abc import Sequence

from msched.catalog.methods import ON_TIME
from msched.model.result import Result
from msched.model.text import counted, percent
from msched.model.ties import is_lower, is_tie
from msched.problems import family_named
from msched.reports import sentences
from msched.reports.due_date_trade import trade
from msched.reports.labels import counts_orders, method_label, objective_text
from msched.reports.order_answer import late_in_all, on_time_count, on_time_sentence, overdue_sentence
from msched.reports.plan_totals import late_jobs
from msched.reports.present import now_of, now_text
from msched.studies.comparing import leader


def followed_parts(plan: Result, results: Sequence[Result], searching: bool, is_chosen: bool) -> list[str]:
    """The first is the headline, and is always about the plan. `results` hold it, and the other methods' plans.

    `is_chosen` says that the planner asked for this method. Otherwise it stands for the best plan, and a better
    one that has come up since is left to the offer.
    """
    problem, so_far = plan.scenario, "So far: " if searching else ""
    is_a_methods = any(method.name == plan.method for method in family_named(problem.problem).methods)
    if now_of(problem):
        return [f"{so_far}{on_time_sentence(plan)} Replanned from {now_text(problem)}."]
    no_better = [plan, *(r for r in results if r is not plan and not is_lower(r.objective, plan.objective))]
    if is_a_methods and plan.method != ON_TIME and not is_chosen and leader(no_better) is plan:
        return sentences.answer_parts(no_better, searching)
    name = method_label(problem, plan.method)
    if counts_orders(problem):
        opening = f"{name}: " if is_a_methods or results[1:] else so_far
        return [" ".join(filter(None, [opening + on_time_sentence(plan), overdue_sentence(plan)]))]
    others = [result for result in results if is_a_methods or result is not plan]
    further = [trade(others) if plan.method == ON_TIME else "", *_best_plan(plan, others, searching)]
    proven = ", proven optimal" if plan.status == "optimal" else ""
    return [f"{so_far}{_own_answer(plan, name)}{proven}.", *filter(None, further)]


def _own_answer(plan: Result, name: str) -> str:
    problem, late = plan.scenario, len(late_jobs(plan))
    figure = f"{objective_text(problem, plan.objective)} {problem.objective_kind.phrase}"
    if not problem.has_due_dates:
        return f"{name}: {figure}"
    return f"{name}: {counted(late, 'order') if late else 'no order'} late, {figure}"


def _best_plan(plan: Result, others: Sequence[Result], searching: bool) -> list[str]:
    if not others or not is_lower(leader(others).objective, plan.objective):
        return []
    return [sentences.objective_answer(others, searching)]


def gain_phrase(before: Result, after: Result) -> str:
    """Follows a verb such as "takes"."""
    problem, parts = after.scenario, []
    if not is_tie(before.objective, after.objective):
        old, new = (objective_text(problem, plan.objective) for plan in (before, after))
        is_less = is_lower(after.objective, before.objective)
        share = f" ({percent(1 - after.objective / before.objective)} less)" if is_less else ""
        parts.append(f"the {problem.objective_kind.label.lower()} from {old} to {new}{share}")
    if on_time_count(after) != on_time_count(before):
        parts.append(f"the orders on time from {on_time_count(before):,} to {on_time_count(after):,}")
    elif not is_lower(after.objective, before.objective):
        parts.append(f"the lateness from {late_in_all(before)} to {late_in_all(after)}")
    return ", and ".join(parts)


def offer_sentence(plan: Result, better: Result) -> str:
    moved = {block.job for block in set(plan.blocks) ^ set(better.blocks) if block.job is not None}
    return (
        f"A better plan was found. It takes {gain_phrase(plan, better)}. "
        f"It changes the times of {len(moved):,} of {counted(len(plan.scenario.jobs), 'order')}."
    )
