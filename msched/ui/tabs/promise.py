"""The Promise tab: when an enquiry can be delivered."""

import streamlit as st

from msched.charts.gantt_look import GanttLook
from msched.files.moments import moment_of
from msched.model.result import Result
from msched.model.text import counted, listing
from msched.problems.shop.jobs import ShopJob
from msched.reports.labels import plan_heading
from msched.reports.promise_answer import payer_rows, promise_rows, promise_sentences
from msched.studies.promising import Promise, accepted, promise
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.tabs.replan.adoption import adopt_plan, undo_notice
from msched.ui.tabs.replan.basis import (
    Basis,
    followed_plan,
    moment_inputs,
    other_plan_notice,
    other_scenario_notice,
)
from msched.ui.tabs.replan.controls import Unfinished, faults_in_place, row
from msched.ui.tabs.replan.moments import moment_input
from msched.ui.tabs.replan.new_orders import released_by, usual_weight
from msched.ui.tabs.replan.order_form import order_form
from msched.ui.tabs.replan.searching import entered_news, new_plan, old_order, question_key, searched
from msched.ui.visitor.replan_entries import Entries
from msched.ui.visitor.replan_state import ReplanState
from msched.ui.visitor.view import View


def promise_tab(view: View) -> None:
    state, plan = view.state.replan, followed_plan(view)
    if plan is None:
        other_scenario_notice(view)
        return
    with st.container():
        undo_notice(view)
    draft = state.entries.enquiry
    st.markdown("#### When can we deliver this?", anchors=False)
    with row():
        basis = moment_inputs(view, plan)
        labels = "Material arrives", "Material, time"
        material = moment_input(labels, "replan:enquiry", draft, "material", plan, basis.moment, "It is here")
    with st.container(border=True, gap="xsmall"):
        orders = order_form(basis, "enquiry", draft, [job.name for job in state.entries.added])
    with st.container():
        _what_it_starts_from(basis)
    with st.container(), faults_in_place():
        try:
            jobs = orders()
        except Unfinished as missing:
            st.markdown(literal(str(missing)))
            return
        if draft.source != "file":
            jobs = tuple(job.with_fields(weight=usual_weight(basis.shop)) for job in jobs)
        release = max(basis.at, moment_of(material, basis.shop) if material else 0)
        _answer(basis, [released_by(job, release) for job in jobs])


def _what_it_starts_from(basis: Basis) -> None:
    if count := basis.state.correction_count:
        st.caption(
            f"This starts from the new plan in the Replan tab, with your {counted(count, 'correction')}. "
            "Accepting the order adopts that too."
        )
    other_plan_notice(basis)


def _plan_by_now(basis: Basis) -> Result | None:
    """The old order would leave a rush order last, and a promise would then be free to keep it late."""
    if not basis.is_ready:
        return None
    news = entered_news(basis)
    carried = old_order(basis, news)
    if not basis.state.correction_count:
        return carried.plan
    found = new_plan(basis, news)
    return found.plan if found else None


def _answer(basis: Basis, jobs: list[ShopJob]) -> None:
    found = None
    if plan := _plan_by_now(basis):
        found = searched(
            basis,
            "Promise",
            question_key(plan, jobs),
            lambda seconds, seed, work: promise(
                plan, jobs, seconds, seed, cancel=work, workers=work.workers()
            ),
        )
    if found is None:
        st.markdown("**Looking for the earliest date…**")
        return
    names = [job.name for job in jobs]
    headline, *further = promise_sentences(found)
    st.markdown(f"**{literal(headline)}**")
    st.markdown(literal(" ".join(further)))
    differs = found.first.blocks != found.plan.blocks
    with st.container(horizontal=True):
        _accept_button(basis, found, names, goes_first=False)
        if differs:
            _accept_button(basis, found, names, goes_first=True)
    plans = [(plan_heading(found.plan, "As promised"), found.plan)]
    if differs:
        plans.append((plan_heading(found.first, "If it goes first"), found.first))
    look = GanttLook(lit=names[0] if len(names) == 1 else None)
    gantt_chart(plans, "promise_gantt", "The plan with the enquiry, and that in which it goes first", look)
    if len(names) > 1:
        table(promise_rows(found))
    if payers := payer_rows(found):
        st.markdown("#### Who pays if it goes first", anchors=False)
        table(payers)


def _accept_button(basis: Basis, found: Promise, names: list[str], goes_first: bool) -> None:
    state = basis.state

    def accept() -> None:
        end = basis.shop.moment_text(max(own["first_end" if goes_first else "end"] for own in found.rows))
        remark = f"{listing(names, most=5)} {'are' if names[1:] else 'is'} accepted, to be done by {end}."
        left = ReplanState(Entries(keep=state.entries.keep))
        adopt_plan(basis.view, accepted(found, goes_first), remark, state, left)

    st.button(
        "Accept it, going first" if goes_first else "Accept it with this date",
        on_click=accept,
        type="secondary" if goes_first else "primary",
        help="It joins this page's plan, and is due when it was promised unless a later date was asked for.",
    )
