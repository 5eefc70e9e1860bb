"""The way from a paper's page to the whole shop."""

import streamlit as st

from msched.model.errors import InputError
from msched.problems import family_named
from msched.studies.converting import shop_plan
from msched.studies.replanning import with_plan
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
        "set-ups and material dates. There you can also replan in midweek, promise a date and see how safe a plan "
        "is, starting from this plan if you like.",
    ):
        return
    try:
        shop = with_plan(shop_plan(view.picked))
    except InputError as fault:
        st.error(literal(str(fault)))
        return
    state = visitor_state().pages.setdefault(family.name, PageState(family))
    gains_an_aim = shop.has_due_dates and not shop.objective_kind.counts_lateness
    state.open_scenario(shop.with_objective("lateness") if gains_an_aim else shop)
    state.tab, state.notice, state.show_saved_plan = "plan", None, False
    state.remark = f"These jobs and rules come from the page '{view.state.family.description.title}'."
    if gains_an_aim:
        state.remark += " Here they are planned to meet their due dates."
    state.remark += (
        " The plan that you had there came along: to start from it, choose 'Follow the saved plan'."
    )
    state.following.lineage = view.state.following.lineage
    take_as_in_step(visitor_state(), state)
    st.switch_page(page_file(family.slug))
