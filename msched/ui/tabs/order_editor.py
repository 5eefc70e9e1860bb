"""Changing the followed plan by hand: the order on each machine, and the choice of machine."""

from collections.abc import Sequence
from itertools import compress

import streamlit as st

from msched.catalog.methods import BEST
from msched.charts.gantt_layers import Plans
from msched.files.editable import EditableList
from msched.files.meaning.values import CellReader
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.text import listing, percent, quoted
from msched.model.ties import is_tie
from msched.reports.labels import method_label, plan_heading
from msched.studies.own_order import QueuedStep, Rearranged
from msched.studies.own_queues import EVERY_MACHINE
from msched.ui.elements.displays import literal, show_fault
from msched.ui.elements.edited_table import Rows, edit_table
from msched.ui.elements.widgets import remembered
from msched.ui.tabs.plan_choice import any_plan_choice
from msched.ui.visitor.following import take_as_seen
from msched.ui.visitor.tab_states import RefusedEdit
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.plans import discard_own_order, set_own_order
from msched.ui.workspace.own_orders import queues_of


def order_editor(view: View, machines: Sequence[str], has_steps: bool = False) -> None:
    state, machine = view.state.own_order, machines[0]

    def discard() -> None:
        if state.refused is None:
            view.state.do(discard_own_order)
        state.refused = None

    with (controls := st.container(horizontal=True, vertical_alignment="bottom")):
        any_plan_choice(view, "Start from", "order_origin")
        if len(machines) > 1:
            machine = remembered(
                st.selectbox, "Steps on" if has_steps else "Jobs on", "order_machine", state.machine, machine,
                options=list(machines), format_func=_machine_label, width=220,
            )  # fmt: skip
    with st.container():
        is_refused = _edit(view, machine, has_steps)
    has_own_order = view.workspace.own_order is not None and not view.workspace.is_corrected
    label = "Discard this edit" if is_refused else "Discard my changes"
    controls.button(label, on_click=discard, disabled=not (is_refused or has_own_order))


def _machine_label(machine: str) -> str:
    return "Every machine" if machine == EVERY_MACHINE else machine


def _edit(view: View, machine: str, has_steps: bool) -> bool:
    """Returns whether the table holds an edit that was refused."""
    state, plan = view.state.own_order, view.followed.result
    order = queues_of(view.problem, plan)
    queue, choices = order.queue(machine), order.choices(machine)
    options = list(dict.fromkeys([machine, *(name for names in choices for name in names)]))
    cells = _cells(queue, has_steps, with_machines=has_steps or len(options) > 1)
    refused = state.refused = state.refused if state.refused and state.refused.queue == queue else None

    def store(rows: Rows) -> None:
        try:
            own, pulled = _rearranged(plan, machine, cells._replace(rows=rows), has_steps)
        except InputError as fault:
            state.refused = RefusedEdit(queue, rows, str(fault))
            return
        state.refused, state.pulled = None, (own.blocks, pulled)
        view.state.do(set_own_order, own)
        take_as_seen(view.state)

    st.caption(_how_to(view, "step" if has_steps else "job", options))
    columns = {
        place: st.column_config.SelectboxColumn(title, options=options, required=True)
        if title == "Machine"
        else st.column_config.TextColumn(title, disabled=title != "Position")
        for place, title in enumerate(cells.header)
    }
    # The next better plan would replace the table, and with it what the visitor is typing.
    is_locked = view.is_searching
    edit_table(
        "queue", cells.header, refused.rows if refused else cells.rows, store, columns, True, is_locked
    )
    if refused:
        show_fault(refused.reason)
    elif state.pulled[1] and state.pulled[0] == plan.blocks:
        steps = listing([f"step {step.step} of {step.job} on {step.machine}" for step in state.pulled[1]])
        st.info(literal(f"For this order to work, {steps} had to move forward too."))
    return refused is not None


def _how_to(view: View, noun: str, machines: list[str]) -> str:
    if view.is_searching:
        return "You can change this order as soon as the search has ended."
    how = f"Type a new position for a {noun}, and the others make room."
    how += " Or choose another machine for it." * (len(machines) > 1)
    return f"{how} The page then follows your order{', and adopts your corrections' * bool(view.workspace.present)}."


def _rearranged(plan: Result, machine: str, cells: EditableList, has_steps: bool) -> Rearranged:
    order = queues_of(plan.scenario, plan)
    machines = [row[-1] if "Machine" in cells.header else machine for row in cells.rows]
    for step, name, able in zip(order.queue(machine), machines, order.choices(machine), strict=True):
        if name not in able:
            subject = f"Step {step.step} of" if has_steps else "Job"
            raise InputError(
                f"{subject} {quoted(step.job)} cannot run on {quoted(name)}. "
                f"Choose {listing([*map(quoted, able)], 'or')}."
            )
    return order.rearranged(machine, _new_places(cells), machines)


def _cells(queue: list[QueuedStep], with_steps: bool, with_machines: bool) -> EditableList:
    header = ["Position", "Order" if with_steps else "Job", "Step", "Machine"]
    rows = [[str(place), step.job, str(step.step), step.machine] for place, step in enumerate(queue, 1)]
    shown = (True, True, with_steps, with_machines)
    return EditableList(
        list(compress(header, shown)),
        list(compress(("weight", "name", "step", "machine"), shown)),
        [list(compress(row, shown)) for row in rows],
    )


def _new_places(positions: EditableList) -> list[int]:
    """The rows' indices by their first cells. A row that is given a taken position goes there."""
    table = positions.table()
    cells = CellReader(table, ReadOptions(decimal="point"), [])
    keys = [(cells.number(row, 0), row.number) for row in table.rows]
    cells.finish()
    ranked = sorted(keys, key=lambda key: (key[0], key[0] - key[1]))
    return [number - 1 for _, number in ranked]


def beside_the_best(view: View) -> tuple[Plans, str]:
    """The followed plan and, if that is another, the best one. The words say how they compare."""
    own, best = view.plan, view.result(BEST)
    plans: Plans = [(plan_heading(own, "This order"), own)]
    if best is None:
        return plans, ""
    name = method_label(view.problem, BEST)
    if best.blocks != own.blocks:
        plans = [*plans, (plan_heading(best, name), best)]
    return plans, f"{_standing(own, best)} the {name.lower()}"


def _standing(own: Result, best: Result) -> str:
    excess = own.objective - best.objective
    if is_tie(own.objective, best.objective):
        return "as good as"
    if not best.objective:
        return "above"
    return f"{percent(excess / best.objective)} {'above' if excess > 0 else 'below'}"
