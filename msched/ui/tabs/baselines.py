"""Pinning a plan, and comparing with it."""

import streamlit as st

from msched.catalog.family import BEST
from msched.reports import baseline_changes
from msched.reports.labels import plan_heading
from msched.ui.displays import gantt_chart, literal, table
from msched.ui.view import View
from msched.ui.widgets import remembered

MOST_BASELINES = 8


def baselines_tab(view: View) -> None:
    desk, current = view.desk, view.leader
    free_name = next(
        name for n in range(1, MOST_BASELINES + 2) if (name := f"Baseline {n}") not in desk.baselines
    )
    is_full = len(desk.baselines) >= MOST_BASELINES

    def pin() -> None:
        name = desk.kept.pop("baseline_name", "").strip() or free_name
        while name in desk.baselines:
            name += " (new)"
        desk.baselines[name], desk.kept["baseline"] = current, name

    with st.container(horizontal=True, vertical_alignment="bottom"):
        remembered(
            st.text_input,
            "Name",
            desk.kept,
            "baseline_name",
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
            disabled=is_full or view.is_running(BEST),
        )
    with st.container():
        if is_full:
            st.caption(f"A page keeps {MOST_BASELINES} baselines. Remove one to pin another.")
    if not desk.baselines:
        st.write(
            "Pin the current plan, then change any setting or the jobs. Both plans appear here side by side."
        )
        return
    names = list(desk.baselines)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = remembered(
            st.selectbox, "Compare with", desk.kept, "baseline", names[-1], options=names, width=260
        )
        st.button("Remove", on_click=desk.baselines.__delitem__, args=(name,))
    baseline = desk.baselines[name]
    with st.container():
        if baseline.scenario.unit != current.scenario.unit:
            st.warning(
                "The baseline's times are in another unit, so the figures below do not compare directly."
            )
        st.markdown(f"**{literal(baseline_changes.verdict(baseline, current))}**")
    left, right = st.columns(2)
    with left:
        table(baseline_changes.changed_settings(baseline, current) or [{"Setting": "No setting differs."}])
    with right:
        table(baseline_changes.changed_figures(baseline, current))
    plans = [(plan_heading(baseline, name), baseline), (plan_heading(current, "Now"), current)]
    gantt_chart(plans, "baseline_gantt", "The baseline and the current plan on one time axis")
    moved = baseline_changes.moved_jobs(baseline, current)
    st.markdown(f"#### Jobs that moved: {len(moved):,}", anchors=False)
    table(moved)
