"""The top of a problem's page: one sentence and a few figures."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from msched.catalog.methods import BEST, LISTED
from msched.model.result import Result
from msched.problems.shop.problem import Shop
from msched.reports import sentences
from msched.reports.due_date_trade import punctual_alternative
from msched.reports.labels import figure_texts, method_label, plan_heading
from msched.reports.order_answer import on_time_sentence
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror
from msched.ui.pages.carrying_over import carry_over_button
from msched.ui.visitor.view import View


def show_answer(view: View, show_figures: Callable[[View], None]) -> None:
    if not view.results:
        reasons = {outcome.reason for outcome in view.finished if outcome.method in (BEST, LISTED)}
        for reason in reasons:
            st.error(literal(reason or ""), icon=":material/error:")
        return
    best = view.leader
    if view.is_saved_plan:
        st.subheader(literal(_saved_plan_text(best)), anchor=False)
    else:
        first, *further = sentences.answer_parts(view.results, searching=view.is_searching)
        st.subheader(literal(" ".join([first, *sentences.caveats(view.variant)])), anchor=False)
        with st.container():
            if further:
                st.write(literal(" ".join(further)))
            _plan_choice(view)
    show_figures(view)
    show_saved_plan = partial(setattr, view.state, "show_saved_plan")
    if view.is_saved_plan:
        st.button("Solve and compare all methods", on_click=show_saved_plan, args=(False,))
    elif view.has_unshown_plan:
        st.button("Follow the saved plan", on_click=show_saved_plan, args=(True,))


def _saved_plan_text(plan: Result) -> str:
    shop = plan.scenario
    if not isinstance(shop, Shop):
        return f"{plan_heading(plan, 'Saved plan')}, checked again."
    if not shop.now:
        return f"Saved plan, checked again. {on_time_sentence(plan)}"
    return f"{on_time_sentence(plan)} Replanned from {shop.moment_text(shop.now, is_start=True)}."


def _plan_choice(view: View) -> None:
    """Where the due dates have a price, whether to pay it is the visitor's choice."""
    other = punctual_alternative(view.results)
    methods = dict.fromkeys(plan.method for plan in (other, view.leader, view.picked) if plan)
    if len(methods) > 1:
        mirror(
            st.segmented_control, "Plan to follow", "followed", view.picked.method, view.state.schedule.method.set,
            options=list(methods), format_func=partial(method_label, view.problem), required=True,
        )  # fmt: skip


def objective_figures(view: View) -> None:
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        for label, figure in figure_texts(view.picked).items():
            st.metric(label, figure, width="content")
        if view.state.family.paper:
            carry_over_button(view)
