"""What a page says of the visitor's list on another page, where that has not simply followed."""

import streamlit as st

from msched.model.text import quoted
from msched.ui.elements.displays import literal
from msched.ui.visitor.following import borrow_list
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.visitor_state import VisitorState


def other_list_notice(visitor: VisitorState, state: PageState) -> None:
    if state.following.refusal:
        st.info(literal(state.following.refusal))
    lead = visitor.pages.get(state.following.offer or "")
    if lead and lead.inputs.list_version is not None:
        st.button(
            f"Use the newer list from {quoted(lead.family.description.title)}",
            on_click=borrow_list,
            args=(lead, state),
            icon=":material/input:",
            help="It takes the place of the list that you uploaded here.",
        )
