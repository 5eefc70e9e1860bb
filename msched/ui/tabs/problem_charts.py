"""Charts and tables that only one problem's page has."""

from collections import Counter

import streamlit as st

from msched.catalog.methods import BEST
from msched.charts.breakdowns import convergence_chart, deviation_chart, period_chart
from msched.model.text import counted
from msched.problems.due_dates.problem import DueDates
from msched.problems.fixed_periodic.periods import periods
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.reports.comparison_table import comparison_rows
from msched.reports.plan_totals import lateness
from msched.ui.elements.displays import chart, table
from msched.ui.visitor.view import View

_MOST_BARS = 400
_MODEL_COUNTS = {
    "Yes-or-no variables": "integers",
    "Continuous variables": "continuous",
    "Constraints": "constraints",
}


def period_fill(view: View) -> None:
    assert isinstance(view.problem, FixedPeriodic)
    found = periods(view.problem, view.plan.blocks)
    ends = Counter(period.ended_by for period in found)
    st.markdown("#### How full each period is", anchors=False)
    st.write(
        f"This plan has {counted(ends['time'], 'period')} ended by the clock, "
        f"and {ends['tool life']:,} ended by a worn tool."
    )
    chart(
        period_chart(found[:_MOST_BARS], view.problem.maintenance.interval, view.problem.unit),
        "periods",
        "The share of each period used",
    )
    if len(found) > _MOST_BARS:
        st.caption(f"The chart shows the first {_MOST_BARS} periods.")


def model_sizes(view: View) -> None:
    """A column for each model, which also fits a phone."""
    st.markdown("#### The paper's two models", anchors=False)
    rows = {title: {"Model": title} for title in (*_MODEL_COUNTS, "Run time", "Proof")}
    for model in (run for run in view.runs if run.method.startswith("mip")):
        [run] = comparison_rows(view.problem, [model], with_names=False)
        result = view.result(model.method)
        size = result.details if result else {}
        cells = run | {title: f"{size[key]:,}" for title, key in _MODEL_COUNTS.items() if key in size}
        for title, row in rows.items():
            row[run["Method"]] = cells.get(title) or "–"
    table(list(rows.values()))


def convergence(view: View) -> None:
    st.markdown("#### How the genetic searches converge", anchors=False)
    runs = [result for result in view.results if "convergence" in result.details]
    with st.container(height=350, border=False):
        if runs:
            reference = view.leader if view.leader.lower_bound else view.result(BEST)
            chart(
                convergence_chart(runs, reference),
                "convergence",
                "The best finish time of each genetic search by generation",
            )
        else:
            st.caption("The chart appears once a genetic search has run.")


def job_costs(view: View) -> None:
    assert isinstance(view.problem, DueDates)
    costs = view.problem.costs(view.plan.blocks)
    entries = sorted(lateness(view.plan), key=lambda entry: -costs[entry.job])
    st.markdown("#### Each job's earliness or lateness", anchors=False)
    chart(
        deviation_chart(entries[:_MOST_BARS], costs, view.problem.unit),
        "deviations",
        "How early or late each job ends, and its cost",
    )
    if len(entries) > _MOST_BARS:
        st.caption(f"The chart shows the {_MOST_BARS} costliest jobs.")
