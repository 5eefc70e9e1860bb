"""Gantt charts of several plans on one time axis."""

from typing import Any

from msched.charts import style
from msched.charts.gantt_layers import Layers, Mark, Plans
from msched.charts.gantt_traces import bar_traces, dense_traces, due_traces, vertical_lines
from msched.charts.style import Figure, label
from msched.charts.time_axis import time_axis
from msched.model.schedule import makespan

_RIGHT_MARGIN = 24
_LETTER_PIXELS = 5.6
_LEGEND_IN_MARGIN = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}


def gantt(plans: Plans, narrow: bool = False) -> Figure:
    """A heading and a lane per machine for each plan. A job has the same colour in all of them."""
    results = [result for _, result in plans if result]
    problem = results[-1].scenario
    finish = max(makespan(result.blocks) for result in results) or 1
    machines = problem.machine_names if len(problem.machine_names) > 1 else [""]
    name_width = 11 if narrow else 20
    left_margin = max(style.label_pixels(machines, name_width), 34 if problem.calendar else 0)
    characters = ((350 if narrow else 780) - left_margin - _RIGHT_MARGIN) / _LETTER_PIXELS
    layers = Layers(plans, len(machines), finish / characters)
    bars = layers.bars
    row_height = max(14, min(1100 / layers.rows, 38 if len(problem.machine_names) > 1 else 44))
    traces = dense_traces(bars) if layers.is_dense else bar_traces(bars)
    traces += due_traces(layers)
    marks = [bar.end for kind in ("maintenance", "window", "due") for bar in bars[kind]] + [
        line[2] for line in layers.due_lines
    ]
    end = 1.01 * max([finish, *(mark for mark in marks if mark < 1.4 * finish)])
    axis, folds = time_axis(problem, end, finish, most_ticks=3 if narrow else 6)
    if folds:
        spans = [
            Mark(lane - 0.5, fold, lane + 0.5, "Between shifts") for fold in folds for lane, _ in layers.lanes
        ]
        traces.append(
            vertical_lines(spans, "Between shifts", {"color": style.GREY, "dash": "dot", "width": 2})
        )
    return style.figure(
        traces,
        int(layers.rows * row_height) + 125,
        xaxis=axis,
        fixed_margin={"l": left_margin, "r": _RIGHT_MARGIN, "t": 4 if narrow else 50, "b": 70},
        yaxis={
            "tickvals": [place for place, _ in layers.lanes],
            "ticktext": [style.row_label(name, name_width) for _, name in layers.lanes],
            "range": [layers.rows, 0],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        annotations=[_heading(place, text) for place, text in layers.headings],
        **({} if narrow else {"legend": _LEGEND_IN_MARGIN}),
        barmode="overlay",
        hovermode="closest",
        uniformtext={"minsize": 9, "mode": "hide"},
    )


def _heading(place: float, text: str) -> dict[str, Any]:
    left_end = {"x": 0, "xref": "paper", "xanchor": "left", "y": place, "yanchor": "bottom"}
    return left_end | {"text": f"<b>{label(text)}</b>", "showarrow": False}
