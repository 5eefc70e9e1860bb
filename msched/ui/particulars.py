"""Views that only one page has."""

from collections import Counter

import streamlit as st

from msched.charts.breakdowns import convergence_chart, deviation_chart, period_chart
from msched.core.family import BEST
from msched.core.text import counted
from msched.problems.due_dates.problem import DueDates
from msched.problems.fixed_periodic.periods import periods
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.studies import wording
from msched.studies.figures import lateness
from msched.ui.view import View
from msched.ui.widgets import chart, table

_MOST_BARS = 400


def period_fill(view: View) -> None:
    assert isinstance(view.problem, FixedPeriodic)
    found = periods(view.problem, view.leader.blocks)
    ends = Counter(period.ended_by for period in found)
    st.markdown("#### How full each period is", anchors=False)
    st.write(
        f"In the best plan, time ends {counted(ends['time'], 'period')} and tool life ends {ends['tool life']:,}."
    )
    chart(
        period_chart(found[:_MOST_BARS], view.problem.maintenance.interval, view.problem.unit),
        "periods",
        "The share of each period used",
    )
    if len(found) > _MOST_BARS:
        st.caption(f"The chart shows the first {_MOST_BARS} periods.")


def model_sizes(view: View) -> None:
    st.markdown("#### The paper's two models", anchors=False)
    rows = []
    for outcome in view.outcomes:
        if outcome.method.startswith("mip"):
            size = outcome.result.details if outcome.result else {}
            run = wording.comparison_rows(view.problem, [outcome])[0]
            counts = {
                "Yes-or-no variables": "integers",
                "Continuous variables": "continuous",
                "Constraints": "constraints",
            }
            cells = {title: f"{size[key]:,}" if key in size else "" for title, key in counts.items()}
            rows.append({"Model": run["Method"], **cells, "Run time": run["Run time"], "Proof": run["Proof"]})
    table(rows)


def convergence(view: View) -> None:
    st.markdown("#### How the genetic searches converge", anchors=False)
    runs = [result for result in view.results if "convergence" in result.details]
    with st.container(height=330, border=False):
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
    costs = view.problem.costs(view.leader.blocks)
    entries = sorted(lateness(view.leader), key=lambda entry: -costs[entry.job])
    st.markdown("#### Each job's earliness or lateness", anchors=False)
    chart(
        deviation_chart(entries[:_MOST_BARS], costs, view.problem.unit),
        "deviations",
        "How early or late each job ends, and its cost",
    )
    if len(entries) > _MOST_BARS:
        st.caption(f"The chart shows the {_MOST_BARS} costliest jobs.")
