"""The new plan beside carrying on in the old order."""

from functools import partial
from typing import Literal

import streamlit as st

from msched.charts.gantt_layers import Plans
from msched.charts.gantt_look import GanttLook
from msched.model.result import Result
from msched.model.text import counted
from msched.model.ties import is_lower
from msched.problems.shop.replanning.moved_steps import moved_steps
from msched.reports.labels import plan_heading
from msched.reports.late_causes import late_rows
from msched.reports.present import begun_steps
from msched.reports.replan_answer import change_rows, replan_sentences
from msched.studies.replanning import Revision, shop_of
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.tabs.downloads import plan_downloads
from msched.ui.tabs.replan.adoption import adopt_plan
from msched.ui.tabs.replan.basis import Basis
from msched.ui.tabs.replan.controls import show_notes
from msched.ui.tabs.replan.pins import choose_clicked, pin_inputs
from msched.ui.tabs.replan.steps import placed_steps
from msched.ui.visitor.planning import new_plan
from msched.ui.workspace.commands.replanning import set_time
from msched.ui.workspace.corrections import Present

_CHART = "replan_gantt"
_OLD_ORDER = "Carrying on in the old order"


def show_present_plan(basis: Basis) -> None:
    """While there is nothing to replan. The parts stand where those of an answer will."""
    view = basis.view
    st.markdown(
        "Set the time, and add only what did not go as planned. The rest is taken to have gone to plan."
    )
    with st.container(horizontal=True):
        if basis.likely_at > basis.shop.now:
            st.button("All went as planned until then", on_click=view.state.action(set_time, basis.moment))
    _chart(basis, [(plan_heading(view.plan, "The plan"), view.plan)], frozenset())
    with st.container():
        pin_inputs(basis, view.plan)
        plan_downloads(view)


def show_new_plan(basis: Basis, present: Present) -> None:
    """With corrections, the new plan is the page's. With a time alone the old order is, and a new plan is offered."""
    view, carried, is_followed = basis.view, present.carried.plan, bool(basis.corrections.count)
    found = _revision(basis, present) if is_followed else new_plan(view.state, view.workspace, view.tracker)
    headline, *further = (
        replan_sentences(found) if found else ["Looking for a better plan than the old order…"]
    )
    is_offered = found is not None and not is_followed and _is_a_gain(found)
    st.markdown(
        f"**{'With a new plan: ' * is_offered}{literal(headline)}** {_advice(found) if found else ''}"
    )
    with st.container(horizontal=True):
        _adopt_button(
            basis, "Adopt the new plan", found and found.plan, "The new plan is adopted.", "primary"
        )
        _adopt_button(basis, "Keep the old order", carried, "The old order is carried on.", "secondary")
    plans: Plans = [
        (plan_heading(found.plan, "New plan"), found.plan) if found else ("New plan: searching…", None),
        (plan_heading(carried, _OLD_ORDER), carried),
    ]
    _chart(basis, plans if is_followed else plans[::-1], _differing_steps(found) if found else frozenset())
    with st.container():
        pin_inputs(basis, view.plan)
        if found:
            _details(basis, found, further, "What a new plan would change" if is_offered else "What changes")


def _revision(basis: Basis, present: Present) -> Revision | None:
    view, carried = basis.view, present.carried
    if view.is_searching:
        return None
    moves = moved_steps(shop_of(view.plan), basis.plan.blocks, view.plan.blocks)
    return Revision(basis.plan, carried.plan, view.plan, moves, carried.notes, present.news)


def _is_a_gain(found: Revision) -> bool:
    return is_lower(found.plan.objective, found.carried.objective)


def _advice(found: Revision) -> str:
    count = _delayed(found)
    later = f" {counted(count, 'step')} {'starts' if count == 1 else 'start'} later." if count else ""
    if found.moves:
        return f"The new plan gives {counted(len(found.moves), 'step')} another turn or machine.{later}"
    if _is_a_gain(found) or found.news.added:
        steps = "The other steps keep their turn." if found.news.added else "Every step keeps its turn."
        return f"{steps}{later}"
    return f"Carry on in the old order.{later}"


def _delayed(found: Revision) -> int:
    before, after = placed_steps(found.before), placed_steps(found.plan)
    begun = begun_steps(found.plan.scenario)
    return sum(
        is_lower(before[step].start, after[step].start)
        for step in before.keys() & after.keys() - begun.keys()
    )


def _differing_steps(found: Revision) -> frozenset[tuple[str, int]]:
    """A new order's steps too, where the new plan has found them a better place."""
    added = found.news.added if _is_a_gain(found) else ()
    new = ((job.name, number) for job in added for number in range(1, len(job.steps) + 1))
    return frozenset([*new, *((move.job, move.step) for move in found.moves)])


def _adopt_button(
    basis: Basis, label: str, plan: Result | None, remark: str, kind: Literal["primary", "secondary"]
) -> None:
    def take() -> None:
        if plan:
            adopt_plan(basis.view, plan, remark)

    st.button(
        label, on_click=take, type=kind, disabled=plan is None,
        help="It becomes this page's plan, with your corrections: to save, to share and to replan again.",
    )  # fmt: skip


def _chart(basis: Basis, plans: Plans, moved: frozenset[tuple[str, int]]) -> None:
    gantt_chart(
        plans, _CHART, "The new plan and the old order on one time axis", GanttLook(marked=moved),
        on_select=partial(choose_clicked, basis.state, _CHART), selection_mode="points",
    )  # fmt: skip


def _details(basis: Basis, found: Revision, sentences: list[str], title: str) -> None:
    st.markdown(f"#### {title}", anchors=False)
    if sentences:
        st.markdown(literal(" ".join(sentences)))
    show_notes([note for note in found.notes if note not in sentences])
    table(change_rows(found))
    if late := late_rows(basis.view.plan):
        st.markdown("#### Late orders", anchors=False)
        table(late)
    st.markdown("#### The plan for the floor", anchors=False)
    plan_downloads(basis.view)
