"""Each order's likely range of finish, against its due date."""

from typing import Any

from msched.charts import style
from msched.charts.style import Figure, Trace, axis_title, label
from msched.charts.time_axis import time_axis
from msched.model.clock import moment_text
from msched.model.problem import Problem
from msched.model.shifts import SECONDS
from msched.reports.risk_answer import chance_text, late_chance_text
from msched.studies.risks import Risks, is_open

MOST_ROWS = 60
_ROW_PIXELS = 20
_LEAST_HOURS = 3
"""A shorter axis stays in the list's minutes or seconds."""

Row = dict[str, Any]


def candidate_rows(risks: Risks) -> list[Row]:
    """Only open orders, while there are any."""
    return [row for row in risks.rows if is_open(row)] or risks.rows


def charted_rows(risks: Risks) -> list[Row]:
    """The riskiest with a due date. If none has one, those that end last."""
    rows = candidate_rows(risks)
    return ([row for row in rows if row["due"] is not None] or rows)[:MOST_ROWS]


def risk_chart(risks: Risks, narrow: bool = False) -> Figure:
    """Times count from each order's own due date, so that one line stands for them all."""
    problem, rows = risks.plan.scenario, charted_rows(risks)
    has_dues = rows[0]["due"] is not None
    times = {
        key: [row[key] - (row["due"] or 0) for row in rows] for key in ("p10", "p50", "p90", "planned_end")
    }
    low = min(*times["p10"], *times["planned_end"], 0)
    high = max(*times["p90"], *times["planned_end"], 0)
    if has_dues:
        scale, unit = _scale(problem, high - low)
        times = {key: [time * scale for time in own] for key, own in times.items()}
        room = 0.04 * scale * (high - low) or 1
        title = (
            "Working time before (−) or after (+) due" if problem.calendar else "Before (−) or after (+) due"
        )
        xaxis = {
            "title": {"text": axis_title(title, unit), "font": {"size": 12}},
            "range": [low * scale - room, high * scale + room],
            "zeroline": False,
            "showgrid": True,
        }
    else:
        xaxis, _ = time_axis(problem, 0, 1.03 * high or 1, high or 1, most_ticks=3 if narrow else 6)
    hovers = _hovers(problem, rows)
    traces = [*_ranges(times, hovers, has_dues), *_marks(times, hovers)]
    names, width = [row["job"] for row in rows], 11 if narrow else 20
    top = style.LEGEND_PIXELS + (70 if problem.calendar and not has_dues else 50) + (40 if narrow else 0)
    return style.figure(
        traces + ([_due_line(len(rows))] if has_dues else []),
        top + _ROW_PIXELS * max(len(rows), 2),
        fixed_margin={"l": style.label_pixels(names, width), "r": 66 if has_dues else 24, "t": top, "b": 10},
        xaxis=xaxis | {"side": "top"},
        yaxis=style.named_rows(names, width) | {"fixedrange": True, "showgrid": True},
        yaxis2=_chances(rows) if has_dues else None,
        barmode="overlay",
        hovermode="closest",
    )


def _scale(problem: Problem, reach: float) -> tuple[float, str | None]:
    hours = SECONDS[problem.unit] / 3600 if problem.unit else 0
    return (hours, "h") if reach * hours > _LEAST_HOURS else (1, problem.unit)


def _hovers(problem: Problem, rows: list[Row]) -> list[str]:
    clock, hovers = problem.clock(), []
    for row in rows:
        early, typical, late, planned = (
            moment_text(row[key], clock, problem.unit) for key in ("p10", "p50", "p90", "planned_end")
        )
        chance = "" if row["due"] is None else f"<br>Chance late: {late_chance_text(row)}"
        hovers.append(
            f"{label(row['job'])}{chance}<br>Planned: {planned}<br>Typical: {typical}<br>8 in 10: {early} to {late}"
        )
    return hovers


def _ranges(times: dict[str, list[float]], hovers: list[str], has_dues: bool) -> list[Trace]:
    """The part of a range that lies past the due date is hatched, for those who cannot tell the colours."""
    spans = list(zip(times["p10"], times["p90"], strict=True))
    parts: list[tuple[str, dict[str, Any], list[tuple[float, float]]]] = [
        (
            "8 in 10 runs",
            {"color": style.JOB_COLOURS[0]},
            [(a, min(b, 0) if has_dues else b) for a, b in spans],
        )
    ]
    if has_dues:
        hatched = {"color": style.ORANGE, "pattern": {"shape": "/", "fillmode": "overlay", "size": 5}}
        parts.append(("Late", hatched, [(max(a, 0), b) for a, b in spans]))
    traces = []
    for name, marker, own in parts:
        places = [place for place, (start, end) in enumerate(own) if start < end]
        if places:
            traces.append(
                style.trace(
                    "bar", name=name, orientation="h", y=places, width=0.6, marker=marker,
                    base=[own[place][0] for place in places],
                    x=[own[place][1] - own[place][0] for place in places],
                    hovertext=[hovers[place] for place in places], hoverinfo="text",
                )
            )  # fmt: skip
    return traces


def _marks(times: dict[str, list[float]], hovers: list[str]) -> list[Trace]:
    outline = {"color": style.INK, "width": 1}
    looks = (
        ("Planned", "planned_end", {"symbol": "diamond", "size": 8, "color": "white", "line": outline}),
        ("Typical", "p50", {"size": 8, "color": style.INK, "line": outline | {"color": "white"}}),
    )
    return [
        style.trace(
            "scatter", name=name, mode="markers", x=times[key], y=list(range(len(hovers))), marker=marker,
            hovertext=hovers, hoverinfo="text",
        )
        for name, key, marker in looks
    ]  # fmt: skip


def _due_line(rows: int) -> Trace:
    line = {"color": style.RED, "width": 2}
    return style.trace(
        "scatter",
        name="Due",
        mode="lines",
        x=[0, 0],
        y=[-0.5, rows - 0.5],
        yaxis="y2",
        line=line,
        hoverinfo="skip",
    )


def _chances(rows: list[Row]) -> dict[str, Any]:
    """A second column of labels, on the right. It is drawn because the due line is on it."""
    texts = [chance_text(row["late_chance"]) if is_open(row) else "Done" for row in rows]
    return style.named_rows(texts) | {
        "overlaying": "y",
        "side": "right",
        "fixedrange": True,
        "tickmode": "array",
    }
