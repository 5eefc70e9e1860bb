"""The Promise tab: when an enquiry can be delivered."""

import streamlit as st

from msched.charts.gantt_look import GanttLook
from msched.files.moments import moment_of
from msched.model.errors import InputError
from msched.model.text import counted, listing
from msched.problems.shop.jobs import ShopJob
from msched.reports.labels import plan_heading
from msched.reports.promise_answer import promise_rows, promise_sentences, promise_tables
from msched.studies.promising import Promise, accepted, promise_behind
from msched.studies.replanning import Carried, carried_on
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.tabs.replan.basis import Basis, moment_inputs, waits_for_a_choice
from msched.ui.tabs.replan.controls import Unfinished, faults_in_place, row
from msched.ui.tabs.replan.moments import moment_input
from msched.ui.tabs.replan.new_orders import usual_weight
from msched.ui.tabs.replan.order_form import order_form
from msched.ui.visitor.following import take_as_seen
from msched.ui.visitor.planning import question_key, searched
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.replanning import accept_enquiry
from msched.ui.workspace.corrections import Corrections, released_by


def promise_tab(view: View) -> None:
    if waits_for_a_choice(view):
        st.markdown("A promise starts from your corrections. Choose above what becomes of them.")
        return
    st.markdown("#### When can we deliver this?", anchors=False)
    with row():
        basis = moment_inputs(view)
        labels = "Material arrives", "Material, time"
        material = moment_input(
            labels, basis.field("enquiry", "material"), basis.plan, basis.moment, "It is here"
        )
    with st.container(border=True, gap="xsmall"):
        orders = order_form(basis, "enquiry")
    with st.container():
        if count := basis.corrections.count:
            st.caption(
                f"This starts from the plan with your {counted(count, 'correction')}. "
                "Accepting the order adopts that too."
            )
    with st.container(), faults_in_place():
        try:
            jobs = orders()
        except Unfinished as missing:
            st.markdown(literal(str(missing)))
            return
        if basis.drafts.enquiry.source != "file":
            jobs = tuple(job.with_fields(weight=usual_weight(basis.shop)) for job in jobs)
        release = max(basis.at, moment_of(material, basis.shop) if material else 0)
        if not isinstance(basis.corrections.present, InputError):  # The page names that fault.
            _answer(basis, [released_by(job, release) for job in jobs])


def _plan_by_now(basis: Basis) -> Carried | None:
    """The followed plan at the time in the form, with the steps that are to stay. None while it is searched for."""
    view, answers = basis.view, basis.state.answers
    if view.is_searching:
        return None
    if present := view.workspace.present:
        return present.carried._replace(plan=view.followed.result)
    news = Corrections(at=basis.moment, keep=basis.corrections.keep).news(view.followed)
    if news.at == basis.shop.now and not news.keep:
        return Carried(basis.plan, [])
    key = question_key(basis.plan, news), view.workspace.inputs.digest
    if "By now" not in answers or answers["By now"][0] != key:
        answers["By now"] = key, carried_on(basis.plan, news)
    carried: Carried = answers["By now"][1]
    return carried


def _answer(basis: Basis, jobs: list[ShopJob]) -> None:
    view, found = basis.view, None
    if by_now := _plan_by_now(basis):
        plan, _, held = by_now
        found = searched(
            view.state, view.workspace, view.tracker, "Promise", question_key(plan, (jobs, sorted(held))),
            lambda seconds, seed, work: promise_behind(
                plan, held, jobs, seconds, seed, cancel=work, workers=work.workers()
            ),
        )  # fmt: skip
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
    for title, rows in promise_tables(found).items():
        st.markdown(f"#### {title}", anchors=False)
        table(rows)


def _accept_button(basis: Basis, found: Promise, names: list[str], goes_first: bool) -> None:
    view = basis.view

    def accept() -> None:
        end = basis.shop.moment_text(max(own["first_end" if goes_first else "end"] for own in found.rows))
        remark = f"{listing(names, most=5)} {'are' if names[1:] else 'is'} accepted, to be done by {end}."
        view.state.do(accept_enquiry, view.workspace, accepted(found, goes_first), remark)
        take_as_seen(view.state)

    st.button(
        "Accept it, going first" if goes_first else "Accept it with this date",
        on_click=accept,
        type="secondary" if goes_first else "primary",
        help="It joins this page's plan, and is due when it was promised unless a later date was asked for.",
    )
