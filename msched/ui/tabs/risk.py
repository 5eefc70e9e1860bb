"""A shop's Risk tab: whether the plan holds when run times vary."""

import streamlit as st

from msched.charts.risk_ranges import candidate_rows, charted_rows, risk_chart
from msched.model.result import Result
from msched.reports.labels import method_label
from msched.reports.risk_answer import risk_answer, risk_rows, simulation_notes
from msched.studies.risks import SIMULATION, Risks, simulate, steps_and_stops, usual_factors
from msched.ui.elements.device import on_phone
from msched.ui.elements.displays import chart, literal, table
from msched.ui.elements.widgets import remembered
from msched.ui.visitor.page_state import RISK_SPREAD
from msched.ui.visitor.view import View

_MOST_RUNS, _FEWEST_RUNS = 1000, 200
_MOST_ROWS_IN_VIEW = 10
"""A longer table scrolls, so that the chart stays near."""
_STEPS_FOR_A_SLIDER = 5_000_000
"""A long list gets fewer runs, so that the answer still follows the slider."""


def risk_tab(view: View) -> None:
    spread = _spread_input(view)
    risks = _risks(view, spread)
    if risks is None:
        st.caption("Following the plan many times over…")
        return
    headline, *details = risk_answer(risks)
    with st.container():
        so_far = ["This is for the plan so far; the search goes on."] if view.is_searching else []
        st.markdown(f"#### {literal(f'Will it hold? {headline}')}", anchors=False)
        st.markdown(_bullets(details + so_far))
        table(risk_rows(risks), scroll=on_phone() or len(risks.rows) > _MOST_ROWS_IN_VIEW)
        st.markdown("#### When each order is likely to be done", anchors=False)
        st.caption(_chart_note(risks))
    chart(risk_chart(risks, on_phone()), "risk_ranges", "Each order's likely range of finish")
    st.markdown("#### What was simulated", anchors=False)
    st.caption(literal(f"Plan: {method_label(view.problem, risks.plan.method)}"))
    st.markdown(_bullets(simulation_notes(risks)))


def _bullets(sentences: list[str]) -> str:
    return "\n".join(f"- {literal(sentence)}" for sentence in sentences)


def _spread_input(view: View) -> float:
    least, most = map(int, RISK_SPREAD.allowed)
    percent: int = remembered(
        st.slider, "How much run times vary", "risk_spread", view.state.risk_spread, RISK_SPREAD.value,
        min_value=least, max_value=most, format="%d%%", width=420,
    )  # fmt: skip
    short, long = (round(60 * factor) for factor in usual_factors(percent / 100))
    st.caption(
        f"A step planned at 60 minutes then takes {short} to {long} minutes, 8 times in 10."
        if percent
        else "Every step takes just its planned time."
    )
    return percent / 100


def _risks(view: View, spread: float) -> Risks | None:
    plan, seed = view.plan, view.workspace.inputs.seed
    present = view.workspace.present
    return view.tracker.answer(
        "Risk",
        (
            view.workspace.inputs.digest,
            repr(present and present.news),
            plan.method,
            plan.blocks,
            spread,
            seed,
        ),
        view.state.family,
        [SIMULATION],
        lambda work: simulate(plan, spread, _runs_for(plan), seed, cancel=work),
    )


def _runs_for(plan: Result) -> int:
    hundreds = _STEPS_FOR_A_SLIDER // max(steps_and_stops(plan), 1) // 100
    return min(max(100 * hundreds, _FEWEST_RUNS), _MOST_RUNS)


def _chart_note(risks: Risks) -> str:
    shown, rows = charted_rows(risks), candidate_rows(risks)
    if shown[0]["due"] is None:
        is_all = len(shown) == len(rows)
        return "The last to finish first." if is_all else f"The {len(shown)} orders that finish last."
    is_cut = len(shown) < sum(row["due"] is not None for row in rows)
    which = f"The {len(shown)} riskiest orders" if is_cut else "Orders with a due date, the riskiest first"
    return f"{which}, each with its chance of being late. Whatever lies right of the line is late."
