"""The marks of a Gantt chart as Plotly's traces."""

from itertools import groupby
from operator import attrgetter
from typing import Any

import numpy as np

from msched.charts import style
from msched.charts.gantt_layers import BAR_HEIGHT, MOST_BARS, Layers, Mark
from msched.charts.style import Trace
from msched.model.schedule import KIND_LABELS, BlockKind

_MOST_DUE_MARKS_SHOWN = 200
_LOOKS: dict[BlockKind, dict[str, Any]] = {
    "setup": style.SETUP_MARKER,
    "maintenance": style.STOP_MARKER,
    "downtime": style.DOWNTIME_MARKER,
}


def due_traces(layers: Layers) -> list[Trace]:
    bars, traces = layers.bars, []
    if 0 < len(bars["late"]) <= 4 * MOST_BARS:
        traces.append(_markers(bars["late"], "Late job", "x", style.RED))
    if 0 < len(bars["due"]) <= 4 * MOST_BARS:
        # Very many run together, so they wait for a click on the legend.
        visible = len(bars["due"]) <= _MOST_DUE_MARKS_SHOWN or "legendonly"
        traces.append(_markers(bars["due"], "Due date", "diamond", style.BLUE) | {"visible": visible})
    if layers.due_lines:
        spans = [Mark(top, due, bottom, hover) for top, bottom, due, hover in layers.due_lines]
        traces.append(vertical_lines(spans, "Due date", {"color": style.RED, "dash": "dash", "width": 2}))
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


def bar_traces(bars: dict[str, list[Mark]]) -> list[Trace]:
    jobs = bars["job"]
    is_crowded = len(jobs) > 400  # Outlines would hide the colours.
    edge = {"color": style.INK, "width": 0.1 if is_crowded else 0.6}
    outline = {"color": style.SLATE, "width": 0.2 if is_crowded else 1}
    traces = [
        _bar_trace(
            jobs,
            "Job",
            BAR_HEIGHT,
            marker={"color": [style.JOB_COLOURS[bar.colour] for bar in jobs], "line": edge},
            text=[bar.text for bar in jobs],
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": style.INK, "size": 12},
            showlegend=False,
        ),
        *(
            _bar_trace(bars[kind], KIND_LABELS[kind], BAR_HEIGHT, marker=look | {"line": outline})
            for kind, look in _LOOKS.items()
        ),
        _bar_trace(bars["window"], "Allowed window", 0.09, marker={"color": style.GREY}),
        _bar_trace(bars["idle"][:MOST_BARS], "Idle", BAR_HEIGHT, marker=style.IDLE_MARKER),
    ]
    return [trace for trace in traces if trace["x"]]


def dense_traces(bars: dict[str, list[Mark]]) -> list[Trace]:
    """A bar is an element of the page, and thousands of those stall a browser. A shape is one for all."""
    jobs = bars["job"]
    blocks = [bar for kind in KIND_LABELS for bar in bars[kind]]
    traces = [
        _shape([bar for bar in jobs if bar.colour == index], BAR_HEIGHT, fillcolor=colour, showlegend=False)
        for index, colour in enumerate(style.JOB_COLOURS)
    ]
    traces += [
        _shape(bars[kind], BAR_HEIGHT + 0.2, fillcolor=look["color"], name=KIND_LABELS[kind])
        for kind, look in _LOOKS.items()
    ]
    tips = style.trace(
        "scatter",
        x=np.array([(bar.start + bar.end) / 2 for bar in blocks]),
        y=np.array([bar.lane for bar in blocks], np.float32),
        hovertext=np.array([bar.hover for bar in blocks], object),
        hoverinfo="text",
        mode="none",
        showlegend=False,
    )
    return [*(trace for trace in traces if len(trace["x"])), tips]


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


def vertical_lines(spans: list[Mark], name: str, line: dict[str, Any]) -> Trace:
    """Each span runs from row `lane` to row `end`, at the time `start`."""
    return style.trace(
        "scatter",
        name=name,
        x=[value for span in spans for value in (span.start, span.start, None)],
        y=[value for span in spans for value in (span.lane, span.end, None)],
        hovertext=[span.hover for span in spans for _ in range(3)],
        hoverinfo="text",
        mode="lines",
        line=line,
    )
