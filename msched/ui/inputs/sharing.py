"""Keeping the address bar up to date, and saying what it holds."""

import streamlit as st

from msched.model.text import listing
from msched.studies.variants import Variant
from msched.ui.elements.widgets import mirror
from msched.ui.visitor.links import Link, link_of
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.workspace import Workspace


def share_section(state: PageState, workspace: Workspace, variant: Variant) -> None:
    def share_jobs(is_on: bool) -> None:
        state.shared_lineage = workspace.inputs.lineage if is_on else None

    link = link_of(state, workspace, variant)
    if link.query != st.query_params.to_dict():
        st.query_params.from_dict(link.query)
    with st.sidebar:
        st.subheader("Share", anchor=False)
        if workspace.inputs.is_own_list:
            mirror(st.toggle, "Put my job list in the link", "share_jobs", state.shares_jobs, share_jobs)
            if st.get_option("browser.gatherUsageStats"):
                st.caption(
                    "This host sends the page's whole address to Streamlit with its usage statistics. "
                    "With this switch on, that includes your job list."
                )
        if "data" in link.query:
            st.warning(
                "The link now holds your job list. Anyone who gets it, or sees it in a history or log, "
                "can read the list."
            )
        if link.too_long:
            st.warning(
                f"The link has no room for {listing(link.too_long)}, so whoever opens it may get another plan. "
                "For this very plan, send the scenario file from the Schedule tab."
            )
        st.caption(_contents(link, workspace))


def _contents(link: Link, workspace: Workspace) -> str:
    inputs, has_plan = workspace.inputs, "plan" in link.query
    lacking = []
    if inputs.is_own_list and "data" not in link.query:
        lacking += (
            ["your list", "its machines and their services"]
            if inputs.family.layers_settings
            else ["your list"]
        )
    if workspace.corrections.is_begun:
        lacking.append("what you entered under Replan")
    held = (
        "this page and its settings" if lacking or link.too_long else "this page, every setting and the seed"
    )
    but = f", but not {listing(lacking, 'or')}" if lacking else ""
    if not has_plan:
        return f"Copy the address bar: it holds {held}{but}. The plan is made anew for whoever opens it."
    plan = "the plan before those entries" if workspace.present else "the plan on screen"
    return f"Copy the address bar: it holds {held}{but}. It holds {plan} too."
