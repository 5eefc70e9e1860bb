"""A problem's page: inputs in the sidebar, the answer on top, and tabs under it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import streamlit as st

from msched.catalog.family import Family
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.problems import family_named
from msched.studies.variants import Variant
from msched.ui import tabs
from msched.ui.elements.displays import literal
from msched.ui.inputs.calendars import calendar_inputs
from msched.ui.inputs.downtime import interval_inputs
from msched.ui.inputs.jobs import base_problem, job_source_inputs
from msched.ui.inputs.other_lists import other_list_notice
from msched.ui.inputs.settings import setting_inputs, solver_inputs
from msched.ui.inputs.sharing import share_section
from msched.ui.pages.answer import objective_figures, show_answer
from msched.ui.pages.frame import frame
from msched.ui.visitor import links
from msched.ui.visitor.following import catch_up, follow, note_changes
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.view import View, view_of
from msched.ui.visitor.visitor_state import visitor_state
from msched.ui.visitor.work_tracker import WorkTracker


class PageParts(NamedTuple):
    """What a page has in place of the usual."""

    own_tabs: Mapping[str, Callable[[View], None]]
    figures: Callable[[View], None] = objective_figures
    rule_inputs: Callable[[PageState, Problem], None] | None = None
    """Inputs that come before the settings."""
    is_steady: bool = False
    """Whether `best` goes on from the plans that the page knows, since it seldom ends in a proof."""


def problem_page(name: str, own_charts: Callable[[View], None] | None = None) -> None:
    """`own_charts` draws what only this page has, under the comparison."""
    show_page(name, PageParts({"plan": partial(tabs.plan_tab, own_charts=own_charts)}))


def show_page(name: str, parts: PageParts) -> None:
    family = family_named(name)
    with frame(name, family.description.title):
        state, tracker = _page_state(family), WorkTracker()
        inputs, top, status, body = (st.container() for _ in range(4))
        follow(visitor_state(), state)
        with inputs:
            with st.container():
                other_list_notice(visitor_state(), state)
            entered = _inputs(state, parts)
        note_changes(visitor_state(), state)
        if entered is not None:
            with top:
                view = view_of(state, tracker, *entered, parts.is_steady)
                show_answer(view, parts.figures)
            if view.results:
                with body:
                    _tabs(view, parts)
            share_section(state, view.variant, view.picked if view.is_saved_plan else None)
            if tracker.is_idle and view.search and view.search.has_news:
                st.rerun()  # A tab has found plans since the answer was drawn.
        with status:
            tracker.close()


def _page_state(family: Family) -> PageState:
    pages = visitor_state().pages
    if family.name not in pages:
        pages[family.name] = links.state_of(family, st.query_params.to_dict())
        if st.query_params:  # A link shows what it says, whatever the other pages hold.
            catch_up(visitor_state(), pages[family.name])
    return pages[family.name]


def _inputs(state: PageState, parts: PageParts) -> tuple[Variant, Problem] | None:
    """Draw every input, whatever is wrong with one of them."""
    with st.sidebar:
        job_source_inputs(state)
        settings = st.container()
        shift_fault = calendar_inputs(state)
        solver_inputs(state)
    variant, fault_area = None, st.container()
    try:
        with st.container():
            base = None if state.source == "random" else base_problem(state)
        if base is None and state.source != "random":
            return None
        if parts.rule_inputs:
            parts.rule_inputs(state, state.unset_variant(base).base)
        variant = state.variant_of(base)
        with settings:
            setting_inputs(state, variant)
        for parameter in variant.parameters:
            if parameter.kind == "intervals" and parameter.is_shown:
                variant = state.latest = interval_inputs(state, variant, parameter)
        if shift_fault:
            raise InputError(shift_fault)
        return variant, variant.build()
    except InputError as fault:
        message = str(fault)
        fault_area.error(literal(message[:1].upper() + message[1:]), icon=":material/error:")
        if variant is not None:
            _offer_fit(state, variant)
            share_section(state, variant)
        return None
    finally:
        if state.notice:
            fault_area.warning(literal(state.notice))


def _offer_fit(state: PageState, variant: Variant) -> None:
    if not (suggestion := state.family.suggest(variant.base.orders())):
        return

    def fit() -> None:
        state.forget(lambda p: p.shared_name in suggestion)
        state.settings.update(suggestion)

    st.button("Set the sliders to suit this list", on_click=fit)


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
