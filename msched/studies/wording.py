"""Results in the words of the shop floor, for the page, the terminal and the reports."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from msched.catalog.family import BEST, LISTED
from msched.catalog.parameters import Parameter
from msched.catalog.shared_parameters import total_time
from msched.model.clock import Clock
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import counted, percent, rounded
from msched.problems import family_named
from msched.studies.comparing import Outcome, leader
from msched.studies.figures import late_jobs, lateness

CALENDAR_NOTE = (
    "Work pauses between shifts and on closed days. Objectives and durations count working time only."
)


def method_label(problem: Problem, method: str, with_name: bool = False) -> str:
    label = next((m.label for m in family_named(problem.problem).methods if m.name == method), method)
    return f"{label} ({method})" if with_name and method not in (BEST, LISTED, label) else label


def plan_heading(result: Result, name: str = "") -> str:
    problem = result.scenario
    return f"{name or method_label(problem, result.method)}: {rounded(result.objective, objective_unit(problem))}"


def objective_unit(problem: Problem) -> str | None:
    return problem.unit if family_named(problem.problem).objective_is_time else None


def objective_title(problem: Problem) -> str:
    title, unit = family_named(problem.problem).description.objective, objective_unit(problem)
    return f"{title} ({unit})" if unit else title


def figure_labels(problem: Problem) -> dict[str, tuple[str, str | None]]:
    """The label and unit of each key figure. The finish time is left out where it is the objective."""
    family = family_named(problem.problem)
    objective = family.description.objective
    labels: dict[str, tuple[str, str | None]] = {
        "objective": (objective, objective_unit(problem)),
        "finish": ("Finish time", problem.unit),
        "stops": ("Stops", None),
        "idle": ("Idle time", problem.unit),
        "late": ("Late jobs", None),
    }
    if not family.has_stops:
        del labels["stops"]
    return {key: label for key, label in labels.items() if key == "objective" or label[0] != objective}


def proof(result: Result) -> str:
    if result.status == "optimal":
        return "proven optimal"
    return "" if not result.lower_bound else f"at most {percent(result.gap or 0)} from optimal"


def answer(results: Sequence[Result], searching: bool = False) -> str:
    """One sentence: the best plan, how sure that is, and what it saves on the manager's own order."""
    best = leader(results)
    problem = best.scenario
    phrase = family_named(problem.problem).description.objective_phrase
    parts = [f"{rounded(best.objective, objective_unit(problem))} {phrase}"]
    if best.method != BEST and best.status != "optimal" and any(result.method == BEST for result in results):
        parts[0] += f" (from '{method_label(problem, best.method)}')"
    # Any method's bound holds for every plan.
    bound = min(max(result.lower_bound or 0 for result in results), best.objective)
    parts.append(proof(replace(best, lower_bound=bound)) or ("" if searching else "not proven"))
    if listed := next((result for result in results if result.method == LISTED), None):
        saving = 1 - best.objective / listed.objective if listed.objective else 0
        if saving > 1e-12:
            parts.append(f"{percent(saving)} less than your order")
        elif not searching:
            parts.append("the same as your order")
    opening = "Best plan so far" if searching else "Best plan"
    return f"{opening}: {', '.join(filter(None, parts))}."


def lateness_answer(result: Result) -> str:
    dated, late = len(lateness(result)), len(late_jobs(result))
    if not dated:
        return "The list has no due dates, so no job can be called late. Add a column 'Due' to see which are."
    count = (
        f"{late:,} of {counted(dated, 'job')} with a due date will be late."
        if late
        else "No job will be late."
    )
    if family_named(result.problem).optimises_lateness:
        return f"{count} The plan weighs lateness against earliness."
    return f"{count} Lateness is reported here but was not optimised."


def comparison_rows(
    problem: Problem, outcomes: Sequence[Outcome], with_names: bool = True
) -> list[dict[str, str]]:
    least = min((outcome.result.objective for outcome in outcomes if outcome.result), default=0)
    rows = []
    for outcome in outcomes:
        cells = ["", "", outcome.reason or "", ""]
        if result := outcome.result:
            remarks = [proof(result), "stopped at the time limit" if result.timed_out else ""]
            cells = [
                rounded(result.objective),
                _gap_text(result.objective, least),
                ", ".join(filter(None, remarks)).capitalize() or "No proof",
                f"{result.seconds:.2f}\xa0s" if result.seconds >= 0.01 else "<0.01\xa0s",
            ]
        titles = ("Method", objective_title(problem), "Gap to best", "Proof", "Run time")
        rows.append(
            dict(zip(titles, [method_label(problem, outcome.method, with_names), *cells], strict=True))
        )
    return rows


def _gap_text(objective: float, least: float) -> str:
    if objective <= least * (1 + 1e-12):
        return "none"
    return f"+{percent(objective / least - 1)}" if least else f"+{rounded(objective)}"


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


def settings_of(problem: Problem) -> dict[str, str]:
    """The scenario's rules by label. Settings relative to a list are already part of it."""
    data = problem.to_dict()
    settings = {"Jobs": f"{len(problem.jobs):,}", "Total job time": rounded(total_time(data), problem.unit)}
    parameters = family_named(problem.problem).parameters(data)
    unmaintained = {p.machine for p in parameters if p.kind == "flag" and not p.value}
    for p in parameters:
        title = parameter_title(p, problem)
        if p.kind == "intervals":
            for number, name in enumerate(problem.machine_names, 1):
                spans = [
                    f"{rounded(start)}–{rounded(end)}" for owner, start, end in p.value if owner == number
                ]
                settings[f"{title} on {name}"] = (
                    ", ".join([*spans[:50], "…"] if spans[50:] else spans) or "none"
                )
        elif not p.numeric:
            settings[title] = dict(p.choices).get(p.value, "yes" if p.value else "no")
        elif p.value is None and p.without:
            settings[title] = "no limit"
        elif (
            (p.shop_rule or p.is_moment)
            and p.value is not None
            and (p.machine is None or p.machine not in unmaintained)
        ):
            settings[title] = rounded(p.value)
    if calendar := problem.calendar:
        settings["Calendar start"] = f"{calendar.start:%Y-%m-%d %H:%M}"
        settings["Shifts"] = (
            "; ".join(f"{' '.join(s.days)} {s.begins}–{s.ends}" for s in calendar.shifts) or "always"
        )
        settings["Closed days"] = ", ".join(map(str, sorted(calendar.closed))) or "none"
    return settings
