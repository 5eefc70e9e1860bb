"""The page for a whole shop: a problem's page, with its own answer, machines and tabs."""

import streamlit as st

from msched.catalog.methods import BEST
from msched.model.result import Result
from msched.model.text import span_text
from msched.model.ties import is_tie
from msched.problems.shop.problem import Shop
from msched.problems.shop.wording import machine_text
from msched.reports.longer_search import gain_sentence
from msched.reports.on_the_clock import elapsed_text, late_on_the_clock
from msched.reports.order_answer import finish_text, sureness
from msched.reports.plan_totals import busiest, time_use
from msched.reports.present import now_of, now_text
from msched.ui.elements.displays import literal
from msched.ui.inputs.machines import machine_inputs
from msched.ui.pages.problem import PageParts, show_page
from msched.ui.tabs.own_order import shop_order_tab
from msched.ui.tabs.promise import promise_tab
from msched.ui.tabs.replan.tab import replan_tab
from msched.ui.tabs.risk import risk_tab
from msched.ui.tabs.shop_plan import shop_plan_tab
from msched.ui.visitor.steady_search import SteadySearch
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.plans import search_further
from msched.ui.workspace.inputs import sample


def shop_page() -> None:
    own_tabs = {
        "plan": shop_plan_tab,
        "replan": replan_tab,
        "promise": promise_tab,
        "risk": risk_tab,
        "own-order": shop_order_tab,
    }
    show_page("shop", PageParts(own_tabs, _figures, machine_inputs, is_steady=True))


def _figures(view: View) -> None:
    best, shop = view.plan, view.problem
    uses, ahead = time_use(best), " to come" if now_of(shop) else ""
    figures = {
        "Last order done": finish_text(best),
        f"Set-ups{ahead}": span_text(sum(use.setup for use in uses), shop.unit),
        f"Service stops{ahead}": f"{shop.count_stops(best.blocks):,}",
    }
    machine, share = busiest(uses)
    if len(uses) > 1:
        figures[f"Busiest machine, {share:.0%} in use"] = machine
    else:
        figures["Machine in use"] = f"{share:.0%}"
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        for label, figure in figures.items():
            st.metric(label, literal(figure), width="content")
        if view.search and best.status != "optimal":
            _longer_button(view, view.search)
    notes = [_search_text(view), _lateness_text(best), _start_text(view), _only_machine_text(best)]
    st.caption(" ".join(filter(None, [_gain_text(view), *map(literal, notes)])))


def _longer_button(view: View, search: SteadySearch) -> None:
    def search_longer() -> None:
        search.search_longer(view.plan)
        view.state.do(search_further)

    if search.longer and search.longer.after is None:
        st.button("Stop searching", on_click=search.longer.stop.set, icon=":material/stop:")
        return
    st.button(
        "Search longer",
        on_click=search_longer,
        disabled=search.is_going_on or search.plan is None,
        icon=":material/more_time:",
        help=f"Go on from this plan for up to {search.longer_seconds:g} s.",
    )


def _search_text(view: View) -> str:
    if view.is_searching:
        return "The search goes on, and may still improve this plan."
    if view.is_running(BEST):
        return "This plan stays. If the search finds a better one, it is offered here."
    is_the_best = view.plan.method == BEST and view.offer is None and bool(view.own_runs)
    return sureness([view.plan]) if is_the_best or view.plan.status == "optimal" else ""


def _gain_text(view: View) -> str:
    longer = view.search.longer if view.search and not view.search.is_going_on else None
    if not (longer and longer.after) or not is_tie(longer.after.objective, view.plan.objective):
        return ""
    return f"**{literal(gain_sentence(longer.before, longer.after))}**"


def _lateness_text(plan: Result) -> str:
    calendar = plan.scenario.calendar
    if not (calendar and calendar.shifts and (late := late_on_the_clock(plan))):
        return ""
    return f"Lateness counts working time; by the clock it is {elapsed_text(late)} in all."


def _start_text(view: View) -> str:
    inputs, clock = view.workspace.inputs, view.problem.clock()
    if now_of(view.problem):
        return f"The use of machines counts from {now_text(view.problem)}."
    if clock is None:
        return ""
    start = clock.start_at(0)
    text = f"The plan starts on {start:%a} {start.day} {start:%b %Y at %H:%M}."
    if (
        inputs.source == "upload"
        and inputs.upload
        and view.problem.calendar == sample("shop", inputs.sample_name).calendar
    ):
        text += " That date and the shifts are the sample's; set your own under 'Unit, dates and shifts'."
    return text


def _only_machine_text(plan: Result) -> str:
    shop = plan.scenario
    assert isinstance(shop, Shop)
    text = machine_text(shop, shop.machines[0]) if len(shop.machines) == 1 else ""
    return text and f"{shop.machines[0].name}: {text}."
