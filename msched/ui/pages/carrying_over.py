"""The way from a paper's page to the whole shop."""

import streamlit as st

from msched.model.errors import InputError
from msched.problems import family_named
from msched.studies.converting import to_shop
from msched.ui.elements.displays import literal
from msched.ui.pages.frame import page_file
from msched.ui.visitor.following import take_as_in_step
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.view import View
from msched.ui.visitor.visitor_state import visitor_state


def carry_over_button(view: View) -> None:
    family = family_named("shop")
    if not st.button(
        f"Continue in '{family.description.title}'",
        icon=":material/arrow_forward:",
        help="These jobs and rules take the place of that page's list. It plans to meet due dates, and takes routes, "
        "set-ups and material dates.",
    ):
        return
    try:
        shop = to_shop(view.problem)
    except InputError as fault:
        st.error(literal(str(fault)))
        return
    state = visitor_state().pages.setdefault(family.name, PageState(family))
    state.open_scenario(shop)
    state.tab, state.notice = "plan", None
    state.remark = f"These jobs and rules come from the page '{view.state.family.description.title}'."
    if shop.has_due_dates and not shop.objective_kind.counts_lateness:
        state.settings["objective"] = "lateness"
        state.remark += " Here they are planned to meet their due dates."
    state.following.lineage = view.state.following.lineage
    take_as_in_step(visitor_state(), state)
    st.switch_page(page_file(family.slug))
