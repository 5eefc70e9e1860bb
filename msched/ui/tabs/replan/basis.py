"""The plan and the moment that a planner's entries speak of."""

from dataclasses import dataclass

import streamlit as st

from msched.files.moments import moment_of
from msched.model.errors import InputError
from msched.model.result import Result
from msched.problems.shop.problem import Shop
from msched.studies.replanning import shop_of
from msched.ui.tabs.replan.moments import moment_input, usual_moment
from msched.ui.visitor.replan_state import ReplanState
from msched.ui.visitor.view import View


@dataclass(frozen=True)
class Basis:
    view: View
    plan: Result
    moment: str
    """As it was entered. It may be wrong."""

    @property
    def state(self) -> ReplanState:
        return self.view.state.replan

    @property
    def shop(self) -> Shop:
        return shop_of(self.plan)

    @property
    def is_ready(self) -> bool:
        """False while the page still searches for the plan to start from."""
        return self.state.held is not None or not self.view.is_searching

    @property
    def at(self) -> float:
        return moment_of(self.moment, self.shop)

    @property
    def likely_at(self) -> float:
        """For defaults, which a form needs even while the moment is wrong."""
        try:
            return max(self.at, self.shop.now)
        except InputError:
            return self.shop.now

    def fix_moment(self) -> None:
        """Once there is a correction, the moment no longer follows the real clock."""
        self.state.entries.at = self.moment


def followed_plan(view: View) -> Result | None:
    """The plan on screen, held from the first entry on. None while the corrections are for another scenario."""
    state = view.state.replan
    if state.held and not view.is_about(state.held):
        if state.correction_count:
            return None
        state.held = None
    if not state.is_begun:
        state.held = None
    elif state.held is None and not view.is_searching:
        state.held = view.picked
    return state.held or view.picked


def moment_inputs(view: View, plan: Result) -> Basis:
    labels = ("Today", "Time now") if plan.scenario.calendar else ("Time now", "")
    moment = moment_input(labels, "replan", view.state.replan.entries, "at", plan, usual_moment(plan))
    return Basis(view, plan, moment)


def other_plan_notice(basis: Basis) -> None:
    view = basis.view
    if view.is_searching or set(basis.plan.blocks) == set(view.picked.blocks):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "This starts from the plan that was on screen when you began. The Plan tab now shows another.",
            width="content",
        )
        st.button("Start from that one", on_click=_let_go, args=(basis.state,), type="tertiary")


def other_scenario_notice(view: View) -> None:
    state = view.state.replan
    st.warning(
        "The list or its settings have changed since you entered your corrections in the Replan tab. "
        "They wait until you choose, or change it back."
    )
    with st.container(horizontal=True):
        st.button("Apply them to the plan on screen", on_click=_let_go, args=(state,))
        st.button("Discard them", on_click=start_over, args=(view,))


def start_over(view: View) -> None:
    view.state.replan = view.state.replan.after_corrections()


def _let_go(state: ReplanState) -> None:
    state.held = None
