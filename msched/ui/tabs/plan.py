"""The Gantt charts and the comparison."""

from collections.abc import Callable, Sequence

import streamlit as st

from msched.catalog.methods import BEST, LISTED, ON_TIME
from msched.charts.breakdowns import time_use_chart
from msched.charts.gantt_layers import MOST_BARS, Plans
from msched.model.clock import moment_text
from msched.model.result import Result
from msched.reports import sentences
from msched.reports.comparison_table import comparison_rows
from msched.reports.labels import due_text, long_span_text, method_label, plan_heading
from msched.reports.plan_totals import late_jobs
from msched.studies.comparing import Outcome, Running
from msched.ui.elements.device import on_phone
from msched.ui.elements.displays import chart, gantt_chart, literal, table
from msched.ui.elements.widgets import lazy_expander, mirror
from msched.ui.visitor.view import View

_MOST_LANES, _MOST_LANES_FOR_THE_PAPER = 16, 24
_MOST_JOBS_TO_READ = 50


def plan_tab(view: View, own_charts: Callable[[View], None] | None, drawn: Sequence[str] = ()) -> None:
    # Parts that come and go get a container, or the charts under them would move and be shown twice.
    with st.container():
        lanes, bars = len(view.problem.machine_names), max(len(view.plan.blocks), 1)
        most = min(max(_MOST_LANES // lanes, 2), max(MOST_BARS // bars, 1))
        count = len(drawn) + 1
        has_room = count * lanes <= _MOST_LANES_FOR_THE_PAPER and count * bars <= MOST_BARS
        plans = chosen_plans(view, most, drawn if has_room else ())
    gantt_chart(plans, "gantt", "Gantt charts of the plans on one time axis")
    with st.container():
        _chart_notes(view)
        comparison(view)
        _late_jobs(view.plan)
    with st.container():
        if own_charts is not None:
            own_charts(view)
    time_use_section(plans)


def time_use_section(plans: Plans) -> None:
    time_use = lazy_expander("Where the time goes")
    if time_use.open:
        with time_use:
            chart(
                time_use_chart([result for _, result in plans if result]),
                "time_use_chart",
                "Work, maintenance and idle time by machine and method",
            )


def chosen_plans(view: View, most: int, drawn: Sequence[str] = ()) -> Plans:
    """The followed plan comes first. Until the visitor chooses, the others are `drawn`, or make up `most`."""
    plans: list[tuple[str, Result | None]] = []
    for method in sorted(_method_choice(view, most, drawn), key=lambda method: method != view.plan.method):
        if result := view.result(method):
            plans.append((plan_heading(result), result))
        else:  # Keeping its place keeps the page still.
            progress = "working…" if view.is_running(method) else "no plan"
            plans.append((f"{method_label(view.problem, method)}: {progress}", None))
    return plans


def _chart_notes(view: View) -> None:
    if len(view.problem.jobs) > _MOST_JOBS_TO_READ:
        how = "Use the toolbar" if on_phone() else "Drag across the chart"
        st.caption(f"{how} to zoom in, and point at a bar for its job.")
    if view.problem.calendar:
        st.caption(sentences.CALENDAR_NOTE)


def _best_first(view: View) -> list[Outcome | Running]:
    by_hand = view.state.family.rule_of_thumb
    firsts = view.followed.title, BEST, ON_TIME, by_hand, LISTED
    return sorted(view.runs, key=lambda run: [run.method != first for first in firsts])


def comparison(view: View) -> None:
    rows = comparison_rows(view.problem, _best_first(view), with_names=False)
    table([_in_two_columns(row) for row in rows] if on_phone() else rows)


def _in_two_columns(row: dict[str, str]) -> dict[str, str]:
    """More would run off a phone's screen."""
    cells = {title: text for title, text in row.items() if text and title not in ("Method", "Run time")}
    lines = (text if title == "Proof" else f"{title}: {text}" for title, text in cells.items())
    return {"Method": row["Method"], "Result": "\n".join(lines)}


def _method_choice(view: View, room: int, drawn: Sequence[str]) -> list[str]:
    """The best and the manager's own come first."""
    state, problem = view.state, view.problem
    methods = [outcome.method for outcome in _best_first(view)]
    if not view.own_runs:
        return methods
    refused = {method.name for method in state.family.methods if method.refusal(problem)}
    fitting = [name for name in methods if name not in refused]
    usual = [BEST, *(name for name in drawn if name in fitting)] if drawn else fitting[:room]
    wanted = [view.plan.method, *(usual if state.shown is None else state.shown)]
    shown = [name for name in methods if name in wanted]

    def show(chosen: list[str]) -> None:
        state.shown = [name for name in chosen if name != view.followed.title]

    mirror(
        st.pills, "Plans to draw", "shown", shown, show, options=methods,
        selection_mode="multi", format_func=lambda name: literal(method_label(problem, name)),
        label_visibility="collapsed",
    )  # fmt: skip
    return shown


def _late_jobs(plan: Result) -> None:
    st.markdown("#### Which orders will be late?", anchors=False)
    name = f"{method_label(plan.scenario, plan.method)}: " if plan.scenario.has_due_dates else ""
    st.write(literal(name + sentences.lateness_answer(plan)))
    clock, unit = plan.scenario.clock(), plan.scenario.unit
    table(
        [
            {
                "Job": entry.job,
                "Due": due_text(entry, clock, unit),
                "Ends": moment_text(entry.end, clock, unit),
                "Late by": long_span_text(entry.amount, unit),
            }
            for entry in late_jobs(plan)
        ]
    )
