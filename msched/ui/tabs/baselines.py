"""Pinning a plan, and comparing with it."""

import streamlit as st

from msched.reports import baseline_changes
from msched.reports.moved_jobs import moved_jobs
from msched.ui.elements.displays import gantt_chart, literal, table
from msched.ui.elements.widgets import once, remembered
from msched.ui.tabs.baseline_comparison import comparison_of, settle
from msched.ui.tabs.downloads import report_button
from msched.ui.visitor.following import take_as_seen
from msched.ui.visitor.view import View
from msched.ui.workspace.commands import plans
from msched.ui.workspace.commands.plans import MOST_BASELINES


def baselines_tab(view: View) -> None:
    state, pinned, current = view.state.baselines, view.workspace.baselines, view.plan
    free_name = next(name for n in range(1, MOST_BASELINES + 2) if (name := f"Baseline {n}") not in pinned)
    is_full = len(pinned) >= MOST_BASELINES

    def pin() -> None:
        view.state.do(plans.pin, (state.new_name.value or "").strip() or free_name)
        state.compared.set(None)
        state.new_name.set(None)

    def follow_baseline(name: str) -> None:
        view.state.do(plans.follow_baseline, name)
        take_as_seen(view.state)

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
            on_click=once(pin),
            disabled=is_full or view.is_searching,
        )
    with st.container():
        if is_full:
            st.caption(f"A page keeps {MOST_BASELINES} baselines. Remove one to pin another.")
    if not pinned:
        st.write(
            "Pin the current plan, then change any setting or the jobs. Both plans appear here side by side."
        )
        return
    names = list(pinned)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = remembered(
            st.selectbox, "Compare with", "baseline", state.compared, names[-1], options=names, width=260
        )
        baseline = pinned[name]
        st.button(
            "Follow this baseline", on_click=follow_baseline, args=(name,),
            disabled=view.is_about(baseline) and baseline.blocks == current.blocks,
            help="The page goes back to this very plan, with its jobs and settings, to print and export it again.",
        )  # fmt: skip
        st.button("Remove", on_click=view.state.action(plans.unpin, name))
        report_button(view, "Report with this comparison")
    settle(view, baseline)
    verdict, note, is_told = comparison_of(view, baseline)
    st.markdown(f"**{literal(verdict)}** {literal(note)}".rstrip())
    left, right = st.columns(2)
    with left:
        table(baseline_changes.changed_settings(baseline, current) or [{"Setting": "No setting differs."}])
    with right:
        rows = baseline_changes.changed_figures(baseline, current)
        table(rows if is_told else [row | {"Change": "…"} for row in rows])
    both = baseline_changes.headed_plans(name, baseline, current)
    gantt_chart(both, "baseline_gantt", "The baseline and the current plan on one time axis")
    moved = moved_jobs(baseline, current)
    st.markdown(f"#### Jobs that moved: {len(moved):,}", anchors=False)
    table(moved)
