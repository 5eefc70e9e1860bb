"""The way from a paper's page to the whole shop."""

from dataclasses import replace

import streamlit as st

from msched.model.errors import InputError
from msched.problems import family_named
from msched.problems.shop.problem import Shop
from msched.studies.converting import shop_plan
from msched.studies.replanning import with_plan
from msched.ui.elements.displays import literal
from msched.ui.pages.frame import page_file
from msched.ui.visitor.following import take_as_in_step
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.view import View
from msched.ui.visitor.visitor_state import visitor_state
from msched.ui.workspace.commands.lists import open_scenario
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.workspace import Workspace


def carry_over_button(view: View) -> None:
    family = family_named("shop")
    if not st.button(
        f"Continue in '{family.description.title}'",
        icon=":material/arrow_forward:",
        help="These jobs and rules take the place of that page's list. It plans to meet due dates, and takes routes, "
        "set-ups and material dates. There you can also replan in midweek, promise a date and see how safe a plan "
        "is, starting from this plan.",
    ):
        return
    try:
        shop = with_plan(shop_plan(view.followed.result))
    except InputError as fault:
        st.error(literal(str(fault)))
        return
    state = visitor_state().pages.setdefault(family.name, PageState.of(Workspace.opening(family)))
    state.do(_continued, shop, view.workspace.inputs)
    state.tab = "plan"
    take_as_in_step(visitor_state(), state)
    st.switch_page(page_file(family.slug))


def _continued(workspace: Workspace, shop: Shop, origin: Inputs) -> Workspace:
    """The plan comes along, and stays until the visitor takes another."""
    remark = f"These jobs and rules, and the plan, come from the page '{origin.family.description.title}'."
    if shop.has_due_dates and not shop.objective_kind.counts_lateness:
        shop, remark = shop.with_objective("lateness"), f"{remark} Here the aim is to meet the due dates."
    opened = open_scenario(workspace, shop, remark)
    lineage = origin.lineage if origin.list_version else opened.inputs.lineage
    return opened.with_inputs(replace(opened.inputs, lineage=lineage))
