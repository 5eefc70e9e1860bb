"""Sweeps over one or two settings."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import streamlit as st

from msched.catalog.methods import BEST
from msched.catalog.parameters import Parameter
from msched.model.errors import InputError
from msched.model.text import counted, listing, plain, rounded, tidy
from msched.reports.labels import method_label, parameter_name, parameter_title, parameter_unit, plan_heading
from msched.reports.sureness_of_change import sweep_sentence
from msched.studies.searching_on import fingerprint
from msched.studies.sensitivity import step_of
from msched.studies.sweep_points import RunSettings, SweepPoint
from msched.studies.sweep_values import parse_values
from msched.studies.sweeping import Sweep
from msched.ui.elements.displays import chart, gantt_chart, literal
from msched.ui.elements.study_controls import study_controls
from msched.ui.elements.widgets import Choice, remembered
from msched.ui.server.lanes import Work
from msched.ui.tabs.sweep_figures import sweep_figure
from msched.ui.visitor.tab_states import HeldSweep
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.settings import set_settings
from msched.ui.workspace.machine_settings import active_parameters

MOST_POINTS = 150
MOST_BLOCKS = 150_000
"""A visitor's sweep stays in the server's memory, with every plan."""


def sweep_section(view: View) -> None:
    try:
        with st.container():
            axes, ranges, methods = _choices(view)
        limits = view.workspace.limits
        run = RunSettings([BEST, *methods], limits.seconds, view.workspace.inputs.seed, dict(limits.options))
        held = _held_sweep(view, ranges, run)
    except InputError as fault:
        st.error(literal(str(fault)))
        return
    sweep = held.sweep
    running = _keep_running(view, held, run)
    points, is_settled = sweep.points, sweep.is_settled
    rows = [row for point in points for row in point.to_rows()]
    status = f"{len(points)} of {sweep.size} points done."
    label = f"Run {counted(sweep.size, 'point')}"
    study_controls("sweep", held.switch, label, running, _progress(sweep), rows, status)
    with st.container():
        if doubt := sweep_sentence(points, is_settled):
            st.write(literal(doubt))
    if points:
        _results(view, axes, points, held.key)


def _progress(sweep: Sweep) -> tuple[int, int]:
    """Checking the differences counts as one more."""
    return len(sweep.points) + sweep.is_settled, sweep.size + 1


def _keep_running(view: View, held: HeldSweep, run: RunSettings) -> bool:
    """Even a finished sweep gives way to better plans that the page finds later."""
    sweep, others = held.sweep, view.known_plans

    def steps(work: Work) -> Iterator[object]:
        yield from sweep.run(None, work, work.workers, others[:1])
        yield from sweep.settle(None, work, work.workers, others)

    news = None
    if sweep.settling and sweep.is_settled and not view.is_busy:
        news = tuple(map(fingerprint, sweep.settling.untried(others)))
    if not news and (sweep.is_settled or not held.switch.is_on):
        return False
    key = (held.key, held.switch.presses, news)
    return view.tracker.study("Sweep", key, view.state.family, run.methods, steps, partial(_progress, sweep))


def _held_sweep(view: View, ranges: dict[str, list[Any]], run: RunSettings) -> HeldSweep:
    """A sweep outlives a move of the sliders that it varies."""
    fixed = {name: value for name, value in view.variant.settings.items() if name not in ranges}
    key = repr(
        (hash(view.variant.origin.model_dump_json(warnings=False)), view.variant.edit, fixed, ranges, run)
    )
    state = view.state.what_if
    if state.proposed_sweep and state.proposed_sweep.switch.presses:
        state.sweep, state.proposed_sweep = state.proposed_sweep, None
    held = next((own for own in (state.sweep, state.proposed_sweep) if own and own.key == key), None)
    if held is None:
        sweep = Sweep(view.variant, ranges, run)
        if sweep.size > (most := min(MOST_POINTS, max(MOST_BLOCKS // sweep.blocks_per_point, 3))):
            raise InputError(
                f"That is {sweep.size:,} points; the page's limit for this list is {most}. "
                "Use larger steps or fewer methods."
            )
        held = state.proposed_sweep = HeldSweep(key, sweep)
    return held


def _choices(view: View) -> tuple[list[Parameter], dict[str, list[Any]], list[str]]:
    state, problem = view.state, view.problem
    numeric = {
        p.name: p for p in sorted(active_parameters(view.variant), key=lambda p: not p.change) if p.numeric
    }
    titles = {name: parameter_title(p, problem) for name, p in numeric.items()}
    axes, ranges = [], {}
    for number, label in enumerate(("Setting", "Second setting, for a map")):
        names = [name for name in numeric if name not in ranges]
        with st.container(horizontal=True):
            name = remembered(
                st.selectbox,
                label,
                f"sweep_axis_{number}",
                state.what_if.axes[number],
                "" if number else names[0],
                options=["", *names] if number else names,
                format_func=lambda key: titles.get(key, "None"),
                width=340,
            )
            if name:
                axes.append(numeric[name])
                ranges[name] = _range(view, numeric[name])
    if len(axes) > 1:
        return axes, ranges, []
    others = [method for method in state.family.methods_for(problem) if method.name != BEST]
    methods = remembered(
        st.pills,
        "Beside the best plan",
        "sweep_methods",
        state.what_if.methods,
        [m.name for m in others if m.pace != "slow"],
        options=[m.name for m in others],
        selection_mode="multi",
        format_func=partial(method_label, problem),
    )
    return axes, ranges, methods


def _range(view: View, parameter: Parameter) -> list[Any]:
    least, most = parameter.allowed
    middle = sum(parameter.slider[:2]) // 2 if parameter.value is None else parameter.value
    step = step_of(parameter, middle, view.problem.unit)
    key = f"sweep:{parameter.name}:{parameter.slider}"
    chosen = view.state.what_if.ranges[key]

    def box(label: str, choice: Choice[float], default: float) -> float:
        look = {"step": float(step), "format": "%.10g", "width": 100}
        return remembered(st.number_input, label, f"{key}:{label}", choice, float(tidy(default)), **look)

    low = box("From", chosen.low, max(middle - 4 * step, least))
    high = box("To", chosen.high, min(middle + 4 * step, most))
    chosen_step = box("Step", chosen.step, step)
    return parse_values(f"{plain(low)}:{plain(high)}:{plain(chosen_step)}")


def _results(view: View, axes: list[Parameter], points: list[SweepPoint], key: str) -> None:
    event = chart(
        sweep_figure(view, axes, points),
        f"sweep_chart:{hash(key)}",
        "The objective over the range of settings",
        on_select="rerun",
        selection_mode="points",
    )
    with st.container():
        st.caption(
            "Click a point to open its plan. A cross marks a setting that is not possible; "
            "point at it for the reason."
        )
        for remark in sorted({point.remark for point in points if point.remark}):
            st.caption(f"Star: {remark}")
    clicked = [mark["customdata"] for mark in event.selection.points if "customdata" in mark]
    if not clicked:
        return
    point = points[min(int(clicked[0]["0"] if isinstance(clicked[0], dict) else clicked[0]), len(points) - 1)]
    where = listing(
        [
            f"{parameter_name(axis)} = "
            + rounded(point.values[axis.name], parameter_unit(axis, view.problem.unit))
            for axis in axes
        ]
    )
    st.markdown(f"**{literal(where)}**")
    results = [outcome.result for outcome in point.outcomes if outcome.result]
    if not results:
        st.warning(literal(point.outcomes[0].reason or ""))
        return
    plans = [
        (plan_heading(result), result) for result in results[: max(1, 12 // len(view.problem.machine_names))]
    ]
    gantt_chart(plans, "sweep_gantt", "The plans at the chosen point")
    st.button("Move the sliders here", on_click=view.state.action(set_settings, point.values))
