"""What matters most, and then sweeps."""

from functools import partial

import streamlit as st

from msched.catalog.methods import BEST, ON_TIME
from msched.charts.what_if import sensitivity_chart
from msched.model.result import Result
from msched.model.shifts import Calendar
from msched.reports.largest_saving import largest_saving, shift_rows, shift_sentence
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.searching_on import fingerprint
from msched.studies.sensitivity import Sensitivity
from msched.studies.sweep_points import RunSettings
from msched.ui.elements.displays import chart, literal, table
from msched.ui.tabs.sweeps import sweep_section
from msched.ui.visitor.trials import Trials
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.settings import change_calendar
from msched.ui.workspace.machine_settings import active_parameters

_MOST_SECONDS_A_STEP = 0.5
_TOO_SMALL = (
    "A change is too small to tell if repeated searches, with other seeds, differ by as much. More seconds for the "
    "best plan, under 'Time limits and seed', make them agree better."
)
_CHECKING = "Checking which differences come from the settings, and which from the search…"


def what_if_tab(view: View) -> None:
    if not view.own_runs:
        st.write(
            "Trying other settings needs an adopted plan. Adopt this one above, or go back to the plan before."
        )
        return
    st.markdown("#### What matters most", anchors=False)
    with st.container():
        _what_matters_most(view)
    st.markdown("#### Try a range of settings", anchors=False)
    sweep_section(view)


def _what_matters_most(view: View) -> None:
    best = view.result(BEST)
    if best is None or view.is_busy:
        st.write("This needs the best plan first.")
        return
    trials = _held_trials(view, best)
    with st.container():
        if any(own.current.blocks != view.plan.blocks for own in (trials.steps, trials.shifts)):
            st.caption(
                "To be fair, each change is measured against the best plan found without it. "
                "The plan that you follow stays as it is."
            )
    others = view.known_plans
    news = tuple(map(fingerprint, trials.untried(others))) if trials.is_settled else None
    running = (news or not trials.is_settled) and view.tracker.study(
        "What matters most",
        (trials.steps, news),
        view.state.family,
        [BEST, trials.shifts.current.method],
        partial(trials.run, others),
        trials.progress,
    )
    if running and not trials.steps.is_settled:
        is_solved = len(trials.steps.effects) == trials.steps.size
        st.write(_CHECKING if is_solved else "Trying each setting a step down and a step up…")
    else:
        st.write(f"**{literal(largest_saving(trials.steps))}**")
    with st.container():
        if running and trials.shifts.size and not trials.shifts.is_settled:
            st.write("Trying an extra shift…")
        elif trials.shifts.effects:
            _extra_shifts(view, trials.shifts)
    if trials.steps.effects:
        chart(
            sensitivity_chart(trials.steps),
            "sensitivity",
            "The change in the objective for a step in each setting",
        )
        if view.search and trials.steps.current.status != "optimal":
            st.caption(_TOO_SMALL)


def _held_trials(view: View, best: Result) -> Trials:
    state, held = view.state, view.state.what_if.trials
    time_limit, seed = view.workspace.limits.seconds, view.workspace.inputs.seed
    if held is None or held.key != view.trials_key:
        seconds = min(time_limit, _MOST_SECONDS_A_STEP)
        followed = view.plan if view.plan.method == ON_TIME else best
        seeds = state.known.seed_runs(time_limit, seed) if view.search else None
        held = state.what_if.trials = Trials(
            view.trials_key,
            ExtraShifts(view.variant, followed, RunSettings([followed.method], seconds, seed, {}), seeds),
            Sensitivity(view.variant, active_parameters(view.variant), best, seconds, seed, seeds),
        )
    return held


def _extra_shifts(view: View, study: ExtraShifts) -> None:
    def add(calendar: Calendar) -> None:
        view.state.do(change_calendar, lambda own: own.with_shifts(calendar.shifts))

    st.write(f"**{literal(shift_sentence(study))}**")
    table(shift_rows(study))
    with st.container(horizontal=True):
        for effect in study.effects:
            st.button(
                f"Add {effect.shift.text}", on_click=add, args=(effect.calendar,), icon=":material/more_time:"
            )
