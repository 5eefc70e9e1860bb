"""Scoring and exporting a shop's plan that the visitor changes by hand."""

import streamlit as st

from msched.problems.shop.problem import Shop
from msched.reports.labels import plan_heading
from msched.reports.late_causes import late_rows
from msched.reports.order_answer import on_time_sentence
from msched.studies.own_order import OwnOrder
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.tabs.downloads import plan_downloads
from msched.ui.tabs.order_editor import Editing, own_plan, standing
from msched.ui.visitor.view import View


def shop_order_tab(view: View) -> None:
    shop, best = view.problem, view.leader
    assert isinstance(shop, Shop)
    editing = Editing(
        best.method, shop.machine_names, lambda plan: OwnOrder(shop, plan.blocks), has_steps=True
    )
    own, aim = own_plan(view, editing), shop.objective_kind.label
    st.markdown(f"**{literal(on_time_sentence(own))}** {aim}: {standing(own, best)} the best plan.")
    plans = [(plan_heading(own, "This order"), own), (plan_heading(best, "Best plan"), best)]
    gantt_chart(
        plans[: 1 if own is best else 2], "own_gantt", "Your own order and the best plan on one time axis"
    )
    table(late_rows(own))
    plan_downloads(view, own)
