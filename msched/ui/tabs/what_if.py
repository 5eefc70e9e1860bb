"""What matters most, and then sweeps."""

import streamlit as st

from msched.catalog.methods import BEST
from msched.charts.what_if import sensitivity_chart
from msched.reports.largest_saving import largest_saving
from msched.studies.sensitivity import Sensitivity
from msched.ui.elements.displays import chart, literal
from msched.ui.tabs.sweeps import sweep_section
from msched.ui.visitor.machine_settings import active_parameters
from msched.ui.visitor.view import View

_MOST_SECONDS_A_STEP = 0.5


def what_if_tab(view: View) -> None:
    st.markdown("#### What matters most", anchors=False)
    with st.container():
        _sensitivity(view)
    st.markdown("#### Try a range of settings", anchors=False)
    sweep_section(view)


def _sensitivity(view: View) -> None:
    state, current = view.state, view.result(BEST)
    if current is None or view.is_saved_plan:
        st.write("This needs the best plan first.")
        return
    key = (view.digest, repr(view.variant.settings), state.time_limit, state.seed)
    study = state.what_if.sensitivity
    if study is None or state.what_if.sensitivity_key != key:
        seconds = min(state.time_limit, _MOST_SECONDS_A_STEP)
        study = Sensitivity(view.variant, active_parameters(view.variant), current, seconds, state.seed)
        state.what_if.sensitivity, state.what_if.sensitivity_key = study, key
    running = len(study.effects) < study.size and view.tracker.study(
        "What matters most", key, state.family, [BEST], study.run, lambda: (len(study.effects), study.size)
    )
    st.write(
        "Trying each setting a step down and a step up…"
        if running
        else f"**{literal(largest_saving(study))}**"
    )
    if study.effects:
        chart(
            sensitivity_chart(study), "sensitivity", "The change in the objective for a step in each setting"
        )
