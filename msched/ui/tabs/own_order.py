"""The tab in which the visitor changes the followed plan by hand."""

import streamlit as st

from msched.reports import sentences
from msched.reports.labels import plan_heading
from msched.reports.late_causes import late_rows
from msched.reports.order_answer import on_time_sentence
from msched.studies.own_queues import EVERY_MACHINE, PUNCTUAL_ORDER, has_routes
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.tabs.downloads import plan_downloads
from msched.ui.tabs.order_editor import beside_the_best, order_editor
from msched.ui.visitor.view import View
from msched.ui.workspace.plans import OWN, TITLES

_ALT = "This order and the best plan on one time axis"


def own_order_tab(view: View) -> None:
    problem, own = view.problem, view.plan
    editor, outcome = st.columns([3, 7])
    with editor:
        order_editor(
            view, [EVERY_MACHINE, *problem.machine_names] if has_routes(problem) else problem.machine_names
        )
    with outcome:
        plans, standing = beside_the_best(view)
        st.markdown(f"**{literal(', '.join(filter(None, [plan_heading(own, 'This order'), standing])))}.**")
        gantt_chart(plans, "own_gantt", _ALT)
        st.caption(f"{_timing_text(view)} {sentences.lateness_answer(own)}")
        plan_downloads(view)


def _timing_text(view: View) -> str:
    if view.followed.title != TITLES[OWN]:
        return "Nothing is changed yet."
    aim = "to keep the due dates" if view.followed.result.method == PUNCTUAL_ORDER else "for the best result"
    return f"Each machine runs its jobs in your order, timed {aim}."


def shop_order_tab(view: View) -> None:
    order_editor(view, view.problem.machine_names, has_steps=True)
    plans, standing = beside_the_best(view)
    comparison = f" {view.problem.objective_kind.label}: {standing}." if standing else ""
    st.markdown(f"**{literal(on_time_sentence(view.plan))}**{comparison}")
    gantt_chart(plans, "own_gantt", _ALT)
    table(late_rows(view.plan))
    plan_downloads(view)
