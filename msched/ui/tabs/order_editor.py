"""Changing a plan by hand: the order on each machine, and the choice of machine."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import compress
from typing import NamedTuple

import streamlit as st

from msched.catalog.methods import BEST
from msched.files.editable import EditableList
from msched.files.meaning.values import CellReader
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.text import listing, percent, quoted
from msched.model.ties import is_tie
from msched.reports.labels import method_label
from msched.studies.own_order import OwnOrder, QueuedStep
from msched.studies.own_queues import EVERY_MACHINE, OwnQueues
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import mirror, remembered
from msched.ui.visitor.tab_states import OwnOrderState
from msched.ui.visitor.view import View


class Editing(NamedTuple):
    """What differs between the pages."""

    first_origin: str
    """The method to start from, until the visitor picks one."""
    machines: Sequence[str]
    queues_of: Callable[[Result], OwnOrder | OwnQueues]
    has_steps: bool = False


def own_plan(view: View, editing: Editing) -> Result:
    """Show the editor. Until something is changed, the plan is the very one that it starts from."""
    state = view.state.own_order
    _follow_scenario(view, state, editing)
    with (controls := st.container(horizontal=True, vertical_alignment="bottom")):
        origin, machine = _choices(view, state, editing)
    with st.container():
        try:
            _edit(view, state, editing, editing.queues_of(state.plan or origin), machine)
        except InputError as fault:
            st.error(literal(str(fault)))
    is_changed = state.plan is not None or state.table.edited  # An edit that was refused counts too.
    controls.button("Discard my changes", on_click=state.discard, disabled=not is_changed)
    return state.plan or origin


def _follow_scenario(view: View, state: OwnOrderState, editing: Editing) -> None:
    """An edited order outlives a change of settings, but not a change of jobs."""
    if state.plan is None or state.digest == view.digest:
        return
    planned = state.plan.scenario.without_plan()
    if planned.job_names != view.problem.job_names:
        state.discard()
    elif planned != view.problem.without_plan():
        try:
            state.plan = editing.queues_of(state.plan).plan()
        except InputError as fault:
            st.warning(literal(f"Your own order no longer fits, and was discarded. {fault}"))
            state.discard()
    state.digest = view.digest


def _choices(view: View, state: OwnOrderState, editing: Editing) -> tuple[Result, str]:
    methods = [result.method for result in view.results]
    method = next(m for m in (state.start_from, editing.first_origin, view.leader.method) if m in methods)

    def start_from(chosen: str) -> None:
        state.start_from = chosen
        state.discard()

    mirror(
        st.selectbox, "Start from", "order_origin", method, start_from,
        options=methods, format_func=partial(method_label, view.problem), width=220,
    )  # fmt: skip
    machine = editing.machines[0]
    if len(editing.machines) > 1:
        machine = remembered(
            st.selectbox, "Steps on" if editing.has_steps else "Jobs on", "order_machine", state.machine, machine,
            options=list(editing.machines), format_func=_machine_label, width=220,
        )  # fmt: skip
    return view.result(method) or view.leader, machine


def _machine_label(machine: str) -> str:
    return "Every machine" if machine == EVERY_MACHINE else machine


def _edit(
    view: View, state: OwnOrderState, editing: Editing, order: OwnOrder | OwnQueues, machine: str
) -> None:
    queue, choices = order.queue(machine), order.choices(machine)
    options = list(dict.fromkeys([machine, *(name for names in choices for name in names)]))
    cells = _cells(queue, editing.has_steps, with_machines=editing.has_steps or len(options) > 1)
    if state.queue != queue or state.table.cells.header != cells.header:
        state.table.restart(cells)
        state.queue = queue
    # The next better plan would replace the table, and with it what the visitor is typing.
    follows_search = view.is_running(BEST) and state.plan is None and state.start_from in (None, BEST)
    _table(state, "step" if editing.has_steps else "job", options, bool(view.search) and follows_search)
    if state.table.edited:
        machines = [row[-1] if "Machine" in cells.header else machine for row in state.table.cells.rows]
        for step, name, able in zip(queue, machines, choices, strict=True):
            if name not in able:
                subject = f"Step {step.step} of" if editing.has_steps else "Job"
                raise InputError(
                    f"{subject} {quoted(step.job)} cannot run on {quoted(name)}. "
                    f"Choose {listing([*map(quoted, able)], 'or')}."
                )
        state.plan, state.pulled = order.rearranged(machine, _new_places(state.table.cells), machines)
        state.digest, state.queue = view.digest, None
        st.rerun()
    if state.pulled:
        steps = listing([f"step {step.step} of {step.job} on {step.machine}" for step in state.pulled])
        st.info(literal(f"For this order to work, {steps} had to move forward too."))


def _cells(queue: list[QueuedStep], with_steps: bool, with_machines: bool) -> EditableList:
    header = ["Position", "Order" if with_steps else "Job", "Step", "Machine"]
    rows = [[str(place), step.job, str(step.step), step.machine] for place, step in enumerate(queue, 1)]
    shown = (True, True, with_steps, with_machines)
    return EditableList(
        list(compress(header, shown)),
        list(compress(("weight", "name", "step", "machine"), shown)),
        [list(compress(row, shown)) for row in rows],
    )


def _table(state: OwnOrderState, noun: str, machines: list[str], is_locked: bool) -> None:
    how = f"Type a new position for a {noun}, and the others make room."
    how += " Or choose another machine for it." * (len(machines) > 1)
    st.caption("You can change this order as soon as the search has ended." if is_locked else how)
    columns = {
        place: st.column_config.SelectboxColumn(title, options=machines, required=True)
        if title == "Machine"
        else st.column_config.TextColumn(title, disabled=title != "Position")
        for place, title in enumerate(state.table.cells.header)
    }
    state.table.edit("queue", columns, fixed_rows=True, disabled=is_locked)


def _new_places(positions: EditableList) -> list[int]:
    """The rows' indices by their first cells. A row that is given a taken position goes there."""
    table = positions.table()
    cells = CellReader(table, ReadOptions(decimal="point"), [])
    keys = [(cells.number(row, 0), row.number) for row in table.rows]
    cells.finish()
    ranked = sorted(keys, key=lambda key: (key[0], key[0] - key[1]))
    return [number - 1 for _, number in ranked]


def standing(own: Result, best: Result) -> str:
    excess = own.objective - best.objective
    if is_tie(own.objective, best.objective):
        return "as good as"
    if not best.objective:
        return "above"
    return f"{percent(excess / best.objective)} {'above' if excess > 0 else 'below'}"
