"""The top of a problem's page: one sentence and a few figures."""

from collections.abc import Callable

import streamlit as st

from msched.catalog.methods import BEST, LISTED
from msched.model.text import date_text, rounded
from msched.reports import sentences
from msched.reports.labels import figure_labels, plan_heading
from msched.reports.plan_totals import key_figures
from msched.ui.elements.displays import literal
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
        st.subheader(literal(f"{plan_heading(best, 'Saved plan')}, checked again."), anchor=False)
    else:
        answer = sentences.answer(view.results, searching=view.is_running(BEST))
        st.subheader(literal(" ".join([answer, *sentences.caveats(view.variant)])), anchor=False)
    show_figures(view)
    if view.is_saved_plan:

        def solve_again() -> None:
            view.state.show_saved_plan = False

        st.button("Solve and compare all methods", on_click=solve_again)


def objective_figures(view: View) -> None:
    figures, clock = key_figures(view.leader), view.problem.clock()
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        for key, (label, unit) in figure_labels(view.problem).items():
            if key in figures:
                st.metric(label, rounded(figures[key], unit), width="content")
        if clock:
            st.metric("Last job ends", date_text(clock.end_at(figures["finish"])), width="content")
        if view.state.family.paper:
            carry_over_button(view)
