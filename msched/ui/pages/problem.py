"""A problem's page: inputs in the sidebar, the answer on top, and tabs under it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import streamlit as st

from msched.catalog.family import Family
from msched.model.errors import InputError
from msched.problems import family_named
from msched.ui import tabs
from msched.ui.elements.displays import literal, show_fault
from msched.ui.inputs.calendars import calendar_inputs
from msched.ui.inputs.downtime import interval_inputs
from msched.ui.inputs.jobs import job_source_inputs, list_panel
from msched.ui.inputs.other_lists import other_list_notice
from msched.ui.inputs.settings import setting_inputs, solver_inputs
from msched.ui.inputs.sharing import share_section
from msched.ui.inputs.undoing import undo_buttons
from msched.ui.pages.answer import objective_figures, show_answer
from msched.ui.pages.frame import frame
from msched.ui.visitor import links
from msched.ui.visitor.following import catch_up, follow, note_changes
from msched.ui.visitor.link_reading import state_of
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.planning import view_of
from msched.ui.visitor.view import View
from msched.ui.visitor.visitor_state import visitor_state
from msched.ui.visitor.work_tracker import WorkTracker
from msched.ui.workspace.commands.settings import suit_the_list
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.workspace import Workspace

_AWAITING = "This link holds settings but not the job list. Upload the list to plan it with them."


class PageParts(NamedTuple):
    """What a page has in place of the usual."""

    own_tabs: Mapping[str, Callable[[View], None]]
    figures: Callable[[View], None] = objective_figures
    rule_inputs: Callable[[PageState, Inputs], None] | None = None
    """Inputs that come before the settings."""
    is_steady: bool = False
    """Whether `best` goes on from the plans that the page knows, since it seldom ends in a proof."""


def problem_page(
    name: str, own_charts: Callable[[View], None] | None = None, drawn: Sequence[str] = ()
) -> None:
    """`own_charts` draws what only this page has. `drawn` are the methods that a small case opens with."""
    show_page(name, PageParts({"plan": partial(tabs.plan_tab, own_charts=own_charts, drawn=drawn)}))


def show_page(name: str, parts: PageParts) -> None:
    family = family_named(name)
    with frame(name, family.description.title) as heading:
        visitor, state, tracker = visitor_state(), _page_state(family), WorkTracker()
        entries, top, status, body = (st.container() for _ in range(4))
        follow(visitor, state)
        note_changes(visitor, state)
        workspace, view = state.workspace, None
        with heading:
            undo_buttons(state)
        with entries:
            with st.container():
                other_list_notice(visitor, state)
            _inputs(state, workspace, parts)
        with top:
            try:
                view = view_of(state, workspace, tracker, parts.is_steady)
            except InputError as fault:
                show_fault(fault)
            if view:
                show_answer(view, parts.figures)
        if view:
            with body:
                _tabs(view, parts)
        if variant := workspace.inputs.built.variant:
            share_section(state, view.workspace if view else workspace, variant)
        if view and tracker.is_idle and view.search and view.search.has_news:
            st.rerun()  # A tab has found plans since the answer was drawn.
        with status:
            tracker.close(has_plan=view is not None)


def _page_state(family: Family) -> PageState:
    pages = visitor_state().pages
    if family.name not in pages:
        pages[family.name] = state_of(family, st.query_params.to_dict())
        if st.query_params:  # A link shows what it says, whatever the other pages hold.
            catch_up(visitor_state(), pages[family.name])
    return pages[family.name]


def _inputs(state: PageState, workspace: Workspace, parts: PageParts) -> None:
    """Draw every input, whatever is wrong with one of them."""
    inputs = workspace.inputs
    variant = inputs.built.variant
    with st.sidebar:
        job_source_inputs(state, inputs)
        with st.container():
            if variant:
                setting_inputs(state, inputs, variant)
        calendar_inputs(state, inputs)
        solver_inputs(state, workspace)
    with st.container():
        _notices(state, workspace)
    with st.container():
        list_panel(state, inputs)
    if parts.rule_inputs:
        parts.rule_inputs(state, inputs)
    for parameter in variant.parameters if variant else ():
        if variant and parameter.kind == "intervals" and parameter.is_shown:
            interval_inputs(state, inputs, variant, parameter)


def _notices(state: PageState, workspace: Workspace) -> None:
    inputs = workspace.inputs
    if fault := inputs.built.fault:
        show_fault(fault)
        if (variant := inputs.built.variant) and state.family.suggest(variant.base.orders()):
            st.button("Set the sliders to suit this list", on_click=state.action(suit_the_list))
    if workspace.notice:
        st.warning(literal(workspace.notice))
    if inputs.awaited and inputs.source == "upload":
        st.warning(_AWAITING)


def _tabs(view: View, parts: PageParts) -> None:
    state, titles = view.state, links.tabs_of(view.state.family)
    keys = {title: key for key, title in titles.items()}
    widget_key = f"{state.family.name}:tab"

    def open_tab() -> None:
        state.tab = keys[st.session_state[widget_key]]

    panels = st.tabs(
        list(keys),
        key=widget_key,
        default=titles[state.tab],
        on_change=open_tab,
    )
    with panels[list(titles).index(state.tab)]:
        (parts.own_tabs.get(state.tab) or tabs.FURTHER[state.tab])(view)
