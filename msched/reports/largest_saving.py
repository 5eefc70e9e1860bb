"""What matters most, in a sentence: a step in a setting, and an extra shift."""

from datetime import datetime, timedelta

from msched.model.result import Result
from msched.model.text import percent
from msched.reports.baseline_changes import UNCERTAIN, is_certain
from msched.reports.labels import step_text
from msched.reports.on_the_clock import change_on_the_clock, elapsed_text, finish_at, late_on_the_clock
from msched.reports.order_answer import finish_text
from msched.reports.plan_totals import late_jobs
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.sensitivity import Sensitivity


def largest_saving(study: Sensitivity) -> str:
    """The largest saving, from the shop's own rules if any of them saves something."""
    moves = [(e, side, point) for e in study.effects for side, point in enumerate((e.down, e.up))]
    savings = [move for move in moves if (study.change(move[2]) or 0) < 0]
    rules = [move for move in savings if move[0].parameter.is_lever]
    if not savings:
        return "No single step improves the plan."
    effect, side, point = min(rules or savings, key=lambda move: study.change(move[2]) or 0)
    parameter, problem, result = effect.parameter, study.current.scenario, point.result()
    move = f"{parameter.moves[side]} {parameter.machine_phrase}".rstrip()
    amount = step_text(parameter, effect.step, problem.unit)
    sentence = f"{move} by {amount} saves {percent(study.change(point) or 0)}."
    return sentence if result and is_certain(study.current, result) else f"{sentence} {UNCERTAIN}"


def shift_sentence(study: ExtraShifts) -> str:
    """For the shift that helps most: with due dates first, and then with the finish."""
    plans = [(effect.shift, effect.plan) for effect in study.effects if effect.plan]
    helpful = [(shift, plan) for shift, plan in plans if _standing(plan) < _standing(study.current)]
    if not helpful:
        return "An extra shift would not help."
    shift, plan = min(helpful, key=lambda entry: _standing(entry[1]))
    sentence = f"An extra shift helps ({shift.text}). {change_on_the_clock(study.current, plan)}"
    (late_before, wait_before, end_before), (late, wait, end) = _standing(study.current), _standing(plan)
    if (late, end) == (late_before, end_before):
        return f"{sentence} The lateness is {elapsed_text(wait_before - wait)} less in all, by the clock."
    return sentence


def _standing(plan: Result) -> tuple[int, timedelta, datetime | None]:
    return len(late_jobs(plan)), late_on_the_clock(plan), finish_at(plan)


def shift_rows(study: ExtraShifts) -> list[dict[str, str]]:
    plans = {"None": study.current} | {
        effect.shift.text: effect.plan for effect in study.effects if effect.plan
    }
    return [
        {"Extra shift": name, "Last job ends": finish_text(plan)}
        | ({"Late jobs": f"{len(late_jobs(plan)):,}"} if plan.scenario.has_due_dates else {})
        for name, plan in plans.items()
    ]
