"""The top of a problem's page: one sentence and a few figures, about the plan that it follows."""

from collections.abc import Callable

import streamlit as st

from msched.catalog.methods import BEST
from msched.reports import sentences
from msched.reports.due_date_trade import punctual_alternative
from msched.reports.followed_plan import followed_parts, offer_sentence
from msched.reports.labels import figure_texts, method_label
from msched.studies.comparing import leader
from msched.ui.elements.displays import literal
from msched.ui.pages.carrying_over import carry_over_button
from msched.ui.tabs.plan_choice import plan_choice
from msched.ui.tabs.replan.adoption import corrections_notice
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.plans import take_plan


def show_answer(view: View, show_figures: Callable[[View], None]) -> None:
    is_chosen = view.workspace.follows not in (None, BEST) and view.workspace.follows == view.plan.method
    first, *further = followed_parts(view.plan, view.results, view.is_searching, is_chosen)
    st.subheader(literal(" ".join([first, *sentences.caveats(view.variant)])), anchor=False)
    with st.container():
        if further := [*further, *_refusal(view)]:
            st.write(literal(" ".join(further)))
        _notable_choice(view)
        corrections_notice(view)
        _offer(view)
    show_figures(view)


def _refusal(view: View) -> list[str]:
    return [
        f"'{method_label(view.problem, run.method)}' has no plan to follow here. {run.reason}"
        for run in view.finished
        if run.method == view.workspace.follows and run.result is None
    ]


def _notable_choice(view: View) -> None:
    """Where the due dates have a price, whether to pay it is the visitor's choice. The Schedule tab has all plans."""
    if results := [result for result in view.results if result.method != view.followed.title]:
        notable = [plan.method for plan in (punctual_alternative(results), leader(results)) if plan]
        if view.offer and not view.followed.title:
            notable = [BEST if method == view.offer.method else method for method in notable]
        plan_choice(view, st.segmented_control, "Plan to follow", "followed", notable, required=True)


def _offer(view: View) -> None:
    if (better := view.offer) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/lightbulb: {literal(offer_sentence(view.plan, better))}", width="content")
        st.button("Follow the better plan", on_click=view.state.action(take_plan, better))


def objective_figures(view: View) -> None:
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        for label, figure in figure_texts(view.plan).items():
            st.metric(label, figure, width="content")
        if view.state.family.paper:
            carry_over_button(view)
