"""The marks of a Gantt chart as Plotly's traces."""

from collections import defaultdict
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Any

import numpy as np

from msched.charts import style
from msched.charts.gantt_layers import BAR_HEIGHT, MOST_BARS, Layers, Line, Mark
from msched.charts.style import Trace, label
from msched.model.schedule import KIND_LABELS, BlockKind

_MOST_DUE_MARKS_SHOWN = 200
_MOST_MARKS = 4 * MOST_BARS
_DIMMED = 0.3
_SETUP_HEIGHT = 0.4
_PAST_LABEL = "Done"
# Downtime comes first, since a stop may lie inside it.
_LOOKS: dict[BlockKind, dict[str, Any]] = {
    "downtime": style.DOWNTIME_MARKER,
    "maintenance": style.STOP_MARKER,
    "setup": style.SETUP_MARKER,
}


def traces_of(layers: Layers) -> list[Trace]:
    blocks = _dense_traces(layers.bars) if layers.is_dense else _bar_traces(layers.bars)
    if layers.look.lit:
        blocks = [trace | {"opacity": _DIMMED} for trace in blocks] + _lit_traces(layers)
    return [*blocks, *_outlines(layers.bars["moved"]), *_shade_keys(layers.bars), *_date_traces(layers)]


def _outlines(bars: list[Mark]) -> list[Trace]:
    """A click goes through them to the bars."""
    half = BAR_HEIGHT / 2
    outlines = style.trace(
        "scatter",
        name="Moved",
        x=[x for bar in bars for x in (bar.start, bar.end, bar.end, bar.start, bar.start, None)],
        y=[dy and bar.lane + dy for bar in bars for dy in (-half, -half, half, half, -half, None)],
        mode="lines",
        fill="toself",
        fillcolor="rgba(0,0,0,0)",
        line={"color": style.PURPLE, "width": 2.5 if len(bars) < 200 else 1},
        hoverinfo="skip",
    )
    return [outlines] if bars else []


def _vertical_lines(lines: list[Line], name: str, colour: str, dash: str) -> Trace:
    return style.trace(
        "scatter",
        name=name,
        x=[value for line in lines for value in (line.time, line.time, None)],
        y=[value for line in lines for value in (line.top, line.bottom, None)],
        hovertext=[line.hover for line in lines for _ in range(3)],
        hoverinfo="text",
        mode="lines",
        line={"color": colour, "dash": dash, "width": 2},
    )


def _date_traces(layers: Layers) -> list[Trace]:
    bars, lines, traces = layers.bars, layers.lines, []
    if lines["fold"]:
        traces.append(_vertical_lines(lines["fold"], "Between shifts", style.GREY, "dot"))
    if lines["now"]:
        traces.append(_vertical_lines(lines["now"], "Now", style.BLUE, "solid") | {"showlegend": False})
    if 0 < len(bars["late"]) <= _MOST_MARKS:
        traces.append(_markers(bars["late"], "Late job", "x", style.RED))
    if bars["release"]:
        traces.append(_markers(bars["release"], "Release", "triangle-right", style.GREEN))
    if 0 < len(bars["due"]) <= _MOST_MARKS and (layers.look.order_rows or not layers.look.lit):
        # Where they would run together, they wait for a click on the legend.
        are_apart = len(bars["due"]) <= _MOST_DUE_MARKS_SHOWN and not layers.has_steps
        visible = are_apart or bool(layers.look.order_rows) or "legendonly"
        traces.append(_markers(bars["due"], "Due date", "diamond", style.BLUE) | {"visible": visible})
    for kind, name, colour, dash in (
        ("release", "Release", style.GREEN, "solid"),
        ("due", "Due date", style.RED, "dash"),
    ):
        if lines[kind]:
            title = f"{name} of {label(layers.look.lit, 16)}" if layers.look.lit else name
            traces.append(_vertical_lines(lines[kind], title, colour, dash))
    return traces


def _bar_trace(bars: list[Mark], name: str, width: float, **look: Any) -> Trace:
    return style.trace(
        "bar",
        name=name,
        orientation="h",
        y=[bar.lane for bar in bars],
        base=[bar.start for bar in bars],
        x=[bar.end - bar.start for bar in bars],
        width=width,
        hovertext=[bar.hover for bar in bars],
        hoverinfo="text",
        **look,
    )


def _job_trace(jobs: list[Mark], edge: float) -> Trace:
    return _bar_trace(
        jobs,
        "Job",
        BAR_HEIGHT,
        marker={"color": [bar.shade.colour for bar in jobs], "line": {"color": style.INK, "width": edge}},
        text=[bar.text for bar in jobs],
        customdata=[bar.tag for bar in jobs],
        textposition="inside",
        insidetextanchor="middle",
        textfont={"color": style.INK, "size": 12},
        unselected={"marker": {"opacity": 1}},
        showlegend=False,
    )


def _past_trace(bars: list[Mark], edge: float) -> Trace:
    marker = {"color": style.PAST_COLOUR, "line": {"color": style.GREY, "width": edge}}
    return _job_trace(bars, edge) | {"name": _PAST_LABEL, "marker": marker, "showlegend": True}


def _pattern_trace(bars: list[Mark], kind: BlockKind, edge: float) -> Trace:
    marker = _LOOKS[kind] | {"line": {"color": style.SLATE, "width": edge}}
    return _bar_trace(
        bars, KIND_LABELS[kind], _SETUP_HEIGHT if kind == "setup" else BAR_HEIGHT, marker=marker
    )


