"""The sidebar's sliders for the weights of one due date's jobs, and of one job."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from msched.catalog.weights import WEIGHTS, ListWeights, Side
from msched.model.text import counted, listing
from msched.studies.variants import Variant
from msched.ui.elements.displays import literal
from msched.ui.elements.widgets import lazy_expander, number_control, remembered
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.settings import set_weight
from msched.ui.workspace.open_weights import open_weights

_MOST_JOBS_OPEN = 200
"""An open panel sends every job's name to the browser on each run."""


def weight_inputs(state: PageState, variant: Variant) -> None:
    if (weights := variant.weights) is None:
        return
    objective = variant.settings.get("objective", variant.base.objective_kind.name)
    if objective in weights.weighting.unused_by:
        return
    values = variant.settings.get(WEIGHTS, {})
    panel = lazy_expander("Weights", expanded=len(variant.base.jobs) <= _MOST_JOBS_OPEN)
    if not panel.open:
        return
    with panel:
        jobs, due_dates = open_weights(weights, values)
        if due_dates:
            _due_date_sliders(state, weights, values, due_dates)
            if note := weights.weighting.due_date_notes.get(objective):
                st.caption(note)
        if jobs:
            _job_sliders(state, weights, values, jobs)
        else:
            st.caption("Every step has begun, so no weight can change the plan.")
        _list_changes(weights, values)


def _due_date_sliders(
    state: PageState, weights: ListWeights, values: Mapping[str, Any], numbers: list[int]
) -> None:
    def title(number: int) -> str:
        return f"{weights.due_text(number)} ({counted(len(weights.due_groups[number - 1]), 'job')})"

    number = remembered(
        st.selectbox,
        "All jobs due at",
        "due_date",
        state.sidebar.due_date,
        numbers[0],
        options=numbers,
        format_func=title,
    )
    for side in weights.weighting.sides:
        p = weights.for_due_date(side, number)
        store = state.action(set_weight, p.name, ())
        number_control(p, values.get(p.name, p.value), f"{p.label} of these jobs, % of original", store)


def _job_sliders(
    state: PageState, weights: ListWeights, values: Mapping[str, Any], numbers: list[int]
) -> None:
    by_name = {weights.problem.jobs[number - 1].name: number for number in numbers}
    names, sides = list(by_name), weights.weighting.sides
    name = remembered(st.selectbox, "One job", "weighted_job", state.sidebar.job, names[0], options=names)
    number = by_name[name]
    current = weights.own_weights(number, values)
    for side in sides:
        p = weights.for_job(side, number)
        # A job that is listed with two different weights has no one weight to show.
        shown = next((v for v in (side.of(current), values.get(p.name), p.value) if v is not None), None)
        if shown is not None and (p.value is not None or p.name in values):
            replaced = tuple(f"{other.name}.{number}" for other in sides if _is_part(other, side))
            number_control(p, shown, f"{p.label} of this job", state.action(set_weight, p.name, replaced))


def _is_part(side: Side, whole: Side) -> bool:
    return set(side.positions) < set(whole.positions)


def _list_changes(weights: ListWeights, values: Mapping[str, Any]) -> None:
    """The sliders show one due date and one job, so the others' settings would be out of sight."""
    jobs, dues = weights.changed(values)
    changed = [f"the jobs due at {weights.due_text(number)}" for number in dues]
    changed += [weights.problem.jobs[number - 1].name for number in jobs]
    if changed:
        st.caption(literal(f"Set for {listing(changed)}. The tab 'What if' can sweep these weights."))
