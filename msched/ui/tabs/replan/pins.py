"""A planner's wishes for one step, chosen in the chart or in a select box."""

import streamlit as st

from msched.charts.gantt_clicks import clicked_step
from msched.files.moments import moment_of
from msched.model.errors import InputError
from msched.model.result import Result
from msched.problems.shop.replanning.activities import StepKey
from msched.reports.labels import step_title
from msched.reports.present import begun_steps
from msched.studies.replanning import shop_of
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import choice_field, entry, faults_in_place, row, submitted
from msched.ui.tabs.replan.moments import moment_input
from msched.ui.tabs.replan.steps import placed_steps, step_labels
from msched.ui.visitor.tab_states import ReplanState
from msched.ui.workspace.commands.replanning import pin_step


def choose_clicked(state: ReplanState, chart_key: str) -> None:
    if clicked := clicked_step(st.session_state[chart_key].selection.points):
        state.chosen_step.set((clicked[0], clicked[1] or 1))
        # A tall chart keeps the controls out of sight.
        st.toast(literal(f"{clicked[0]} is chosen. Move it with the controls under the chart."))


def pin_inputs(basis: Basis, plan: Result) -> None:
    """`plan` is the one in the chart."""
    choice, shop, begun = basis.state.chosen_step, shop_of(plan), begun_steps(plan.scenario)
    ahead = {step: placed for step, placed in placed_steps(plan).items() if step not in begun}
    jobs = {job.name: job for job in shop.jobs}
    step = choice.value if choice.value in ahead else None
    # Without their times, which change with every new plan.
    names = {(name, number): step_title(jobs[name], number) for name, number in ahead}
    mirror(
        st.selectbox, "Move one step", "replan:pin", step, choice.set, options=list(names), format_func=names.get,
        placeholder="Click its bar, or choose it here", width=320,
    )  # fmt: skip
    if step:
        st.caption(literal(step_labels(plan, {step: ahead[step]})[step]))
        with faults_in_place():
            _wishes(basis, plan, step, ahead[step].machine)
    elif choice.value in begun and choice.value:
        name = step_title(jobs[choice.value[0]], choice.value[1])
        st.caption(literal(f"{name} has begun by then. If it has not, say so under 'Step early or late'."))


def _wishes(basis: Basis, plan: Result, step: StepKey, planned_machine: str) -> None:
    state, wish = basis.state, dict[str, object]()
    # An earlier wish for one machine has narrowed the plan's own step.
    job = next(
        job
        for job in (*basis.shop.jobs, *basis.corrections.added, *shop_of(plan).jobs)
        if job.name == step[0]
    )
    able = list(job.steps[step[1] - 1].times)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if submitted(state, "Run this next"):
            wish["is_next"] = True
        if len(able) > 1:
            with row(width="content"):
                machine = entry(
                    st.selectbox, "Its machine", choice_field("replan:pin:machine", state.pinned_machine),
                    planned_machine, options=able, width=150,
                )  # fmt: skip
                if submitted(state, "Only on this machine"):
                    wish["machine"] = machine
        with row(width="content"):
            labels = "Earliest start", "Earliest, time"
            moment = moment_input(
                labels, choice_field("replan:pin:not_before", state.not_before), basis.plan, basis.moment
            )
            is_held_back = submitted(state, "Not before")
    if is_held_back:
        if (earliest := moment_of(moment, basis.shop)) <= basis.at:
            raise InputError("Enter an earliest start that is later than now.")
        wish["not_before"] = earliest
    if wish:
        basis.view.state.do(pin_step, basis.moment, step, wish)
        st.rerun()
