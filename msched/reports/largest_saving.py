"""What matters most, in one sentence."""

from msched.model.text import percent, rounded
from msched.reports.baseline_changes import UNCERTAIN, is_certain
from msched.reports.labels import parameter_unit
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
    amount = rounded(effect.step, parameter_unit(parameter, problem.unit))
    sentence = f"{move} by {amount} saves {percent(study.change(point) or 0)}."
    return sentence if result and is_certain(study.current, result) else f"{sentence} {UNCERTAIN}"
