"""Pinning a plan, and comparing with it."""

import streamlit as st

from msched.reports import baseline_changes
from msched.reports.moved_jobs import moved_jobs
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.elements.widgets import remembered
from msched.ui.tabs.baseline_comparison import comparison_of, settle
from msched.ui.tabs.downloads import report_button
from msched.ui.visitor.view import View

MOST_BASELINES = 8


def baselines_tab(view: View) -> None:
    state, current = view.state.baselines, view.picked
    free_name = next(
        name for n in range(1, MOST_BASELINES + 2) if (name := f"Baseline {n}") not in state.plans
    )
    is_full = len(state.plans) >= MOST_BASELINES

    def pin() -> None:
        name = (state.new_name.value or "").strip() or free_name
        while name in state.plans:
            name += " (new)"
        state.plans[name] = current
        state.compared.set(name)
        state.new_name.set(None)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        remembered(
            st.text_input,
            "Name",
            "baseline_name",
            state.new_name,
            "",
            placeholder=free_name,
            max_chars=60,
            width=260,
        )
        st.button(
            "Pin the current plan",
            type="primary",
            icon=":material/push_pin:",
            on_click=pin,
            disabled=is_full or view.is_searching,
        )
    with st.container():
        if is_full:
            st.caption(f"A page keeps {MOST_BASELINES} baselines. Remove one to pin another.")
    if not state.plans:
        st.write(
            "Pin the current plan, then change any setting or the jobs. Both plans appear here side by side."
        )
        return
    names = list(state.plans)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = remembered(
            st.selectbox, "Compare with", "baseline", state.compared, names[-1], options=names, width=260
        )
        st.button("Remove", on_click=state.plans.__delitem__, args=(name,))
        report_button(view, current, "Report with this comparison")
    settle(view, state.plans[name])
    baseline, current, verdict, note, is_told = comparison_of(view, state.plans[name], current)
    st.markdown(f"**{literal(verdict)}** {literal(note)}".rstrip())
    left, right = st.columns(2)
    with left:
        table(baseline_changes.changed_settings(baseline, current) or [{"Setting": "No setting differs."}])
    with right:
        rows = baseline_changes.changed_figures(baseline, current)
        table(rows if is_told else [row | {"Change": "…"} for row in rows])
    plans = baseline_changes.headed_plans(name, baseline, current)
    gantt_chart(plans, "baseline_gantt", "The baseline and the current plan on one time axis")
    moved = moved_jobs(baseline, current)
    st.markdown(f"#### Jobs that moved: {len(moved):,}", anchors=False)
    table(moved)
