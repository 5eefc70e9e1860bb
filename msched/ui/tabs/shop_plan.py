"""A shop's Plan tab: the Gantt chart in the visitor's own view, and why orders are late."""

import math

import streamlit as st

from msched.charts.gantt import gantt
from msched.charts.gantt_clicks import clicked_step
from msched.charts.gantt_look import ColourBy, GanttLook
from msched.model.result import Result
from msched.model.schedule import makespan
from msched.reports import sentences
from msched.reports.late_causes import late_rows, order_story
from msched.reports.periods import periods_of, recent_start
from msched.reports.plan_totals import late_jobs, lateness
from msched.reports.present import now_of
from msched.ui.elements.device import on_phone
from msched.ui.elements.displays import chart, literal, table
from msched.ui.elements.kept_zoom import keep_zoom, with_kept_zoom
from msched.ui.elements.widgets import mirror, remembered
from msched.ui.tabs.plan import chosen_plans, comparison, time_use_section
from msched.ui.visitor.tab_states import GanttState
from msched.ui.visitor.view import View

_COLOURS: dict[ColourBy, str] = {"order": "Order", "family": "Family", "lateness": "Lateness"}
_ORDERS_ON_A_PAGE = 60
_MOST_ROWS_FOR_TWO_PLANS, _MOST_BLOCKS_FOR_TWO_PLANS = 10, 300
"""Past these, a second plan lies below the fold, and a slider would wait for it to be drawn."""
_WHOLE_PLAN, _AHEAD = "Whole plan", "Now and ahead"


def shop_plan_tab(view: View) -> None:
    state, best = view.state.gantt, view.plan
    with st.container(horizontal=True, vertical_alignment="bottom"):
        look = _look_inputs(state, best)
    with st.container():
        rows = len(look.order_rows or view.problem.machine_names)
        is_small = rows <= _MOST_ROWS_FOR_TWO_PLANS and view.problem.block_count <= _MOST_BLOCKS_FOR_TWO_PLANS
        plans = chosen_plans(view, most=2 if is_small and not view.followed.title else 1)
        if look.lit:
            st.markdown(literal(order_story(next(plan for _, plan in plans if plan), look.lit)))

    def light_clicked() -> None:
        if clicked := clicked_step(st.session_state["gantt"].selection.points):
            state.lit = clicked[0]

    alt = "Gantt charts of the plans on one time axis"
    shop = view.problem
    shown = (shop.job_names, shop.unit, shop.calendar, state.period.value)
    figure = with_kept_zoom(gantt(plans, on_phone(), look), shown)
    chart(figure, "gantt", alt, on_select=light_clicked, selection_mode="points")
    with st.container():
        zoom = "Use the toolbar" if on_phone() else "Drag across the chart"
        note = sentences.CALENDAR_NOTE if view.problem.calendar else ""
        st.caption(f"Click a bar to light up its order. {zoom} to zoom in. {note}")
        _late_orders(best)
        st.markdown("#### The methods side by side", anchors=False)
        comparison(view)
    time_use_section(plans)
    keep_zoom()


def _look_inputs(state: GanttState, best: Result) -> GanttLook:
    by = remembered(
        st.segmented_control,
        "Rows",
        "gantt_rows",
        state.rows,
        "Machines",
        options=["Machines", "Orders"],
        required=True,
    )
    colour_by: ColourBy = remembered(
        st.selectbox, "Colour by", "gantt_colour", state.colour_by, "order",
        options=list(_COLOURS), format_func=_COLOURS.get, width=130,
    )  # fmt: skip
    lit = _lit_order(state, best)
    periods, period = periods_of(best), _WHOLE_PLAN
    finish = makespan(best.blocks)
    if recent_start(best.scenario, now_of(best.scenario), finish):
        periods, period = {_WHOLE_PLAN: (0, 1.01 * finish)} | periods, _AHEAD
    if periods:
        period = remembered(
            st.selectbox, "Show", "gantt_period", state.period, period, options=[period, *periods], width=170
        )
    return GanttLook(
        colour_by, _order_rows(state, best, lit) if by == "Orders" else (), lit, periods.get(period)
    )


def _lit_order(state: GanttState, best: Result) -> str | None:
    names = best.scenario.job_names
    lit = state.lit if state.lit in names else None

    def light(name: str) -> None:
        state.lit = name or None

    mirror(
        st.selectbox, "Light up an order", "gantt_lit", lit or "", light,
        options=["", *names], format_func=lambda name: name or "None", width=200,
    )  # fmt: skip
    return lit


def _order_rows(state: GanttState, best: Result, lit: str | None) -> list[str]:
    """By due date, and then by their ends, with those that are done last. A lit order brings its own page."""
    ends, dues = best.scenario.job_ends(best.blocks), {entry.job: entry.due for entry in lateness(best)}
    now = now_of(best.scenario)
    names = sorted(
        best.scenario.job_names,
        key=lambda name: (0 < ends[name] <= now, dues.get(name, math.inf), ends[name]),
    )
    if len(names) <= _ORDERS_ON_A_PAGE:
        return names
    if lit and lit != state.paged_for:
        state.first_row.set(names.index(lit) // _ORDERS_ON_A_PAGE * _ORDERS_ON_A_PAGE)
    state.paged_for = lit
    first = remembered(
        st.selectbox, "Orders, by due date", "gantt_page", state.first_row, 0,
        options=list(range(0, len(names), _ORDERS_ON_A_PAGE)), width=150,
        format_func=lambda first: f"{first + 1:,} to {min(first + _ORDERS_ON_A_PAGE, len(names)):,}",
    )  # fmt: skip
    return names[first : first + _ORDERS_ON_A_PAGE]


def _late_orders(plan: Result) -> None:
    st.markdown("#### Why is this order late?", anchors=False)
    if not late_jobs(plan) or not plan.scenario.objective_kind.counts_lateness:
        st.write(literal(sentences.lateness_answer(plan)))
    table(late_rows(plan))
