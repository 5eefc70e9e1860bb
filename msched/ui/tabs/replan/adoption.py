"""Adopting a plan, and what is offered before and after that."""

from dataclasses import replace

import streamlit as st

from msched.model.result import Result
from msched.studies.comparing import Outcome
from msched.studies.variants import Variant
from msched.ui.elements.displays import literal
from msched.ui.tabs.downloads import plan_downloads
from msched.ui.visitor.adopting import adopt, undo_adoption
from msched.ui.visitor.following import take_as_seen
from msched.ui.visitor.replan_state import ReplanState
from msched.ui.visitor.view import View


def adopt_plan(view: View, plan: Result, remark: str, asked: ReplanState, left: ReplanState) -> None:
    """`asked` is the state that the plan came from, and `left` takes its place."""
    if view.state.replan is asked:  # A second click must not put the first out of undo's reach.
        adopt(view.state, plan, remark, left)
        take_as_seen(view.state)  # The other pages have no use for a list that is half done.


def undo_notice(view: View) -> None:
    state = view.state

    def undo() -> None:
        undo_adoption(state)
        take_as_seen(state)

    if state.before_adoption and state.source == "upload":
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/check_circle: {literal(state.remark or '')}", width="content")
            st.button(
                "Undo", on_click=undo, icon=":material/undo:",
                help="Back to the list and the plan before, with what you had entered then.",
            )  # fmt: skip


def downloads_of(view: View, plan: Result) -> None:
    """For a plan whose scenario is not the page's."""
    shop = plan.scenario.without_plan()
    own = replace(view, variant=Variant(shop), problem=shop, digest="", runs=[Outcome(plan.method, plan)])
    plan_downloads(own, plan)
