"""Charts of sensitivities and sweeps."""

import math
import textwrap
from collections.abc import Sequence

from msched.catalog.methods import BEST
from msched.catalog.parameters import Parameter
from msched.charts import style
from msched.charts.style import Figure, label
from msched.model.problem import Problem
from msched.model.text import percent, rounded
from msched.reports.labels import (
    method_label,
    objective_title,
    parameter_name,
    parameter_title,
    step_text,
)
from msched.reports.sentences import proof
from msched.reports.sureness_of_change import TOO_SMALL
from msched.studies.differences import Difference
from msched.studies.sensitivity import Sensitivity
from msched.studies.sweep_points import SweepPoint


def _wrapped(text: str, width: int = 50) -> str:
    return "<br>".join(label(line) for line in textwrap.wrap(text, width))


def sensitivity_chart(study: Sensitivity) -> Figure:
    effects, problem = study.ranked(), study.current.scenario
    scale, suffix = (100, "%") if study.current.objective else (1, "")
    # No saving is over 100%, and a loss many times that would hide them all. Its label has the true figure.
    longest = 100 if suffix else math.inf
    traces = []
    for sign, name, colour, pattern in (
        (-1, "One step down", style.BLUE, ""),
        (1, "One step up", style.ORANGE, "/"),
    ):
        points = [effect.down if sign < 0 else effect.up for effect in effects]
        changes = [study.change(point) for point in points]
        doubts = [
            "" if change is None else _doubt_text(study.difference(effect, sign))
            for effect, change in zip(effects, changes, strict=True)
        ]
        bars = list(zip(changes, doubts, strict=True))
        traces.append(
            style.trace(
                "bar",
                name=name,
                orientation="h",
                x=[0 if doubt else min(scale * (change or 0), longest) for change, doubt in bars],
                marker={"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
                text=[doubt or _change_text(change, is_share=bool(suffix)) for change, doubt in bars],
                textposition="outside",
                textfont={"size": 12},
                constraintext="none",
                cliponaxis=False,
                hovertext=[_hover(point, BEST) for point in points],
                hoverinfo="text",
            )
        )
    names = [parameter_name(effect.parameter) for effect in effects]
    steps = [step_text(e.parameter, e.step, problem.unit) for e in effects]
    rows = style.named_rows(names) | {
        "ticktext": [
            _wrapped(f"{n} ±" + s.replace(" ", "\xa0"), 26) for n, s in zip(names, steps, strict=True)
        ]
    }
    reach = 1.5 * max((abs(x) for trace in traces for x in trace["x"]), default=1) or 1
    title = f"Change in {objective_title(problem).lower().split(' (')[0]}"
    xaxis = {"title": title, "ticksuffix": suffix, "range": [-reach, reach], "zeroline": True}
    return style.figure(traces, 120 + 54 * len(effects), xaxis=xaxis, yaxis=rows)


def _doubt_text(difference: Difference | None) -> str:
    if difference is None:
        return "checking…"
    return TOO_SMALL if difference.standing == "too small" else ""


def _change_text(change: float | None, is_share: bool) -> str:
    if change is None:
        return "not possible"
    if change == 0:
        return "no change"
    size = percent(change) if is_share else rounded(abs(change))
    return f"{'+' if change > 0 else '−'}{size}"


def _hover(point: SweepPoint, method: str) -> str:
    outcome = next(outcome for outcome in point.outcomes if outcome.method == method)
    if outcome.result is None:
        return _wrapped(outcome.reason or "")
    return _wrapped(
        ". ".join(
            filter(
                None, [rounded(outcome.result.objective), proof(outcome.result).capitalize(), point.remark]
            )
        )
    )


def sweep_lines(
    points: Sequence[SweepPoint], axis: Parameter, current: float | None, problem: Problem
) -> Figure:
    """A point's customdata is its index in `points`."""
    xs = [point.values[axis.name] for point in points]
    bests = [point.result() for point in points]
    traces = []
    if solved := [(x, best) for x, best in zip(xs, bests, strict=True) if best]:
        traces.append(
            style.trace(
                "scatter",
                name="Where the optimum lies",
                x=[x for x, _ in solved + solved[::-1]],
                y=[best.objective for _, best in solved] + [best.lower_bound for _, best in solved[::-1]],
                fill="toself",
                fillcolor="rgba(0,114,178,0.2)",
                mode="none",
                hoverinfo="skip",
                showlegend=any(best.status != "optimal" for _, best in solved),
            )
        )
    methods = sorted((outcome.method for outcome in points[0].outcomes), key=lambda method: method != BEST)
    for index, method in reversed(list(enumerate(methods))):
        results = [point.result(method) for point in points]
        traces.append(
            style.trace(
                "scatter",
                name=method_label(problem, method),
                x=xs,
                y=[result and result.objective for result in results],
                customdata=list(range(len(points))),
                mode="lines+markers",
                hovertext=[_hover(point, method) for point in points],
                hoverinfo="x+text+name",
                legendrank=index,
                **style.line_style(index),
            )
        )
    floor = min((o.result.objective for point in points for o in point.outcomes if o.result), default=0)
    impossible = [
        (x, floor, point)
        for x, point in zip(xs, points, strict=True)
        if not any(o.result for o in point.outcomes)
    ]
    jumps = [
        (x, best.objective, point)
        for x, best, point in zip(xs, bests, points, strict=True)
        if best and point.remark
    ]
    traces += _flags(impossible, "Not possible", "x", methods[0]) + _flags(
        jumps, "Objective jumps", "star-open", BEST
    )
    traces += _close_calls(
        [(x, best.objective, p) for x, best, p in zip(xs, bests, points, strict=True) if best]
    )
    chart = style.figure(
        traces,
        420,
        margin={"l": 10, "r": 20, "t": 30, "b": 10},
        showlegend=True,
        xaxis={"title": label(parameter_title(axis, problem))},
        yaxis={"title": objective_title(problem)},
    )
    if current is not None and min(xs) <= current <= max(xs):
        chart.add_vline(
            current,
            line={"color": style.GREY, "dash": "dot"},
            annotation={"text": "Now", "y": 1, "yanchor": "bottom", "xanchor": "center"},
        )
    return chart


def _flags(
    marks: list[tuple[float, float, SweepPoint]], name: str, symbol: str, method: str
) -> list[style.Trace]:
    trace = style.trace(
        "scatter",
        name=name,
        x=[x for x, _, _ in marks],
        y=[y for _, y, _ in marks],
        mode="markers",
        marker={"symbol": symbol, "color": style.RED, "size": 11 if symbol == "x" else 20},
        hovertext=[_hover(point, method) for _, _, point in marks],
        hoverinfo="text",
    )
    return [trace] if marks else []


def _close_calls(marks: list[tuple[float, float, SweepPoint]], size: int = 20) -> list[style.Trace]:
    close = [(x, y) for x, y, point in marks if point.too_small_to_tell]
    trace = style.trace(
        "scatter",
        name=TOO_SMALL.capitalize(),
        x=[x for x, _ in close],
        y=[y for _, y in close],
        mode="markers",
        marker={"symbol": "diamond-open", "color": style.PURPLE, "size": size, "line": {"width": 2}},
        hoverinfo="skip",
    )
    return [trace] if close else []


def sweep_map(
    points: Sequence[SweepPoint], axes: Sequence[Parameter], current: Sequence[float | None], problem: Problem
) -> Figure:
    """`best` over two parameters. A point's customdata is its index in `points`."""
    xs, ys = ([point.values[axis.name] for point in points] for axis in axes)
    values = [result.objective if (result := point.result()) else None for point in points]
    heat = style.trace(
        "heatmap",
        x=xs,
        y=ys,
        z=values,
        colorscale="Cividis",
        texttemplate="%{z:,.4~r}" if len(points) <= 81 else None,
        colorbar={"title": {"text": objective_title(problem), "side": "right"}, "thickness": 10},
        hoverinfo="skip",
        xgap=1,
        ygap=1,
    )
    # Streamlit reports clicks on markers but not on heat map cells.
    targets = style.trace(
        "scatter",
        x=xs,
        y=ys,
        customdata=list(range(len(points))),
        mode="markers",
        marker={"size": 30, "symbol": "square", "color": "rgba(0,0,0,0)"},
        hovertext=[_hover(point, BEST) for point in points],
        hoverinfo="x+y+text",
        showlegend=False,
    )
    places = list(zip(xs, ys, points, strict=True))
    traces = [heat, targets, *_flags([p for p in places if not p[2].result()], "Not possible", "x", BEST)]
    traces += _flags([p for p in places if p[2].remark], "Objective jumps", "star-open", BEST)
    traces += _close_calls(places, size=34)
    if all(
        at is not None and min(along) <= at <= max(along) for at, along in zip(current, (xs, ys), strict=True)
    ):
        ring = {"symbol": "circle-open", "size": 34, "color": style.RED, "line": {"width": 3}}
        traces.append(
            style.trace(
                "scatter",
                name="Now",
                x=current[:1],
                y=current[1:],
                mode="markers",
                marker=ring,
                hoverinfo="skip",
            )
        )
    xaxis, yaxis = (
        {"title": label(parameter_title(axis, problem)), "showgrid": False, "zeroline": False}
        for axis in axes
    )
    return style.figure(traces, 460, xaxis=xaxis, yaxis=yaxis, showlegend=True)
