"""A plan as a table, with a row for each block."""

from collections.abc import Mapping, Sequence
from typing import Any

from msched.model.result import Result
from msched.model.schedule import KIND_LABELS
from msched.model.text import plain, tidy
from msched.reports.plan_totals import lateness

Records = Sequence[Mapping[str, Any]]


def headings_of(records: Records) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))


def schedule_rows(result: Result) -> list[dict[str, Any]]:
    """A row per block. A job's due date stands on its last block."""
    problem, clock = result.scenario, result.scenario.clock()
    unit = f" ({problem.unit})" if problem.unit else ""
    dated = {entry.job: entry for entry in lateness(result)}
    has_steps = any(block.step for block in result.blocks)
    rows = []
    for block in result.blocks:
        row: dict[str, Any] = {
            "Job": block.job,
            **({"Step": block.step} if has_steps else {}),
            "Activity": KIND_LABELS[block.kind],
            "Machine": block.machine,
        }
        if clock:
            row["Starts at"], row["Ends at"] = clock.span(block.start, block.end)
        row[f"Start{unit}"], row[f"End{unit}"] = plain(block.start), plain(block.end)
        row[f"Duration{unit}"] = plain(float(f"{block.end - block.start:.10g}"))
        if dated:
            entry = dated.get(str(block.job)) if block.kind == "job" else None
            entry = entry if entry and entry.end == block.end else None
            if clock:
                row["Due"] = clock.end_at(entry.due) if entry and clock.reaches(entry.due) else None
            else:
                row[f"Due{unit}"] = entry and plain(entry.due)
            row[f"Late by{unit}"] = plain(tidy(entry.amount)) if entry and entry.amount > 0 else None
        rows.append(row)
    return rows
