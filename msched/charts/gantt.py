"""Gantt charts of several plans on one time axis."""

import math
from typing import Any

from msched.charts import style
from msched.charts.gantt_layers import Layers, Line, Plans
from msched.charts.gantt_look import GanttLook
from msched.charts.gantt_traces import traces_of
from msched.charts.shared_clock import AxisMap, shared_axis
from msched.charts.style import Figure, label
from msched.charts.time_axis import time_axis
from msched.model.schedule import makespan
from msched.reports.periods import recent_start
from msched.reports.present import now_of

_RIGHT_MARGIN = 24
_LETTER_PIXELS = 5.6
_HEADING_SIZE, _PHONE_HEADING_LETTERS = 12, 56
_KEYS_IN_A_ROW, _KEYS_IN_A_COLUMNED_ROW = 8, 5


def gantt(plans: Plans, narrow: bool = False, look: GanttLook | None = None) -> Figure:
    """A heading and a lane per machine for each plan. A job has the same colour in all of them."""
    look, results = look or GanttLook(), [result for _, result in plans if result]
    shared = shared_axis(results)
    problem = shared or results[-1].scenario
    maps = {id(result): AxisMap(result, shared) for result in results} if shared else {}
    finishes = [own.finish for own in maps.values()] or [makespan(result.blocks) for result in results]
    nows = [now_of(result.scenario) for result in results]
    now = max([own.end(time) for own, time in zip(maps.values(), nows, strict=False)] or nows)
    begin = recent_start(problem, now, max(finishes))
    begin, finish = look.period or (begin if begin < min(finishes) else 0, max(*finishes, now) or 1)
    machines = dict.fromkeys(name for result in results for name in result.scenario.machine_names)
    names = look.order_rows or (problem.machine_names if len(machines) == 1 else list(machines))
    is_named = len(names) > 1 or bool(look.order_rows)
    name_width = 11 if narrow else 20
    left_margin = max(
        style.label_pixels(names if is_named else [""], name_width), 34 if problem.calendar else 0
    )
    characters = ((350 if narrow else 780) - left_margin - _RIGHT_MARGIN) / _LETTER_PIXELS
    layers = Layers(plans, len(names), (finish - begin) / characters, look, maps, begin)
    row_height = max(24 if look.order_rows else 14, min(1100 / layers.rows, 38 if is_named else 44))
    end = finish if look.period else _end_of(layers, finish)
    axis, folds = time_axis(problem, begin, end, finish, most_ticks=3 if narrow else 6)
    layers.lines["fold"] = [
        Line(lane - 0.5, lane + 0.5, fold, "Between shifts") for fold in folds for lane, _ in layers.lanes
    ]
    traces = traces_of(layers)
    keys = sum(trace.get("showlegend", True) for trace in traces)
    legend_room = 0 if keys <= _KEYS_IN_A_ROW else 20 * math.ceil(keys / _KEYS_IN_A_COLUMNED_ROW - 1)
    return style.figure(
        traces,
        int(layers.rows * row_height) + 125 + legend_room,
        xaxis=axis,
        fixed_margin={
            "l": left_margin,
            "r": _RIGHT_MARGIN,
            "t": 4 if narrow else style.LEGEND_PIXELS + legend_room,
            "b": 70,
        },
        yaxis={
            "tickvals": [place for place, _ in layers.lanes],
            "ticktext": [style.row_label(name, name_width) for _, name in layers.lanes],
            "range": [layers.rows, 0],
            "showgrid": bool(look.order_rows),
            "zeroline": False,
            "fixedrange": True,
        },
        annotations=[
            _heading(place, text) | (_fitted_to_phone(text, left_margin) if narrow else {})
            for place, text in layers.headings
        ]
        + [_now_label(line, begin, end) for line in layers.lines["now"] if begin <= line.time <= end],
        barmode="overlay",
        hovermode="closest",
        dragmode="zoom",
        uniformtext={"minsize": 9, "mode": "hide"},
    )


def _end_of(layers: Layers, finish: float) -> float:
    """The axis takes in the stops and due dates that come soon after the work."""
    marks = [bar.end for kind in ("maintenance", "window", "due") for bar in layers.bars[kind]]
    marks += [line.time for line in layers.lines["due"]]
    return 1.01 * max([finish, *(mark for mark in marks if mark < 1.4 * finish)])


def _heading(place: float, text: str) -> dict[str, Any]:
    left_end = {"x": 0, "xref": "paper", "xanchor": "left", "y": place, "yanchor": "bottom"}
    return left_end | {"text": f"<b>{label(text)}</b>", "showarrow": False}


def _now_label(line: Line, begin: float, end: float) -> dict[str, Any]:
    """On the side of the line that has more room."""
    side = "left" if line.time < (begin + end) / 2 else "right"
    place = {"x": line.time, "xanchor": side, "y": line.top, "yanchor": "top", "yshift": 2}
    return place | {"text": line.hover, "font": {"color": style.BLUE, "size": 12}, "showarrow": False}


def _fitted_to_phone(heading: str, left_margin: float) -> dict[str, Any]:
    """A heading starts above the lanes' names, and a long one gets smaller letters."""
    size = _HEADING_SIZE * min(1, _PHONE_HEADING_LETTERS / max(len(heading), 1))
    return {"xshift": -left_margin, "font": {"size": max(size, 9)}}
