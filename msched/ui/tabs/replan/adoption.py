"""What every tab says of corrections that are not adopted yet."""

import streamlit as st

from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.text import counted
from msched.ui.elements.displays import literal
from msched.ui.visitor.following import take_as_seen
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.replanning import adopt_replanned, correct_this_plan, start_over


def adopt_plan(view: View, plan: Result, remark: str) -> None:
    view.state.do(adopt_replanned, plan, remark)
    take_as_seen(view.state)  # The other pages have no use for a list that is half done.


def corrections_notice(view: View) -> None:
    workspace, corrections = view.workspace, view.workspace.corrections
    entered = (
        f"your {counted(corrections.count, 'correction')}" if corrections.count else "the time that you set"
    )
    if corrections.count and not workspace.held:
        _set_aside_notice(view, entered)
    elif workspace.held and isinstance(corrections.present, InputError) and view.state.tab != "replan":
        st.warning(
            literal(f"This plan does not allow for {entered} in the Replan tab. {corrections.present}")
        )
    elif workspace.present:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"This plan allows for {entered}, and is not adopted yet.", width="content")
            if view.state.tab != "replan":
                st.button(
                    "Adopt it", on_click=adopt_plan, args=(view, view.followed.result, "The new plan is adopted."),
                    disabled=view.is_searching,
                )  # fmt: skip
                st.button("Back to the plan before", on_click=view.state.action(start_over), type="tertiary")


def _set_aside_notice(view: View, entered: str) -> None:
    st.warning(
        f"This plan does not allow for {entered} in the Replan tab: the list or its settings have changed "
        "since. What you entered waits until you choose, or change it back."
    )
    with st.container(horizontal=True):
        st.button(
            "Apply them to the plan on screen",
            on_click=view.state.action(correct_this_plan),
            disabled=view.is_searching,
        )
        st.button("Discard them", on_click=view.state.action(start_over))
