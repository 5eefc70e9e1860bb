"""A scenario's rules as a table."""

from msched.model.problem import Problem
from msched.model.text import rounded
from msched.problems import family_named
from msched.reports.labels import parameter_title


def settings_of(problem: Problem) -> dict[str, str]:
    """The scenario's rules by label. Settings relative to a list are already part of it."""
    total = rounded(problem.orders().least_work, problem.unit)  # A step runs on one of its machines.
    settings = {"Jobs": f"{len(problem.jobs):,}", "Total job time": total}
    settings |= (family_named(problem.problem).rules_in_words or _parameters_of)(problem)
    if calendar := problem.calendar:
        settings["Calendar start"] = f"{calendar.start:%Y-%m-%d %H:%M}"
        settings["Shifts"] = (
            "; ".join(f"{' '.join(s.days)} {s.begins}–{s.ends}" for s in calendar.shifts) or "always"
        )
        settings["Closed days"] = ", ".join(map(str, sorted(calendar.closed))) or "none"
    return settings


def _span_text(start: float | str, end: float | str) -> str:
    if isinstance(start, str) or isinstance(end, str):
        return f"{start} to {end}".replace("T", " ")
    return f"{rounded(start)}–{rounded(end)}"


def _parameters_of(problem: Problem) -> dict[str, str]:
    settings = {}
    parameters = family_named(problem.problem).parameters(problem)
    unmaintained = {p.machine for p in parameters if p.kind == "flag" and not p.value}
    for p in parameters:
        title = parameter_title(p, problem)
        if p.kind == "intervals":
            for number, name in enumerate(problem.machine_names, 1):
                spans = [_span_text(start, end) for owner, start, end in p.value if owner == number]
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
    return settings
