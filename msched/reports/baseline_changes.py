"""Two plans side by side: what was changed, and what came of it."""

from dataclasses import replace
from datetime import timedelta
from functools import partial

from msched.model.problem import Data, Problem
from msched.model.result import Result
from msched.model.text import date_text, percent, tidy
from msched.model.ties import is_tie
from msched.reports.labels import figure_labels, long_span_text, objective_text, plan_heading
from msched.reports.list_changes import is_another_list, list_changes
from msched.reports.on_the_clock import (
    change_on_the_clock,
    elapsed_text,
    finish_at,
    have_other_hours,
    late_on_the_clock,
)
from msched.reports.plan_totals import key_figures
from msched.reports.present import now_of
from msched.reports.settings_table import settings_of
from msched.reports.sureness_of_change import TOO_SMALL, UNCERTAIN, scale_for, seeds_clause, trust_sentence
from msched.reports.weight_reversal import reversal_note
from msched.studies.differences import Difference, is_certain

_RESCORED = "The baseline was planned for another objective, so its plan is scored here by the current one."
_ANOTHER_LIST = "The baseline is a plan for another list of jobs, so this does not show which plan is better."


def rescored(baseline: Result, current: Result) -> Result:
    """The baseline's plan under the current objective. Its proof was for another, and is dropped."""
    if not _objectives_differ(baseline, current):
        return baseline
    scenario = baseline.scenario.with_objective(current.scenario.objective_kind.name)
    objective = tidy(scenario.evaluate(baseline.blocks))
    return replace(baseline, scenario=scenario, objective=objective, status="feasible", lower_bound=None)


def _objectives_differ(baseline: Result, current: Result) -> bool:
    return baseline.scenario.objective_kind.name != current.scenario.objective_kind.name


def verdict(baseline: Result, current: Result, trust: str | None = None) -> str:
    """The dates and the late orders first. The objective counts working time, so it speaks only for equal hours.

    `trust` says how sure the difference is. Without it, the plans' own bounds do.
    """
    dates = change_on_the_clock(baseline, current)
    if have_other_hours(baseline, current):
        sentences = [dates, trust]
    elif baseline.scenario.unit != current.scenario.unit:
        sentences = [dates, "The baseline's times are in another unit, so they do not compare."]
    else:
        difference = _difference(rescored(baseline, current).objective, current)
        if _objectives_differ(baseline, current):
            sentences = [dates, difference, trust, _RESCORED]
        elif trust is None and not (
            is_tie(baseline.objective, current.objective) or is_certain(baseline, current)
        ):
            sentences = [dates, difference, UNCERTAIN]
        else:
            sentences = [dates, difference, trust]
    if is_another_list(baseline.scenario, current.scenario):
        sentences.append(_ANOTHER_LIST)
    return " ".join(filter(None, [*sentences, reversal_note([(baseline, current)])]))


def settled_verdict(baseline: Result, current: Result, difference: Difference) -> tuple[str, str]:
    """For plans that were tried as starts for each other: the answer, and what it leaves out."""
    scale = scale_for(baseline, current)
    if difference.standing != "too small":
        return verdict(baseline, current, trust_sentence(difference, scale)), ""
    amount = scale.text(abs(scale.measure(current) - scale.measure(baseline)))
    return (
        f"The difference is {TOO_SMALL}: it is {amount}, and {seeds_clause(difference.spread or 0, scale)}.",
        f"As these two plans happen to be: {verdict(baseline, current, '')}",
    )


def _difference(before: float, current: Result) -> str:
    change, name = current.objective - before, current.scenario.objective_kind.label
    if is_tie(current.objective, before):
        return f"{name} is the same as in the baseline."
    share = f" ({percent(change / before)})" if before else ""
    amount = objective_text(current.scenario, abs(change))
    return f"{name} is {amount}{share} {'higher' if change > 0 else 'lower'} than in the baseline."


def changed_settings(baseline: Result, current: Result) -> list[dict[str, str]]:
    """Empty only if both were planned for the same jobs under the same rules."""
    old, new = baseline.scenario, current.scenario
    before, after = settings_of(old), settings_of(new)
    changes = [
        (label, before.get(label, "–"), after.get(label, "–"))
        for label in before | after
        if before.get(label) != after.get(label)
    ]
    changes += list_changes(old, new)
    if not changes and _rules(old) != _rules(new):
        changes.append(("Details of the machines or rules", "–", "changed"))
    return [{"Setting": label, "Baseline": was, "Now": is_now} for label, was, is_now in changes]


def _rules(problem: Problem) -> Data:
    return problem.with_fields(jobs=(), plan=None).to_dict()


def changed_figures(baseline: Result, current: Result) -> list[dict[str, str]]:
    before, after = key_figures(rescored(baseline, current)), key_figures(current)
    rows = _dated_figures(baseline, current)
    has_dates = bool(rows)
    for key, (label, unit) in figure_labels(current.scenario).items():
        if key not in before or key not in after or (key == "finish" and has_dates):
            continue
        if key in ("stops", "idle") and now_of(baseline.scenario) != now_of(current.scenario):
            continue  # Each counts from its own moment of planning.
        if unit and baseline.scenario.unit != current.scenario.unit:
            continue
        text = (
            partial(objective_text, current.scenario)
            if key == "objective"
            else partial(long_span_text, unit=unit)
        )
        change = after[key] - before[key]
        signed = (
            "none" if is_tie(after[key], before[key]) else f"{'+' if change > 0 else '−'}{text(abs(change))}"
        )
        in_working_time = ", in working time" if unit and have_other_hours(baseline, current) else ""
        rows.append(_row(label + in_working_time, text(before[key]), text(after[key]), signed))
    return rows


def _dated_figures(baseline: Result, current: Result) -> list[dict[str, str]]:
    old, new = finish_at(baseline), finish_at(current)
    if old is None or new is None:
        return []
    rows = [_row("Last job ends", date_text(old), date_text(new), _elapsed_change(new - old))]
    before, after = late_on_the_clock(baseline), late_on_the_clock(current)
    if before or after:
        texts = elapsed_text(before), elapsed_text(after), _elapsed_change(after - before)
        rows.append(_row("Late in all, by the clock", *texts))
    return rows


def _elapsed_change(span: timedelta) -> str:
    return f"{'+' if span > timedelta() else '−'}{elapsed_text(span)}" if span else "none"


def _row(figure: str, before: str, after: str, change: str) -> dict[str, str]:
    return {"Figure": figure, "Baseline": before, "Now": after, "Change": change}


def headed_plans(name: str, baseline: Result, current: Result) -> list[tuple[str, Result]]:
    scored = rescored(baseline, current)
    return [(plan_heading(scored, name), scored), (plan_heading(current, "Now"), current)]
