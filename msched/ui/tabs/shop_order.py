"""Changing a shop's plan by hand: the order on each machine, and the choice of machine."""

from functools import partial

import streamlit as st

from msched.exports.csv_files import records_csv
from msched.exports.plan_workbook import XLSX, workbook_bytes
from msched.files.editable import EditableList
from msched.files.scenarios import scenario_bytes
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.text import listing, quoted
from msched.problems.shop.problem import Shop
from msched.reports import sentences
from msched.reports.labels import method_label, plan_heading
from msched.reports.late_causes import late_rows
from msched.reports.order_answer import on_time_sentence
from msched.reports.schedule_table import schedule_rows
from msched.studies.comparing import Outcome
from msched.studies.own_order import OwnOrder, QueuedStep
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.elements.widgets import mirror, remembered
from msched.ui.tabs.own_order import new_places, standing
from msched.ui.visitor.tab_states import ShopOrderState
from msched.ui.visitor.view import View

_HEADER = ["Position", "Order", "Step", "Machine"]


def shop_order_tab(view: View) -> None:
    state = view.state.shop_order
    with st.container(horizontal=True, vertical_alignment="bottom"):
        origin, machine = _choices(view, state)
    editor = st.container()
    try:
        with editor:
            own = _edited_plan(view, state, origin, machine)
    except InputError as fault:
        editor.error(literal(str(fault)))
        own = state.plan if state.plan and state.digest == view.digest else origin
    _outcome(view, own)


def _choices(view: View, state: ShopOrderState) -> tuple[Result, str]:
    methods, machines = [result.method for result in view.results], view.problem.machine_names
    method = state.start_from if state.start_from in methods else view.leader.method

    def start_from(chosen: str) -> None:
        state.start_from = chosen
        state.discard()

    mirror(
        st.selectbox, "Start from", "order_origin", method, start_from,
        options=methods, format_func=partial(method_label, view.problem), width=220,
    )  # fmt: skip
    machine = machines[0]
    if len(machines) > 1:
        machine = remembered(
            st.selectbox, "Steps on", "order_machine", state.machine, machine, options=machines, width=220
        )
    st.button("Discard my changes", on_click=state.discard, disabled=not (state.plan or state.table.edited))
    return view.result(method) or view.leader, machine


def _edited_plan(view: View, state: ShopOrderState, origin: Result, machine: str) -> Result:
    assert isinstance(view.problem, Shop)
    if state.plan and state.plan.scenario.job_names != view.problem.job_names:
        state.discard()
    order = OwnOrder(view.problem, (state.plan or origin).blocks)
    if state.plan and state.digest != view.digest:
        state.plan, state.digest = order.plan(), view.digest
    queue = order.queue(machine)
    if state.queue != queue:
        rows = [[str(place), step.job, str(step.step), machine] for place, step in enumerate(queue, 1)]
        state.table.restart(EditableList(_HEADER, ["weight", "name", "step", "machine"], rows))
        state.queue = queue
    choices = order.choices(machine)
    _editor(state, list(dict.fromkeys([machine, *(name for names in choices for name in names)])))
    if state.table.edited:
        machines = [row[3] for row in state.table.cells.rows]
        for step, name, able in zip(queue, machines, choices, strict=True):
            if name not in able:
                raise InputError(
                    f"Step {step.step} of {quoted(step.job)} cannot run on {quoted(name)}. "
                    f"Choose {listing([*map(quoted, able)], 'or')}."
                )
        state.plan, state.pulled = order.rearranged(machine, new_places(state.table.cells), machines)
        state.digest, state.queue = view.digest, None
        st.rerun()
    if state.pulled:
        st.info(literal(f"For this order to work, {_steps_text(state.pulled)} had to move forward too."))
    return state.plan or origin


def _editor(state: ShopOrderState, machines: list[str]) -> None:
    st.caption(
        "Type a new position for a step, and the others make room."
        + " Or choose another machine for it." * (len(machines) > 1)
    )
    columns = {
        1: st.column_config.TextColumn("Order", disabled=True),
        2: st.column_config.TextColumn("Step", disabled=True),
        3: st.column_config.SelectboxColumn("Machine", options=machines, required=True),
    }
    state.table.edit("queue", columns, fixed_rows=True)


def _steps_text(steps: list[QueuedStep]) -> str:
    return listing([f"step {step.step} of {step.job} on {step.machine}" for step in steps])


def _outcome(view: View, own: Result) -> None:
    best, aim = view.leader, view.problem.objective_kind.label
    st.markdown(f"**{literal(on_time_sentence(own))}** {aim}: {standing(own, best)} the best plan.")
    plans = [(plan_heading(own, "This order"), own), (plan_heading(best, "Best plan"), best)]
    gantt_chart(
        plans[: 1 if own is best else 2], "own_gantt", "Your own order and the best plan on one time axis"
    )
    table(late_rows(own))
    outcomes = [*view.finished, *([] if own in view.results else [Outcome(own.method, own)])]
    downloads = (
        (
            "Workbook",
            partial(workbook_bytes, own, outcomes, sentences.caveats(view.variant), view.state.cautions),
            "plan.xlsx",
            XLSX,
        ),
        ("Schedule CSV", lambda: records_csv(schedule_rows(own)), "schedule.csv", "text/csv"),
        ("Scenario file", partial(scenario_bytes, view.problem, own), "scenario.json", "application/json"),
    )
    with st.container(horizontal=True):
        for label, content, file_name, kind in downloads:
            st.download_button(label, content, file_name, kind, on_click="ignore", icon=":material/download:")
