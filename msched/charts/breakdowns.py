"""Charts that take one plan, or a few, apart."""

import textwrap
from collections.abc import Sequence
from typing import Any

from msched.charts import style
from msched.charts.style import Figure, axis_title, label
from msched.model.result import Result
from msched.model.text import counted, rounded
from msched.problems.fixed_periodic.periods import Period
from msched.reports.labels import method_label, objective_title
from msched.reports.plan_totals import Lateness, time_use
from msched.reports.present import now_of

_LABEL_LETTERS = 26
_MOST_NAMED_ROWS = 40


def time_use_chart(results: Sequence[Result]) -> Figure:
    problem = results[0].scenario
    several = len(problem.machine_names) > 1
    rows = [
        (method_label(problem, result.method) + (f": {use.machine}" if several else ""), use)
        for result in results
        for use in time_use(result)
    ]
    parts: list[tuple[str, dict[str, Any], list[float]]] = [
        ("Work", {"color": style.JOB_COLOURS[0]}, [use.work for _, use in rows]),
        ("Set-up", style.SETUP_MARKER, [use.setup for _, use in rows]),
        ("Maintenance", style.STOP_MARKER, [use.maintenance for _, use in rows]),
        ("Downtime", style.DOWNTIME_MARKER, [use.downtime for _, use in rows]),
        (style.OFF_LABEL, style.OFF_MARKER, [use.off for _, use in rows]),
        ("Idle", style.IDLE_MARKER, [use.idle for _, use in rows]),
    ]
    traces = [
        style.trace(
            "bar",
            name=part,
            orientation="h",
            x=times,
            marker=look,
            hovertext=[
                f"{label(name)}<br>{rounded(time, problem.unit)} {part.lower()}"
                for (name, _), time in zip(rows, times, strict=True)
            ],
            hoverinfo="text",
        )
        for part, look, times in parts
        if any(times)
    ]
    names = [_on_two_lines(name) for name, _ in rows]
    return style.figure(
        traces,
        110 + (38 if any("<br>" in text for text in names) else 24) * len(rows),
        barmode="stack",
        xaxis={
            "title": axis_title(f"Time {'from now ' if now_of(problem) else ''}to the finish", problem.unit)
        },
        yaxis=style.named_rows(names) | {"ticktext": names},
    )


def _on_two_lines(name: str) -> str:
    """On one line, a method's two names would leave a phone no room for the bars."""
    first, *rest = textwrap.wrap(name, _LABEL_LETTERS)
    return "<br>".join(style.row_label(line, _LABEL_LETTERS + 4) for line in (first, " ".join(rest)) if line)


def period_chart(periods: Sequence[Period], interval: float, unit: str | None) -> Figure:
    looks = {
        "time": ("Ended by time", style.BLUE, ""),
        "tool life": ("Ended by tool life", style.ORANGE, "/"),
        "end of plan": ("Last period", style.GREY, "."),
    }
    traces = []
    for reason, (name, colour, pattern) in looks.items():
        own = [(number, period) for number, period in enumerate(periods, 1) if period.ended_by == reason]
        traces.append(
            style.trace(
                "bar",
                name=name,
                x=[number for number, _ in own],
                y=[100 * period.load / interval for _, period in own],
                width=0.8,
                marker={"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
                text=[counted(period.jobs, "job") for _, period in own] if len(periods) <= 20 else None,
                textposition="outside",
                hovertext=[
                    f"Period {n}: {rounded(p.load, unit)} in {counted(p.jobs, 'job')}" for n, p in own
                ],
                hoverinfo="text",
            )
        )
    return style.figure(
        [trace for trace in traces if trace["x"]],
        300,
        barmode="overlay",
        showlegend=True,
        fixed_margin={"l": 70, "r": 20, "t": style.LEGEND_PIXELS, "b": 55},
        xaxis={"title": "Period", "dtick": max(1, len(periods) // 10)},
        yaxis={
            "title": "Running time used",
            "ticksuffix": "%",
            "range": [0, 115],
            "tickvals": [0, 25, 50, 75, 100],
        },
    )


def convergence_chart(runs: Sequence[Result], reference: Result | None) -> Figure:
    """Each run's best value by generation, against the optimum or a bound on it."""
    problem = runs[0].scenario
    traces = []
    for index, run in enumerate(runs):
        generations, values = zip(*run.details["convergence"], strict=True)
        line = style.line_style(index + 1)["line"] | {"shape": "hv"}
        traces.append(
            style.trace(
                "scatter",
                name=method_label(problem, run.method),
                x=generations,
                y=values,
                mode="lines",
                line=line,
            )
        )
    last = max(run.details["convergence"][-1][0] for run in runs)
    levels: dict[str, float] = {}
    if reference is not None:
        proven = reference.status == "optimal"
        levels = (
            {"Optimum": reference.objective}
            if proven
            else {"Best plan": reference.objective, "Lower bound": reference.lower_bound or 0}
        )
    for (name, level), colour in zip(levels.items(), (style.BLUE, style.GREY), strict=False):
        traces.append(
            style.trace(
                "scatter",
                name=name,
                x=[0, last],
                y=[level] * 2,
                mode="lines",
                line={"color": colour, "width": 1},
            )
        )
    return style.figure(traces, 320, xaxis={"title": "Generation"}, yaxis={"title": objective_title(problem)})


def deviation_chart(entries: Sequence[Lateness], costs: dict[str, float], unit: str | None) -> Figure:
    """Each job's earliness or lateness, in the order of the plan."""
    ordered = sorted(entries, key=lambda entry: entry.end)
    is_named = len(ordered) <= _MOST_NAMED_ROWS
    traces = []
    for name, sign, colour, pattern in (("Early", -1, style.BLUE, ""), ("Late", 1, style.ORANGE, "/")):
        own = [(row, entry) for row, entry in enumerate(ordered) if (entry.amount > 0) == (sign > 0)]
        traces.append(
            style.trace(
                "bar",
                name=name,
                orientation="h",
                y=[row for row, _ in own],
                x=[entry.amount for _, entry in own],
                width=0.75,
                marker={"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
                text=[f"cost {rounded(costs[entry.job])}" for _, entry in own] if is_named else None,
                textposition="outside",
                cliponaxis=False,
                hovertext=[
                    f"{label(e.job)}: {rounded(abs(e.amount), unit)} {name.lower()}, cost {rounded(costs[e.job])}"
                    for _, e in own
                ],
                hoverinfo="text",
            )
        )
    names = [entry.job for entry in ordered]
    rows = style.named_rows(names, 16) | {"showticklabels": is_named}
    margin = {
        "l": style.label_pixels(names, 16) + 10 if is_named else 10,
        "r": 20,
        "t": style.LEGEND_PIXELS,
        "b": 55,
    }
    reach = 1.6 * max(abs(entry.amount) for entry in ordered) or 1
    xaxis = {"title": axis_title("Early (−) or late (+)", unit), "range": [-reach, reach], "zeroline": True}
    height = 110 + 22 * min(len(ordered), _MOST_NAMED_ROWS)
    return style.figure(traces, height, barmode="overlay", fixed_margin=margin, xaxis=xaxis, yaxis=rows)
