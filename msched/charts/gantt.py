"""Gantt charts of several plans on one time axis."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from msched.charts import style
from msched.charts.style import Figure, label
from msched.charts.time_axis import time_axis
from msched.core.result import Result
from msched.core.schedule import Block, makespan
from msched.core.text import rounded
from msched.studies.figures import late_jobs, lateness
from msched.studies.wording import date_text, moment_text

Plans = Sequence[tuple[str, Result | None]]
"""Each plan under its heading. None keeps the place of one that is still being solved."""

MOST_BARS = 1500
"""Past this, a browser draws thick lines many times faster than bars."""
_MOST_DUE_LINES = 4
_HEADING_ROWS = 0.7
_BAR = 0.66


class _Bar(NamedTuple):
    lane: float
    start: float
    end: float
    hover: str
    text: str = ""
    colour: int = 0


class _Layers:
    """The marks of all plans, gathered by kind so that each kind is one trace."""

    def __init__(self, plans: Plans, machines: int) -> None:
        self.bars: dict[str, list[_Bar]] = defaultdict(list)
        self.lanes: list[tuple[float, str]] = []
        self.headings: list[tuple[float, str]] = []
        self.due_lines: list[tuple[float, float, float, str]] = []
        self._colours: dict[str, int] = {}
        self.rows = 0.0
        for heading, result in plans:
            self.headings.append((self.rows + _HEADING_ROWS - 0.05, heading))
            if result is None:
                self.rows += _HEADING_ROWS + machines + 0.1
            else:
                self._add_plan(result)

    def _add_plan(self, result: Result) -> None:
        problem, clock = result.scenario, result.scenario.clock()
        top = self.rows + _HEADING_ROWS
        lane = {name: top + 0.5 + index for index, name in enumerate(problem.machine_names)}
        self.lanes += [(place, name if len(lane) > 1 else "") for name, place in lane.items()]
        self.rows = top + len(lane) + 0.1
        for name in problem.job_names:
            self._colours.setdefault(name, len(self._colours) % len(style.JOB_COLOURS))

        def span(start: float, end: float) -> str:
            if clock is None:
                return f"{rounded(start)} to {rounded(end, problem.unit)}"
            return " to ".join(map(date_text, clock.span(start, end)))

        finish, last_lane = makespan(result.blocks), {}
        for block in result.blocks:
            place, times = lane[block.machine], span(block.start, block.end)
            if block.job is None:
                self.bars["stop"].append(_Bar(place, block.start, block.end, f"Maintenance<br>{times}"))
            else:
                last_lane[block.job] = place
                hover = f"{label(block.job)}<br>{times}"
                text = _bar_text(block.job, (block.end - block.start) / (finish or 1))
                self.bars["job"].append(
                    _Bar(place, block.start, block.end, hover, text, self._colours[block.job])
                )
        is_dense = len(result.blocks) > MOST_BARS
        for machine, start, end in [] if is_dense else _idle_spans(result.blocks, list(lane), finish):
            self.bars["idle"].append(_Bar(lane[machine], start, end, f"Idle<br>{span(start, end)}"))
        for machine, start, end in [] if is_dense else problem.windows(result.blocks):
            hover = f"Maintenance allowed<br>{span(start, min(end, 3 * finish + start))}"
            self.bars["window"].append(_Bar(lane[machine] + 0.43, start, end, hover))
        for entry in late_jobs(result):
            hover = f"{label(entry.job)} is {rounded(entry.amount, problem.unit)} late"
            self.bars["late"].append(_Bar(last_lane[entry.job] - _BAR / 2, entry.end, entry.end, hover))

        dues = sorted({entry.due for entry in lateness(result)})
        if len(dues) <= _MOST_DUE_LINES:
            self.due_lines += [
                (top, self.rows - 0.1, due, f"Due {moment_text(due, clock, problem.unit)}") for due in dues
            ]
        for entry in lateness(result) if len(dues) > _MOST_DUE_LINES else ():
            hover = f"{label(entry.job)} is due {moment_text(entry.due, clock, problem.unit)}"
            self.bars["due"].append(
                _Bar(last_lane.get(entry.job, top + 0.5) + _BAR / 2, entry.due, entry.due, hover)
            )


def _bar_text(name: str, share_of_axis: float) -> str:
    """A name that is long for its bar goes on two lines. Plotly hides what still does not fit."""
    head, _, tail = name.rpartition(" ")
    if not head or len(name) < 130 * share_of_axis:
        return label(name, 24)
    return f"{label(head, max(int(150 * share_of_axis), 4))}<br>{label(tail, 12)}"


def _idle_spans(
    blocks: Iterable[Block], machines: list[str], finish: float
) -> list[tuple[str, float, float]]:
    free, spans = dict.fromkeys(machines, 0.0), []
    for block in blocks:
        spans.append((block.machine, free[block.machine], min(block.start, finish)))
        free[block.machine] = max(free[block.machine], block.end)
    spans += [(machine, since, finish) for machine, since in free.items()]
    return [span for span in spans if span[2] - span[1] > 1e-4 * finish]


def gantt(plans: Plans) -> Figure:
    """A heading and a lane per machine for each plan. A job has the same colour in all of them."""
    results = [result for _, result in plans if result]
    problem = results[-1].scenario
    layers = _Layers(plans, len(problem.machine_names))
    bars = layers.bars
    row_height = max(14, min(1100 / layers.rows, 38 if len(problem.machine_names) > 1 else 44))
    dense = len(bars["job"]) + len(bars["stop"]) > MOST_BARS
    traces = _line_traces(bars, row_height * _BAR) if dense else _bar_traces(bars)
    traces += [
        _markers(bars[kind], name, symbol, colour)
        for kind, name, symbol, colour in (
            ("late", "Late job", "x", style.RED),
            ("due", "Due date", "diamond", style.BLUE),
        )
        if 0 < len(bars[kind]) <= 4 * MOST_BARS
    ]
    if layers.due_lines:
        spans = [_Bar(top, due, bottom, hover) for top, bottom, due, hover in layers.due_lines]
        traces.append(_vertical_lines(spans, "Due date", {"color": style.RED, "dash": "dash", "width": 2}))

    finish = max(makespan(result.blocks) for result in results) or 1
    marks = [bar.end for kind in ("stop", "window", "due") for bar in bars[kind]] + [
        line[2] for line in layers.due_lines
    ]
    end = 1.01 * max([finish, *(mark for mark in marks if mark < 1.4 * finish)])
    axis, folds = time_axis(problem, end, finish)
    if folds:
        spans = [
            _Bar(lane - 0.5, fold, lane + 0.5, "Between shifts") for fold in folds for lane, _ in layers.lanes
        ]
        traces.append(
            _vertical_lines(spans, "Between shifts", {"color": style.GREY, "dash": "dot", "width": 2})
        )
    headings = [
        {
            "x": 0,
            "xref": "paper",
            "y": place,
            "yanchor": "bottom",
            "xanchor": "left",
            "text": f"<b>{label(text)}</b>",
            "showarrow": False,
        }
        for place, text in layers.headings
    ]
    widest = max(min(len(name), 18) * (1 if name.isascii() else 1.4) for _, name in layers.lanes)
    return style.figure(
        traces,
        int(layers.rows * row_height) + 125,
        xaxis=axis | {"automargin": False},
        # Fixed margins spare Plotly a second layout pass.
        margin={"l": max(14 + 7.5 * widest, 34 * bool(problem.calendar)), "r": 24, "t": 34, "b": 70},
        yaxis={
            "tickvals": [place for place, _ in layers.lanes],
            "ticktext": [label(name, 18) for _, name in layers.lanes],
            "range": [layers.rows, 0],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "automargin": False,
        },
        annotations=headings,
        barmode="overlay",
        hovermode="closest",
        uniformtext={"minsize": 9, "mode": "hide"},
    )


def _bar_trace(bars: list[_Bar], name: str, width: float, **look: Any) -> Any:
    return go.Bar(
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


def _bar_traces(bars: dict[str, list[_Bar]]) -> list[Any]:
    jobs = bars["job"]
    edge = {"color": style.INK, "width": 0.6 if len(jobs) < 400 else 0.2}
    traces = [
        _bar_trace(
            jobs,
            "Job",
            _BAR,
            marker={"color": [style.JOB_COLOURS[bar.colour] for bar in jobs], "line": edge},
            text=[bar.text for bar in jobs],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": style.INK, "size": 12},
            showlegend=False,
        ),
        _bar_trace(
            bars["stop"],
            "Maintenance",
            _BAR,
            marker=style.STOP_MARKER | {"line": {"color": "#5B6470", "width": 1}},
        ),
        _bar_trace(bars["window"], "Allowed window", 0.09, marker={"color": style.GREY}),
        _bar_trace(bars["idle"][:MOST_BARS], "Idle", _BAR, marker=style.IDLE_MARKER),
    ]
    return [trace for trace in traces if trace.x]


def _line_traces(bars: dict[str, list[_Bar]], thickness: float) -> list[Any]:
    def trace(spans: list[_Bar], name: str, colour: str, width: float) -> Any:
        return go.Scatter(
            name=name,
            x=np.array([(bar.start, bar.end, np.nan) for bar in spans]).ravel(),
            y=np.array([(bar.lane, bar.lane, np.nan) for bar in spans]).ravel(),
            hovertext=np.array([(bar.hover, bar.hover, "") for bar in spans], object).ravel(),
            hoverinfo="text",
            mode="lines",
            line={"color": colour, "width": width, "simplify": False},
            showlegend=name != "Job",
        )

    jobs = [
        trace([b for b in bars["job"] if b.colour == i], "Job", c, thickness)
        for i, c in enumerate(style.JOB_COLOURS)
    ]
    return [*jobs, trace(bars["stop"], "Maintenance", "#5B6470", thickness * 0.5)]


def _markers(bars: list[_Bar], name: str, symbol: str, colour: str) -> Any:
    return go.Scatter(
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


def _vertical_lines(spans: list[_Bar], name: str, line: dict[str, Any]) -> Any:
    """Each span runs from row `lane` to row `end`, at the time `start`."""
    return go.Scatter(
        name=name,
        x=[value for span in spans for value in (span.start, span.start, None)],
        y=[value for span in spans for value in (span.lane, span.end, None)],
        hovertext=[span.hover for span in spans for _ in range(3)],
        hoverinfo="text",
        mode="lines",
        line=line,
    )
