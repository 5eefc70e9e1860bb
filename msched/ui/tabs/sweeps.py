"""Sweeps over one or two settings."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from msched.charts.gantt import gantt
from msched.charts.what_if import sweep_lines, sweep_map
from msched.core.errors import InputError
from msched.core.family import BEST
from msched.core.parameters import Parameter
from msched.core.text import listing, plain, rounded, tidy
from msched.exports.tables import records_csv
from msched.studies import wording
from msched.studies.sensitivity import step_of
from msched.studies.sweeping import RunSettings, Sweep, SweepPoint, parse_values
from msched.ui.desk import active_parameters
from msched.ui.view import View
from msched.ui.widgets import chart, literal, remembered

MOST_POINTS = 150


@dataclass
class _Running:
    key: str
    sweep: Sweep
    attempt: int = 0
    stopped: bool = False


def sweep_section(view: View) -> None:
    desk, setup = view.desk, view.setup
    try:
        axes, ranges, methods = _choices(view)
        fixed = {name: value for name, value in setup.settings.items() if name not in ranges}
        run = RunSettings([BEST, *methods], desk.time_limit, desk.seed, dict(desk.options))
        key = repr((hash(repr(setup.base)), fixed, ranges, run))
        held: _Running | None = desk.kept.get("sweep")
        held = held if held and held.key == key else None
        sweep = held.sweep if held else Sweep(setup, ranges, run)
        if sweep.size > MOST_POINTS:
            raise InputError(
                f"That is {sweep.size:,} points; the page's limit is {MOST_POINTS}. Use larger steps, or msched sweep."
            )
    except InputError as fault:
        st.error(literal(str(fault)))
        return

    def start() -> None:
        desk.kept["sweep"] = _Running(key, sweep, held.attempt + 1 if held else 0)

    running = False
    if held and not held.stopped and len(sweep.points) < sweep.size:
        steps, progress = (lambda work: sweep.run(cancel=work)), (lambda: (len(sweep.points), sweep.size))
        running = view.board.study("Sweep", (key, held.attempt), desk.family, run.methods, steps, progress)
    points = sweep.points
    with st.container(horizontal=True, vertical_alignment="center"):
        label = "Continue" if 0 < len(points) < sweep.size else f"Run {sweep.size} points"
        st.button(
            label,
            type="primary",
            on_click=start,
            disabled=running or len(points) == sweep.size,
            key="run_sweep",
        )
        st.button("Stop", on_click=partial(setattr, held, "stopped", True), disabled=not running)
        rows = [row for point in points for row in point.to_rows()]
        st.download_button(
            "Rows as CSV",
            lambda: records_csv(rows),
            "sweep.csv",
            "text/csv",
            on_click="ignore",
            disabled=not rows,
        )
        st.caption(f"{len(points)} of {sweep.size} points done.")
    if points:
        _results(view, axes, points, key)


def _choices(view: View) -> tuple[list[Parameter], dict[str, list[Any]], list[str]]:
    desk, problem = view.desk, view.problem
    numeric = {
        p.name: p for p in sorted(active_parameters(view.setup), key=lambda p: not p.apply) if p.numeric
    }
    titles = {name: wording.parameter_title(p, problem) for name, p in numeric.items()}
    axes, ranges = [], {}
    for number, label in enumerate(("Setting", "Second setting, for a map")):
        names = [name for name in numeric if name not in ranges]
        with st.container(horizontal=True):
            name = remembered(
                st.selectbox,
                label,
                desk.kept,
                f"sweep_axis_{number}",
                "" if number else names[0],
                options=["", *names] if number else names,
                format_func=lambda key: titles.get(key, "None"),
                width=380,
            )
            if name:
                axes.append(numeric[name])
                ranges[name] = _range(view, numeric[name])
    if len(axes) > 1:
        return axes, ranges, []
    others = [method for method in desk.family.methods if method.name != BEST]
    methods = remembered(
        st.pills,
        "Beside the best plan",
        desk.kept,
        "sweep_methods",
        [m.name for m in others if m.pace != "slow"],
        options=[m.name for m in others],
        selection_mode="multi",
        format_func=partial(wording.method_label, problem),
    )
    return axes, ranges, methods


def _range(view: View, parameter: Parameter) -> list[Any]:
    step, (least, most) = step_of(parameter), parameter.allowed
    middle = sum(parameter.slider[:2]) // 2 if parameter.value is None else parameter.value
    defaults = {"From": max(middle - 4 * step, least), "To": min(middle + 4 * step, most), "Step": step}
    key = f"sweep:{parameter.name}:{parameter.slider}"
    low, high, step = (
        remembered(
            st.number_input,
            label,
            view.desk.kept,
            f"{key}:{label}",
            float(tidy(default)),
            step=float(step),
            format="%.10g",
            width=110,
        )
        for label, default in defaults.items()
    )
    return parse_values(f"{plain(low)}:{plain(high)}:{plain(step)}")


def _results(view: View, axes: list[Parameter], points: list[SweepPoint], key: str) -> None:
    current = [view.setup.value(axis) for axis in axes]
    figure = (
        sweep_map(points, axes, current, view.problem)
        if len(axes) > 1
        else sweep_lines(points, axes[0], current[0], view.problem)
    )
    event = chart(
        figure,
        f"sweep_chart:{hash(key)}",
        "The objective over the range of settings",
        on_select="rerun",
        selection_mode="points",
    )
    st.caption(
        "Click a point to open its plan. A cross marks a setting that is not possible; point at it for the reason."
    )
    for remark in {point.remark for point in points if point.remark}:
        st.caption(f"Star: {remark}")
    clicked = [mark["customdata"] for mark in event.selection.points if "customdata" in mark]
    if not clicked:
        return
    point = points[min(int(clicked[0]["0"] if isinstance(clicked[0], dict) else clicked[0]), len(points) - 1)]
    where = listing(
        [
            f"{wording.parameter_name(axis, view.problem)} = "
            + rounded(point.values[axis.name], wording.parameter_unit(axis, view.problem.unit))
            for axis in axes
        ]
    )
    st.markdown(f"**{literal(where)}**")
    results = [outcome.result for outcome in point.outcomes if outcome.result]
    if not results:
        st.warning(literal(point.outcomes[0].reason or ""))
        return
    plans = [
        (wording.plan_heading(result), result)
        for result in results[: max(1, 12 // len(view.problem.machine_names))]
    ]
    chart(gantt(plans), "sweep_gantt", "The plans at the chosen point")
    st.button("Move the sliders here", on_click=lambda: view.desk.settings.update(point.values))
