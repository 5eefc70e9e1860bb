"""Colours and layout that read in light and dark themes, and with colour blindness."""

import html
import unicodedata
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

Figure = Any
Trace = dict[str, Any]

_TOOLBAR_PIXELS = 30
LEGEND_PIXELS = _TOOLBAR_PIXELS + 32
"""A top margin that holds the toolbar and one row of legend. Plotly widens it for more rows."""

# Paul Tol's light scheme, on which dark labels stay legible.
JOB_COLOURS = ("#77AADD", "#EE8866", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#BBCC33")
FAMILY_COLOURS = (*JOB_COLOURS, "#C9A6E0", "#D9B38C", "#CCEEBB", "#AAAA00", "#F5C9A0", "#B0BEF0", "#E08AC0")
# Okabe and Ito's scheme, less its black and yellow.
LINE_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#8A8F98")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot", "solid")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "star")
BLUE, ORANGE, RED, GREY, INK = "#2B83BA", "#E69F00", "#D55E00", "#8A8F98", "#1B1F24"
SLATE, GREEN, PURPLE = "#5B6470", "#009E73", "#C2388F"
PAST_COLOUR = "#D5D8DC"
STOP_MARKER = {
    "color": SLATE,
    "pattern": {"shape": "/", "fgcolor": "#E8EAED", "bgcolor": SLATE, "size": 6},
}
SETUP_MARKER = {
    "color": "#C9CDD3",
    "pattern": {"shape": "|", "fgcolor": SLATE, "bgcolor": "#C9CDD3", "size": 4},
}
DOWNTIME_MARKER = {
    "color": SLATE,
    "pattern": {"shape": "x", "fgcolor": "#E8EAED", "bgcolor": SLATE, "size": 6},
}
OFF_LABEL = "Off shift"
OFF_MARKER = {
    "color": "rgba(138,143,152,0.25)",
    "pattern": {
        "shape": "-",
        "fgcolor": GREY,
        "bgcolor": "rgba(138,143,152,0.15)",
        "size": 5,
        "solidity": 0.2,
    },
}
IDLE_MARKER = {
    "color": "rgba(138,143,152,0.15)",
    "pattern": {
        "shape": ".",
        "fgcolor": GREY,
        "bgcolor": "rgba(138,143,152,0.15)",
        "size": 5,
        "solidity": 0.12,
    },
}


def label(text: str, most: int = 80) -> str:
    """Users' text for Plotly, which reads labels as HTML. A long name keeps its end, where names often differ."""
    if len(text) > most:
        end = (most - 1) // 3
        text = f"{text[: most - 1 - end].rstrip()}…{text[len(text) - end :].lstrip()}"
    return html.escape(text, quote=False)


def letter_width(text: str) -> float:
    """In Latin letters. Korean, Chinese and Japanese ones are about twice as wide."""
    if not text:
        return 1.0
    broad = 0.5 * sum(map(text.count, "MWmw")) / len(text)
    if text.isascii():
        return 1.0 + broad
    return 1.1 + broad + 0.8 * sum(unicodedata.east_asian_width(each) in "WF" for each in text) / len(text)


def row_label(name: str, width: int) -> str:
    """A label no wider than `width` Latin letters, so that any script leaves the chart the same room."""
    return label(name, round(width / letter_width(name)))


def label_pixels(names: Iterable[str], width: int) -> float:
    """The margin that holds these names as row labels."""
    return 14 + 7 * max(min(len(name) * letter_width(name), width) for name in names)


def axis_title(title: str, unit: str | None) -> str:
    return f"{title} ({unit})" if unit else title


def line_style(index: int) -> dict[str, Any]:
    index %= len(LINE_COLOURS)
    return {
        "line": {"color": LINE_COLOURS[index], "dash": DASHES[index]},
        "marker": {"symbol": SYMBOLS[index], "size": 8},
    }


def trace(kind: str, **properties: Any) -> Trace:
    """Plotly's own trace classes would check every value a second time, which a slider has to wait for."""
    return {"type": kind, **properties}


def figure(
    traces: list[Trace], height: int, fixed_margin: dict[str, float] | None = None, **layout: Any
) -> Figure:
    """The legend starts under Plotly's toolbar, which a touch screen always shows.

    Without a `fixed_margin`, Plotly fits one to the labels, and so lays the chart out twice.
    """
    height += _TOOLBAR_PIXELS
    top_left = {"xref": "container", "x": 0, "yref": "container", "y": 1 - _TOOLBAR_PIXELS / height}
    defaults = {
        "height": height,
        "margin": fixed_margin or {"l": 10, "r": 20, "t": 10, "b": 10},
        "legend": {"orientation": "h", **top_left, "yanchor": "top", "traceorder": "normal"},
        "hoverlabel": {"namelength": -1},
    }
    axes = {axis: {"automargin": not fixed_margin, **layout.pop(axis, {})} for axis in ("xaxis", "yaxis")}
    return go.Figure(traces, defaults | axes | layout)


def named_rows(names: list[str], width: int = 30) -> dict[str, Any]:
    """A y axis that lists names from the top. Rows are numbered, so equal or numeric names stay apart."""
    return {
        "tickvals": list(range(len(names))),
        "ticktext": [row_label(name, width) for name in names],
        "range": [len(names) - 0.5, -0.5],
        "showgrid": False,
        "zeroline": False,
    }