def _bar_traces(bars: dict[str, list[Mark]]) -> list[Trace]:
    is_crowded = len(bars["job"]) > 400  # Outlines would hide the colours.
    traces = [
        _job_trace(bars["job"], 0.1 if is_crowded else 0.6),
        _past_trace(bars["past"], 0.1 if is_crowded else 0.6),
        *(_pattern_trace(bars[kind], kind, 0.2 if is_crowded else 1) for kind in _LOOKS),
        _bar_trace(bars["off"][:MOST_BARS], style.OFF_LABEL, BAR_HEIGHT, marker=style.OFF_MARKER),
        _bar_trace(bars["window"], "Allowed window", 0.09, marker={"color": style.GREY}),
        _bar_trace(bars["idle"][:MOST_BARS], "Idle", BAR_HEIGHT, marker=style.IDLE_MARKER),
    ]
    return [trace for trace in traces if trace["x"]]


def _lit_traces(layers: Layers) -> list[Trace]:
    """The order's own bars, and a line from the end of each to the start of the next."""
    links = [pair for route in layers.routes for pair in pairwise(route)]
    traces = [
        style.trace(
            "scatter",
            x=[value for before, after in links for value in (before.end, after.start, None)],
            y=[value for before, after in links for value in (before.lane, after.lane, None)],
            mode="lines",
            line={"color": style.BLUE, "width": 1.5},
            hoverinfo="skip",
            showlegend=False,
        ),
        _pattern_trace(layers.bars["lit setup"], "setup", 1) | {"showlegend": False},
        _job_trace(layers.bars["lit job"], 2),
        _past_trace(layers.bars["lit past"], 2) | {"showlegend": not layers.bars["past"]},
        *(
            _pattern_trace(layers.bars[f"lit {kind}"], kind, 1) | {"showlegend": not layers.bars[kind]}
            for kind in _LOOKS
            if kind != "setup"
        ),
    ]
    return [trace for trace in traces if trace["x"]]


def _shade_keys(bars: dict[str, list[Mark]]) -> list[Trace]:
    """Legend entries for colours that stand for something, unless two things share one."""
    shades = sorted(
        {bar.shade for bar in (*bars["job"], *bars["lit job"]) if bar.shade.name}, key=lambda s: s.name
    )
    if len({shade.colour for shade in shades}) < len(shades):
        return []
    return [
        style.trace(
            "scatter",
            name=label(shade.name, 20),
            x=[None],
            y=[None],
            mode="markers",
            marker={"symbol": "square", "size": 12, "color": shade.colour},
        )
        for shade in shades
    ]


def _dense_traces(bars: dict[str, list[Mark]]) -> list[Trace]:
    """A bar is an element of the page, and thousands of those stall a browser. A shape is one for all."""
    by_colour = defaultdict(list)
    for bar in bars["job"]:
        by_colour[bar.shade.colour].append(bar)
    traces = [
        _shape(own, BAR_HEIGHT, fillcolor=colour, showlegend=False) for colour, own in by_colour.items()
    ]
    traces.append(_shape(bars["past"], BAR_HEIGHT, name=_PAST_LABEL, fillcolor=style.PAST_COLOUR))
    traces += [
        _pattern_shape(
            bars[kind], KIND_LABELS[kind], _SETUP_HEIGHT if kind == "setup" else BAR_HEIGHT + 0.2, look
        )
        for kind, look in _LOOKS.items()
    ]
    traces.append(_pattern_shape(bars["off"], style.OFF_LABEL, BAR_HEIGHT, style.OFF_MARKER))
    blocks = [bar for kind in (*KIND_LABELS, "past") for bar in bars[kind]]
    tips = style.trace(
        "scatter",
        x=np.array([(bar.start + bar.end) / 2 for bar in blocks]),
        y=np.array([bar.lane for bar in blocks], np.float32),
        hovertext=np.array([bar.hover for bar in blocks], object),
        customdata=np.array([bar.tag for bar in blocks], object),
        hoverinfo="text",
        # Plotly takes a click only on a trace with markers, though it need not draw them all.
        mode="markers",
        marker={"opacity": 0, "maxdisplayed": 1},
        selected={"marker": {"opacity": 0}},
        showlegend=False,
    )
    return [*(trace for trace in traces if len(trace["x"])), tips]


def _pattern_shape(bars: list[Mark], name: str, height: float, look: dict[str, Any]) -> Trace:
    return _shape(bars, height, name=name, fillcolor=look["color"], fillpattern=look["pattern"])


def _shape(bars: list[Mark], height: float, **look: Any) -> Trace:
    """One outline for all these bars. It joins them along their lanes' edges, which encloses nothing."""
    xs: list[float] = []
    ys: list[float] = []
    for lane, own in groupby(sorted(bars, key=attrgetter("lane")), attrgetter("lane")):
        edges = [time for bar in own for time in (bar.start, bar.start, bar.end, bar.end)]
        low, high = lane + height / 2, lane - height / 2
        xs += [0, *edges, 0]
        ys += [low, *(low, high, high, low) * (len(edges) // 4), low]
    return style.trace(
        "scatter",
        x=np.array(xs),
        y=np.array(ys, np.float32),
        fill="toself",
        mode="lines",
        line={"width": 0, "simplify": False},
        hoverinfo="skip",
        **look,
    )


def _markers(bars: list[Mark], name: str, symbol: str, colour: str) -> Trace:
    return style.trace(
        "scatter",
        name=name,
        x=[bar.end for bar in bars],
        y=[bar.lane for bar in bars],
        hovertext=[bar.hover for bar in bars],
        hoverinfo="text",
        mode="markers",
        marker={
            "symbol": symbol,
            "color": colour,
            "size": 9 if len(bars) < 200 else 5,
            "line": {"color": "white", "width": 0.5},
        },
    )
