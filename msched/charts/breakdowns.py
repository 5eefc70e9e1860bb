"""Charts that take one plan, or a few, apart."""

from collections.abc import Sequence

import plotly.graph_objects as go

from msched.charts import style
from msched.charts.style import Figure, axis_title, label
from msched.core.result import Result
from msched.core.text import counted, rounded
from msched.problems.fixed_periodic.periods import Period
from msched.studies.figures import Lateness, time_use
from msched.studies.wording import method_label, objective_title


def time_use_chart(results: Sequence[Result]) -> Figure:
    problem = results[0].scenario
    several = len(problem.machine_names) > 1
    rows = [
        (method_label(problem, result.method) + (f": {use.machine}" if several else ""), use)
        for result in results
        for use in time_use(result)
    ]
    looks = {
        "work": {"color": style.JOB_COLOURS[0]},
        "maintenance": style.STOP_MARKER,
        "idle": style.IDLE_MARKER,
    }
    traces = [
        go.Bar(
            name=part.capitalize(),
            orientation="h",
            x=[getattr(use, part) for _, use in rows],
            marker=look,
            hovertext=[
                f"{label(name)}<br>{rounded(getattr(use, part), problem.unit)} {part}" for name, use in rows
            ],
            hoverinfo="text",
        )
        for part, look in looks.items()
    ]
    return style.figure(
        traces,
        110 + 24 * len(rows),
        barmode="stack",
        xaxis={"title": axis_title("Time until the last job ends", problem.unit)},
        yaxis=style.named_rows([name for name, _ in rows], 40),
    )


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
            go.Bar(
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
        [trace for trace in traces if trace.x],
        300,
        barmode="overlay",
        showlegend=True,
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
            go.Scatter(
                name=method_label(problem, run.method), x=generations, y=values, mode="lines", line=line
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
            go.Scatter(
                name=name, x=[0, last], y=[level] * 2, mode="lines", line={"color": colour, "width": 1}
            )
        )
    return style.figure(traces, 320, xaxis={"title": "Generation"}, yaxis={"title": objective_title(problem)})


def deviation_chart(entries: Sequence[Lateness], costs: dict[str, float], unit: str | None) -> Figure:
    """Each job's earliness or lateness, in the order of the plan."""
    ordered = sorted(entries, key=lambda entry: entry.end)
    traces = []
    for name, sign, colour, pattern in (("Early", -1, style.BLUE, ""), ("Late", 1, style.ORANGE, "/")):
        own = [(row, entry) for row, entry in enumerate(ordered) if (entry.amount > 0) == (sign > 0)]
        traces.append(
            go.Bar(
                name=name,
                orientation="h",
                y=[row for row, _ in own],
                x=[entry.amount for _, entry in own],
                width=0.75,
                marker={"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
                text=[f"cost {rounded(costs[entry.job])}" for _, entry in own]
                if len(ordered) <= 40
                else None,
                textposition="outside",
                cliponaxis=False,
                hovertext=[
                    f"{label(e.job)}: {rounded(abs(e.amount), unit)} {name.lower()}, cost {rounded(costs[e.job])}"
                    for _, e in own
                ],
                hoverinfo="text",
            )
        )
    rows = style.named_rows([entry.job for entry in ordered], 20) | {"showticklabels": len(ordered) <= 40}
    reach = 1.6 * max(abs(entry.amount) for entry in ordered) or 1
    xaxis = {"title": axis_title("Early (−) or late (+)", unit), "range": [-reach, reach], "zeroline": True}
    return style.figure(traces, 110 + 22 * min(len(ordered), 40), barmode="overlay", xaxis=xaxis, yaxis=rows)
