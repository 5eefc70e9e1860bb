"""What matters most, in a sentence: a step in a setting, and an extra shift."""

from datetime import datetime, timedelta
from typing import NamedTuple

from msched.model.result import Result
from msched.model.shifts import Shift
from msched.model.text import listing, percent
from msched.reports.labels import step_text, with_machine
from msched.reports.on_the_clock import change_on_the_clock, elapsed_text, finish_at, late_on_the_clock
from msched.reports.order_answer import finish_text
from msched.reports.plan_totals import late_jobs
from msched.reports.sureness_of_change import TOO_SMALL, scale_for, seeds_clause, trust_sentence
from msched.reports.weight_reversal import reversal_note
from msched.studies.differences import Difference, difference_of
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.sensitivity import Effect, Sensitivity


class _Saving(NamedTuple):
    change: float
    effect: Effect
    sign: int
    difference: Difference


def _savings(study: Sensitivity) -> list[_Saving]:
    return [
        _Saving(change, effect, sign, study.difference(effect, sign) or difference_of(study.current, plan))
        for effect in study.effects
        for sign, point in ((-1, effect.down), (1, effect.up))
        if (plan := point.result()) and (change := study.change(point) or 0) < 0
    ]


def largest_saving(study: Sensitivity) -> str:
    plans = (point.result() for effect in study.effects for point in (effect.down, effect.up))
    note = reversal_note((study.current, plan) for plan in plans if plan)
    return f"{_saving_sentence(study)} {note}".rstrip()


def _saving_sentence(study: Sensitivity) -> str:
    """The largest saving that can be told, from the shop's own rules if any of them saves something."""
    if not (savings := _savings(study)):
        return "No single step improves the plan."
    told = [saving for saving in savings if saving.difference.standing != "too small"]
    rules = [saving for saving in told if saving.effect.parameter.is_lever]
    change, effect, sign, difference = min(rules or told or savings, key=lambda saving: saving.change)
    parameter, scale = effect.parameter, scale_for(study.current, study.current)
    if not told:
        return (
            f"What any single step saves is {TOO_SMALL}: at most {scale.text(-change * study.current.objective)}, "
            f"and {seeds_clause(difference.spread or 0, scale)}."
        )
    move = with_machine(parameter.moves[sign > 0], parameter)
    amount = step_text(parameter, effect.step, study.current.scenario.unit)
    return f"{move} by {amount} saves {percent(change)}. {trust_sentence(difference, scale)}".rstrip()


def shift_sentence(study: ExtraShifts) -> str:
    """For the shift that helps most: with due dates first, and then with the finish."""
    plans = [(effect.shift, effect.plan) for effect in study.effects if effect.plan]
    if study.effects and not plans:
        return "No plan was found with an extra shift."
    helpful = [(shift, plan) for shift, plan in plans if _standing(plan) < _standing(study.current)]
    if not helpful:
        return "An extra shift would not help."
    told = [entry for entry in helpful if _shift_difference(study, *entry).standing != "too small"]
    shift, plan = min(told or helpful, key=lambda entry: _standing(entry[1]))
    difference, scale = _shift_difference(study, shift, plan), scale_for(plan, study.current)
    if not told:
        return f"What an extra shift gains is {TOO_SMALL}: {seeds_clause(difference.spread or 0, scale)}."
    own = next(effect.own_shifts for effect in study.effects if effect.shift == shift)
    also = f", also on {listing(list(own), most=4)}" if own else ""
    sentence = f"An extra shift helps ({shift.text}{also}). {change_on_the_clock(study.current, plan)}"
    (late_before, wait_before, end_before), (late, wait, end) = _standing(study.current), _standing(plan)
    if (late, end) == (late_before, end_before):
        sentence += f" The lateness is {elapsed_text(wait_before - wait)} less in all, by the clock."
    return f"{sentence} {trust_sentence(difference, scale)}".rstrip()


def _shift_difference(study: ExtraShifts, shift: Shift, plan: Result) -> Difference:
    """Where no search is settled, as for a rule's plans, there is nothing to add."""
    if study.settling is None:
        return Difference("certain")
    return study.settling.difference(None, shift, scale_for(plan, study.current).measure)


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
