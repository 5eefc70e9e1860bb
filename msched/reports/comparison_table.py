"""Several methods' results as a table."""

from collections.abc import Sequence

from msched.model.problem import Problem
from msched.model.text import percent, rounded
from msched.model.ties import is_tie
from msched.problems import family_named
from msched.reports.labels import (
    method_label,
    objective_title,
)
from msched.reports.order_answer import late_in_all, on_time_count
from msched.reports.sentences import proof
from msched.studies.comparing import Outcome, Running


def comparison_rows(
    problem: Problem, runs: Sequence[Outcome | Running], with_names: bool = True
) -> list[dict[str, str]]:
    least = min((run.result.objective for run in runs if isinstance(run, Outcome) and run.result), default=0)
    titles = ("Method", objective_title(problem), "Gap to best", "Proof", "Run time")
    rows = [
        dict(zip(titles, [method_label(problem, run.method, with_names), *_cells(run, least)], strict=True))
        for run in runs
    ]
    if family_named(problem.problem).rule_of_thumb is None:
        return rows
    return [
        {"Method": row["Method"]} | _order_cells(problem, run) | row
        for row, run in zip(rows, runs, strict=True)
    ]


def _order_cells(problem: Problem, run: Outcome | Running) -> dict[str, str]:
    result = run.result if isinstance(run, Outcome) else None
    if not any(job.due is not None for job in problem.jobs):
        return {}
    return {
        "On time": f"{on_time_count(result):,}" if result else "",
        "Late in all": late_in_all(result) if result else "",
    }


def _cells(run: Outcome | Running, least: float) -> list[str]:
    if isinstance(run, Running):
        return ["", "", "Working…", ""]
    if (result := run.result) is None:
        return ["", "", run.reason or "", ""]
    remarks = [proof(result), "stopped at the time limit" if result.timed_out else ""]
    return [
        rounded(result.objective),
        _gap_text(result.objective, least),
        ", ".join(filter(None, remarks)).capitalize() or "No proof",
        f"{result.seconds:.2f}\xa0s" if result.seconds >= 0.01 else "<0.01\xa0s",
    ]


def _gap_text(objective: float, least: float) -> str:
    if is_tie(objective, least):
        return "none"
    return f"+{percent(objective / least - 1)}" if least else f"+{rounded(objective)}"
