"""Names for methods, objectives, settings and moments, in the words of the shop floor."""

from datetime import datetime

from msched.catalog.methods import BEST, LISTED
from msched.catalog.parameters import Parameter
from msched.model.clock import Clock
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import rounded
from msched.problems import family_named


def method_label(problem: Problem, method: str, with_name: bool = False) -> str:
    label = next((m.label for m in family_named(problem.problem).methods if m.name == method), method)
    return f"{label} ({method})" if with_name and method not in (BEST, LISTED, label) else label


def plan_heading(result: Result, name: str = "") -> str:
    problem = result.scenario
    return (
        f"{name or method_label(problem, result.method)}: {rounded(result.objective, problem.objective_unit)}"
    )


def objective_title(problem: Problem) -> str:
    title, unit = problem.objective_kind.label, problem.objective_unit
    return f"{title} ({unit})" if unit else title


def figure_labels(problem: Problem) -> dict[str, tuple[str, str | None]]:
    """The label and unit of each key figure. The finish time is left out where it is the objective."""
    family = family_named(problem.problem)
    objective = problem.objective_kind.label
    labels: dict[str, tuple[str, str | None]] = {
        "objective": (objective, problem.objective_unit),
        "finish": ("Finish time", problem.unit),
        "stops": ("Stops", None),
        "idle": ("Idle time", problem.unit),
        "late": ("Late jobs", None),
    }
    if not family.has_stops:
        del labels["stops"]
    return {key: label for key, label in labels.items() if key == "objective" or label[0] != objective}


def date_text(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def moment_text(working_time: float, clock: Clock | None, unit: str | None) -> str:
    if clock and clock.reaches(working_time):
        return date_text(clock.end_at(working_time))
    return rounded(working_time, unit)


def parameter_unit(parameter: Parameter, unit: str | None) -> str | None:
    return {"time": unit, "percent": "%"}.get(parameter.kind)


def parameter_name(parameter: Parameter, problem: Problem) -> str:
    machine = "" if parameter.machine is None else f" on {problem.machine_names[parameter.machine]}"
    return parameter.label + machine


def parameter_title(parameter: Parameter, problem: Problem) -> str:
    return ", ".join(
        filter(None, [parameter_name(parameter, problem), parameter_unit(parameter, problem.unit)])
    )
