"""The Replan tab: the time, what did not go as planned, and the answer."""

import streamlit as st

from msched.model.errors import InputError
from msched.studies.replanning import shop_of
from msched.ui.elements.displays import show_fault
from msched.ui.elements.widgets import mirror
from msched.ui.tabs.replan.answer import show_new_plan, show_present_plan
from msched.ui.tabs.replan.basis import Basis, moment_inputs, waits_for_a_choice
from msched.ui.tabs.replan.controls import faults_in_place, row
from msched.ui.tabs.replan.corrections import correction_list, entered_corrections
from msched.ui.tabs.replan.forms import correction_forms
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.replanning import set_keep, start_over

_MOST_KEPT = 1e9


def replan_tab(view: View) -> None:
    state, corrections = view.state.replan, view.workspace.corrections
    was_pressed = state.pressed is not None
    if waits_for_a_choice(view):
        entered_corrections(view, shop_of((corrections.held or view.followed).result))
        return
    with row():
        basis = moment_inputs(view)
        _keep_input(basis)
        st.button(
            "Start over",
            on_click=view.state.action(start_over),
            type="tertiary",
            disabled=not corrections.is_begun,
        )
    correction_forms(basis)
    with st.container(gap=None):
        correction_list(basis)
    with st.container(), faults_in_place():
        _answer(basis)
    if was_pressed:  # The second half of a double click may find its form gone.
        state.pressed = None


def _keep_input(basis: Basis) -> None:
    keep = float(basis.corrections.keep)
    mirror(
        st.number_input, f"Keep the next {'hours' if basis.shop.unit else 'time units'} as planned", "replan:keep",
        keep, basis.view.state.action(set_keep), min_value=0.0, max_value=max(_MOST_KEPT, keep), step=1.0,
        format="%g", width=250,
        help="The steps that were to start within so much working time keep their machine and their turn.",
    )  # fmt: skip


def _answer(basis: Basis) -> None:
    workspace, corrections = basis.view.workspace, basis.corrections
    if workspace.present:
        show_new_plan(basis, workspace.present)
    elif corrections.is_begun and not workspace.held:
        st.markdown("Waiting for the plan to start from…")
    elif not isinstance(fault := corrections.present, InputError):
        show_present_plan(basis)
    elif fault is not corrections.export_reading:  # The list of corrections has that one.
        show_fault(fault)
