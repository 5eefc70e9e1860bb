"""Several methods' results as a table."""

from collections.abc import Sequence

from msched.model.problem import Problem
from msched.model.text import percent, rounded
from msched.model.ties import is_tie
from msched.reports.labels import (
    method_label,
    objective_title,
)
from msched.reports.sentences import proof
from msched.studies.comparing import Outcome


def comparison_rows(
    problem: Problem, outcomes: Sequence[Outcome], with_names: bool = True
) -> list[dict[str, str]]:
    least = min((outcome.result.objective for outcome in outcomes if outcome.result), default=0)
    rows = []
    for outcome in outcomes:
        cells = ["", "", outcome.reason or "", ""]
        if result := outcome.result:
            remarks = [proof(result), "stopped at the time limit" if result.timed_out else ""]
            cells = [
                rounded(result.objective),
                _gap_text(result.objective, least),
                ", ".join(filter(None, remarks)).capitalize() or "No proof",
                f"{result.seconds:.2f}\xa0s" if result.seconds >= 0.01 else "<0.01\xa0s",
            ]
        titles = ("Method", objective_title(problem), "Gap to best", "Proof", "Run time")
        rows.append(
            dict(zip(titles, [method_label(problem, outcome.method, with_names), *cells], strict=True))
        )
    return rows


def _gap_text(objective: float, least: float) -> str:
    if is_tie(objective, least):
        return "none"
    return f"+{percent(objective / least - 1)}" if least else f"+{rounded(objective)}"
