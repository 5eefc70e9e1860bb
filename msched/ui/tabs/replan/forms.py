"""The forms for what did not go as planned."""

import contextlib
from collections.abc import Callable
from functools import partial

import streamlit as st

from msched.files.moments import moment_of
from msched.model.errors import InputError
from msched.model.limits import MAX_NUMBER
from msched.problems.shop.replanning.advancing import require_new
from msched.problems.shop.replanning.news import Breakdown, StepReport, StepState
from msched.ui.elements.widgets import mirror, uploader
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import (
    choice_field,
    duration_input,
    entry,
    faults_in_place,
    required_duration,
    row,
    submitted,
)
from msched.ui.tabs.replan.moments import moment_input
from msched.ui.tabs.replan.new_orders import due_at, rush_weight, usual_due
from msched.ui.tabs.replan.order_form import order_form
from msched.ui.tabs.replan.steps import placed_steps, step_labels
from msched.ui.visitor.tab_states import Form
from msched.ui.workspace.commands import replanning
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace

_STATES: dict[StepState, str] = {"done": "Finished", "running": "Still running", "not-begun": "Not begun"}


def correction_forms(basis: Basis) -> None:
    state = basis.state
    mirror(
        st.pills, "What did not go as planned?", "replan:form", state.form, partial(setattr, state, "form"),
        options=list(_FORMS), format_func=lambda form: _FORMS[form][0],
    )  # fmt: skip
    with st.container():
        if state.form:
            with st.container(border=True, gap="xsmall"), faults_in_place():
                _FORMS[state.form][1](basis)


def _enter(basis: Basis, command: Callable[..., Workspace], correction: object) -> None:
    """The answer moves up into the form's place."""
    basis.view.state.do(command, basis.moment, correction)
    basis.state.form = None


def _done(basis: Basis, command: Callable[..., Workspace], correction: object) -> None:
    _enter(basis, command, correction)
    st.rerun()


def _breakdown_form(basis: Basis) -> None:
    shop, names, field = basis.shop, basis.shop.machine_names, partial(basis.field, "breakdown")
    with row():
        machine = entry(
            st.selectbox, "Machine", field("machine"), None if names[1:] else names[0],
            options=names, width=180, placeholder="Choose one",
        )  # fmt: skip
        duration_input("Down for", field("duration"), shop, "")
        start = moment_input(("From", "From, time"), field("start"), basis.plan, basis.moment, "Now")
        if not submitted(basis.state, "Add the breakdown", type="primary"):
            return
    if machine is None:
        raise InputError("Choose the machine that is down.")
    duration = required_duration(basis.drafts.breakdown.duration, shop, "Enter how long the machine is down.")
    breakdown = Breakdown(machine=machine, duration=duration, start=moment_of(start, shop) if start else None)
    _done(basis, replanning.add_breakdown, breakdown)


def _report_form(basis: Basis) -> None:
    shop, field, at = basis.shop, partial(basis.field, "report"), basis.likely_at
    draft, jobs = basis.drafts.report, {job.name: job for job in shop.jobs}
    nearest_first = sorted(
        placed_steps(basis.plan).items(), key=lambda p: max(p[1].start - at, at - p[1].end)
    )
    labels, end, machine = step_labels(basis.plan, dict(nearest_first)), "", None
    with row():
        step = entry(
            st.selectbox, "Step", field("step"), options=list(labels), format_func=labels.get, width=480,
            placeholder="Choose one, or type its order",
        )  # fmt: skip
        entry(
            st.selectbox,
            "It is",
            field("state"),
            options=list(_STATES),
            format_func=_STATES.get,
            width=150,
        )
        if draft.state != "not-begun":
            label = "Finished" if draft.state == "done" else "Will finish"
            end = moment_input((label, f"{label}, time"), field("end"), basis.plan, basis.moment, "Not known")
            if step and len(able := jobs[step[0]].steps[step[1] - 1].times) > 1:
                machine = entry(
                    st.selectbox, "On machine", field("machine"), "", options=["", *able], width=150,
                    format_func=lambda name: name or "As planned",
                )  # fmt: skip
        if not submitted(basis.state, "Add the report", type="primary"):
            return
    if step is None:
        raise InputError("Choose the step.")
    report = StepReport(
        job=step[0], step=step[1], state=draft.state, end=moment_of(end, shop) if end else None,
        machine=machine or None,
    )  # fmt: skip
    _done(basis, replanning.add_report, report)


def _cancel_form(basis: Basis) -> None:
    state = basis.state
    names = [name for name in basis.shop.job_names if name not in basis.corrections.cancelled]
    with row():
        name = entry(
            st.selectbox, "Order", choice_field("replan:cancel", state.to_cancel), options=names, width=240,
            placeholder="Choose one",
        )  # fmt: skip
        if not submitted(state, "Cancel the order", type="primary"):
            return
    if name is None:
        raise InputError("Choose the order that is cancelled.")
    _done(basis, replanning.cancel_order, name)


def _rush_form(basis: Basis) -> None:
    shop, field, so_far = basis.shop, partial(basis.field, "rush"), None
    orders, is_file = order_form(basis, "rush"), basis.drafts.rush.source == "file"
    with contextlib.suppress(InputError):
        so_far = next((job for job in orders() if job.due is None), None)
    if shop.objective == "makespan":
        st.caption(
            "The plan is for the earliest finish of all work, which heeds no due date or weight. Change 'Plan for' "
            "in the sidebar, or click the order's bar and run it next."
        )
    with row():
        due = ""
        if so_far or not is_file:
            usual = usual_due(shop, basis.likely_at, so_far)
            due = moment_input(("Due", "Due, time"), field("due"), basis.plan, usual)
        weight = entry(
            st.number_input, "Weight, at least" if is_file else "Weight", field("weight"), rush_weight(shop),
            min_value=0.0, max_value=float(MAX_NUMBER), step=1.0, format="%g", width=130,
            help="An order of weight 10 counts as much as ten of weight 1.",
        )  # fmt: skip
        if not submitted(basis.state, "Add the rush order", type="primary"):
            return
    jobs = [
        (due_at(job, due, shop) if job.due is None else job).with_fields(
            weight=max(job.weight, weight) if is_file else weight
        )
        for job in orders()
    ]
    require_new(shop, [*basis.corrections.added, *jobs])
    _done(basis, replanning.add_orders, jobs)


def _export_form(basis: Basis) -> None:
    label = "Today's export of the same orders (xlsx, CSV), with their statuses"
    uploader(label, "replan:export:file", lambda *file: _enter(basis, replanning.set_export, Upload(*file)))


_FORMS: dict[Form, tuple[str, Callable[[Basis], None]]] = {
    "down": ("Machine down", _breakdown_form),
    "step": ("Step early or late", _report_form),
    "cancel": ("Order cancelled", _cancel_form),
    "rush": ("Rush order", _rush_form),
    "export": ("Fresh export", _export_form),
}
