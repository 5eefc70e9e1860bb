"""Scoring and exporting an order that the visitor makes."""

import streamlit as st

from msched.catalog.methods import BEST, LISTED, ON_TIME
from msched.model.result import Result
from msched.reports import sentences
from msched.reports.labels import method_label, plan_heading
from msched.studies.own_queues import EVERY_MACHINE, PUNCTUAL_ORDER, OwnQueues, has_routes
from msched.ui.elements.displays import gantt_chart, literal
from msched.ui.tabs.downloads import plan_downloads
from msched.ui.tabs.order_editor import Editing, own_plan, standing
from msched.ui.visitor.view import View


def own_order_tab(view: View) -> None:
    problem = view.problem

    def queues_of(plan: Result) -> OwnQueues:
        return OwnQueues(problem, plan.blocks, dues_first=plan.method in (ON_TIME, PUNCTUAL_ORDER))

    machines = [EVERY_MACHINE, *problem.machine_names] if has_routes(problem) else problem.machine_names
    editor, plans = st.columns([3, 7])
    with editor:
        own = own_plan(view, Editing(LISTED, machines, queues_of))
    with plans:
        _score(view, own)
        plan_downloads(view, own)


def _score(view: View, own: Result) -> None:
    best, name = view.leader, method_label(view.problem, BEST)
    st.markdown(f"**{literal(plan_heading(own, 'This order'))}, {standing(own, best)} the {name.lower()}.**")
    plans = [(plan_heading(best, name), best), (plan_heading(own, "This order"), own)]
    gantt_chart(plans, "own_gantt", "The best plan and your own order on one time axis")
    st.caption(f"{_timing_text(view, own)} {sentences.lateness_answer(own)}")


def _timing_text(view: View, own: Result) -> str:
    if own is not view.state.own_order.plan:
        return "Nothing is changed yet."
    aim = "to keep the due dates" if own.method == PUNCTUAL_ORDER else "for the best result"
    return f"Each machine runs its jobs in your order, timed {aim}."
