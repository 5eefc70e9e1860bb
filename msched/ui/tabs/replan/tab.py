"""The Replan tab: the time, what did not go as planned, and the answer."""

import streamlit as st

from msched.studies.replanning import shop_of
from msched.ui.tabs.replan.adoption import undo_notice
from msched.ui.tabs.replan.answer import show_new_plan, show_present_plan
from msched.ui.tabs.replan.basis import (
    Basis,
    followed_plan,
    moment_inputs,
    other_plan_notice,
    other_scenario_notice,
    start_over,
)
from msched.ui.tabs.replan.controls import entry, faults_in_place, row
from msched.ui.tabs.replan.corrections import correction_list, entered_corrections
from msched.ui.tabs.replan.forms import correction_forms
from msched.ui.tabs.replan.searching import entered_news
from msched.ui.visitor.view import View

_MOST_KEPT = 1e9


def replan_tab(view: View) -> None:
    state, plan = view.state.replan, followed_plan(view)
    was_pressed = state.pressed is not None
    if plan is None:
        other_scenario_notice(view)
        entered_corrections(state.entries, shop_of(state.held or view.picked))
        return
    with st.container():
        undo_notice(view)
    with row():
        basis = moment_inputs(view, plan)
        _keep_input(basis)
        st.button(
            "Start over", on_click=start_over, args=(view,), type="tertiary", disabled=not state.is_begun
        )
    correction_forms(basis)
    with st.container(gap=None):
        can_be_read = correction_list(basis)
        other_plan_notice(basis)
    with st.container(), faults_in_place():
        if not basis.is_ready:
            st.markdown("Waiting for the plan to start from…")
        elif can_be_read:
            _answer(basis)
    if was_pressed:  # The second half of a double click may find its form gone.
        state.pressed = None


def _keep_input(basis: Basis) -> None:
    entry(
        st.number_input, f"Keep the next {'hours' if basis.shop.unit else 'time units'} as planned", "replan",
        basis.state.entries, "keep", min_value=0.0, max_value=max(_MOST_KEPT, basis.state.entries.keep), step=1.0,
        format="%g", width=250,
        help="The steps that were to start within so much working time keep their machine and their turn.",
    )  # fmt: skip


def _answer(basis: Basis) -> None:
    news = entered_news(basis)
    if news.at == basis.shop.now and not basis.state.correction_count:
        show_present_plan(basis)
    else:
        show_new_plan(basis, news)
