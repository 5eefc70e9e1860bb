"""A problem's page: inputs in the sidebar, the answer on top, and tabs under it."""

from collections.abc import Callable

import streamlit as st

from msched.catalog.family import Family
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.problems import family_named
from msched.studies.variants import Variant
from msched.ui import links, tabs
from msched.ui.answer import show_answer
from msched.ui.board import Board
from msched.ui.calendars import calendar_inputs
from msched.ui.controls import setting_inputs, solver_inputs
from msched.ui.desk import Desk
from msched.ui.displays import literal
from msched.ui.downtime import interval_inputs
from msched.ui.frame import frame
from msched.ui.jobs import base_data, job_source_inputs
from msched.ui.sharing import share_section
from msched.ui.view import View, view_of


def problem_page(name: str, particular: Callable[[View], None] | None = None) -> None:
    """`particular` draws what only this page has, under the comparison."""
    family = family_named(name)
    with frame(name, family.description.title):
        desk, board = _desk(family), Board()
        inputs, top, status, body = (st.container() for _ in range(4))
        with inputs:
            entered = _inputs(desk)
        if entered is not None:
            with top:
                view = view_of(desk, board, *entered)
                show_answer(view)
            if view.results:
                with body:
                    _tabs(view, particular)
            share_section(desk, view.variant)
        with status:
            board.close()


def _desk(family: Family) -> Desk:
    desks = st.session_state.setdefault("desks", {})
    if family.name not in desks:
        desks[family.name] = links.desk_of(family, st.query_params.to_dict())
    desk: Desk = desks[family.name]
    return desk


def _inputs(desk: Desk) -> tuple[Variant, Problem] | None:
    """Draw every input, whatever is wrong with one of them."""
    with st.sidebar:
        job_source_inputs(desk)
        settings = st.container()
        shift_fault = calendar_inputs(desk)
        solver_inputs(desk)
    variant, fault_area = None, st.container()
    try:
        with st.container():
            base = base_data(desk)
        if base is None:
            return None
        variant = desk.variant_of(base)
        with settings:
            setting_inputs(desk, variant)
        for parameter in variant.parameters:
            if parameter.kind == "intervals":
                variant = desk.latest = interval_inputs(desk, variant, parameter)
        if shift_fault:
            raise InputError(shift_fault)
        return variant, variant.build()
    except InputError as fault:
        message = str(fault)
        fault_area.error(literal(message[:1].upper() + message[1:]), icon=":material/error:")
        if variant is not None:
            _offer_fit(desk, variant)
            share_section(desk, variant)
        return None
    finally:
        if desk.notice:
            fault_area.warning(literal(desk.notice))


def _offer_fit(desk: Desk, variant: Variant) -> None:
    if not (suggestion := desk.family.suggest(variant.data)):
        return

    def fit() -> None:
        desk.forget(lambda p: p.shared_name in suggestion)
        desk.settings.update(suggestion)

    st.button("Set the sliders to suit this list", on_click=fit)


def _tabs(view: View, particular: Callable[[View], None] | None) -> None:
    desk, keys = view.desk, {title: key for key, title in links.TABS.items()}
    widget_key = f"{desk.family.name}:tab"
    panels = st.tabs(
        list(keys),
        key=widget_key,
        default=links.TABS[desk.tab],
        on_change=lambda: setattr(desk, "tab", keys[st.session_state[widget_key]]),
    )
    with panels[list(links.TABS).index(desk.tab)]:
        if desk.tab == "plan":
            tabs.plan_tab(view, particular)
        else:
            tabs.FURTHER[desk.tab](view)
