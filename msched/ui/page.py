"""A problem's page: inputs in the sidebar, the answer on top, and tabs under it."""

import hashlib
import time
from collections.abc import Callable

import streamlit as st

from msched.core.errors import InputError
from msched.core.family import BEST, Family
from msched.core.problem import Problem
from msched.core.text import rounded
from msched.problems import family_named
from msched.studies import wording
from msched.studies.comparing import Outcome
from msched.studies.figures import key_figures
from msched.studies.setups import Setup
from msched.studies.solving import saved_plan
from msched.ui import links, tabs
from msched.ui.board import Board
from msched.ui.calendars import calendar_inputs
from msched.ui.controls import setting_inputs, solver_inputs
from msched.ui.desk import Desk
from msched.ui.downtime import interval_inputs
from msched.ui.frame import frame
from msched.ui.jobs import base_data, job_source_inputs
from msched.ui.view import WORKING, View
from msched.ui.widgets import literal, mirror

_GRACE_SECONDS = 0.25
"""How long a run waits for `best`, so that the usual page is drawn once and not twice."""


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
                view = _solve(desk, board, *entered)
                _answer(view)
            if view.results:
                with body:
                    _tabs(view, particular)
            _share(desk, view.setup)
        with status:
            board.close()


def _desk(family: Family) -> Desk:
    desks = st.session_state.setdefault("desks", {})
    if family.name not in desks:
        desks[family.name] = links.desk_of(family, st.query_params.to_dict())
    desk: Desk = desks[family.name]
    return desk


def _inputs(desk: Desk) -> tuple[Setup, Problem] | None:
    """Draw every input, whatever is wrong with one of them."""
    with st.sidebar:
        job_source_inputs(desk)
        settings = st.container()
        shift_fault = calendar_inputs(desk)
        solver_inputs(desk)
    setup, fault_area = None, st.container()
    try:
        with st.container():
            base = base_data(desk)
        if base is None:
            return None
        setup = desk.setup_of(base)
        with settings:
            setting_inputs(desk, setup)
        for parameter in setup.parameters:
            if parameter.kind == "intervals":
                setup = desk.latest = interval_inputs(desk, setup, parameter)
        if shift_fault:
            raise InputError(shift_fault)
        return setup, setup.build()
    except InputError as fault:
        fault_area.error(literal(str(fault)), icon=":material/error:")
        if setup is not None:
            _offer_fit(desk, setup)
            _share(desk, setup)
        return None
    finally:
        if desk.notice:
            fault_area.warning(literal(desk.notice))


def _offer_fit(desk: Desk, setup: Setup) -> None:
    if not (suggestion := desk.family.suggest(setup.data)):
        return

    def fit() -> None:
        desk.forget(lambda p: p.name.partition(".")[0] in suggestion)
        desk.settings.update(suggestion)

    st.button("Set the sliders to suit this list", on_click=fit)


def _solve(desk: Desk, board: Board, setup: Setup, problem: Problem) -> View:
    digest = hashlib.sha256(problem.model_dump_json().encode()).hexdigest()
    if saved := _saved_outcome(desk, problem):
        return View(desk, board, setup, problem, digest, [saved], is_saved_plan=True)
    family = desk.family
    works = [
        board.solve(
            family,
            m,
            problem,
            digest,
            desk.slow_time_limit if m.pace == "slow" else desk.time_limit,
            desk.seed,
            desk.options,
        )
        for m in family.methods
    ]
    for work in works:
        patience = (
            2 if work.lane == "instant" else _GRACE_SECONDS * (work.lane == "quick" and work.state != "new")
        )
        work.finished.wait(max(work.created + patience - time.monotonic(), 0))
    outcomes = [
        (board.is_done(method.name) and work.output) or Outcome(method.name, reason=WORKING)
        for method, work in zip(family.methods, works, strict=True)
    ]
    return View(desk, board, setup, problem, digest, outcomes)


def _saved_outcome(desk: Desk, problem: Problem) -> Outcome | None:
    """An opened scenario shows its own plan, until something is changed."""
    opened = desk.scenario
    if not (desk.source == "upload" and desk.show_saved_plan and opened):
        return None
    if problem != opened.model_copy(update={"plan": None}):
        return None
    try:
        plan = saved_plan(opened)
    except InputError as fault:
        st.warning(literal(f"{fault} The plans below are new."))
        return None
    return Outcome(plan.method, plan) if plan else None


def _answer(view: View) -> None:
    if not view.results:
        reasons = {outcome.reason for outcome in view.finished if outcome.method in (BEST, "listed")}
        for reason in reasons:
            st.error(literal(reason or ""), icon=":material/error:")
        return
    best = view.leader
    if view.is_saved_plan:
        st.subheader(literal(f"{wording.plan_heading(best, 'Saved plan')}, checked again."), anchor=False)
    else:
        st.subheader(literal(wording.answer(view.results, searching=view.is_running(BEST))), anchor=False)
    figures, clock = key_figures(best), view.problem.clock()
    with st.container(horizontal=True, gap="medium"):
        for key, (label, unit) in wording.figure_labels(view.problem).items():
            if key in figures and (key != "stops" or not view.desk.family.optimises_lateness):
                st.metric(label, rounded(figures[key], unit), width="content")
        if clock:
            st.metric("Last job ends", wording.date_text(clock.end_at(figures["finish"])), width="content")
    if view.is_saved_plan:
        st.button(
            "Solve and compare all methods", on_click=lambda: setattr(view.desk, "show_saved_plan", False)
        )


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


def _share(desk: Desk, setup: Setup) -> None:
    query, too_long = links.link_of(desk, setup)
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    with st.sidebar:
        st.subheader("Share", anchor=False)
        if desk.source in ("upload", "edit"):
            mirror(
                st.toggle,
                "Put my job list in the link",
                "share_jobs",
                desk.share_jobs,
                lambda on: setattr(desk, "share_jobs", on),
            )
        if too_long:
            st.warning(
                "This list is too long for a link. Send the scenario file from the Schedule tab instead."
            )
        elif "data" in query:
            st.warning(
                "The link now holds your job list. Anyone who gets it, or sees it in a history or log, "
                "can read the list."
            )
        st.caption("Copy the address bar: it holds this page, every setting and the seed.")
