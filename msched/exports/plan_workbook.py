"""A plan as an xlsx workbook."""

import re
from collections.abc import Sequence

from msched.exports.data_sheets import sheets_bytes
from msched.model.result import Result
from msched.model.text import plain
from msched.reports.labels import method_label, objective_title
from msched.reports.late_causes import late_rows
from msched.reports.schedule_table import Records, schedule_rows
from msched.reports.sentences import CALENDAR_NOTE, proof
from msched.reports.settings_table import settings_of
from msched.studies.comparing import Outcome

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def workbook_bytes(
    plan: Result, outcomes: Sequence[Outcome], caveats: Sequence[str] = (), cautions: Sequence[str] = ()
) -> bytes:
    """`caveats` qualify the answer, and `cautions` say how the job list was read."""
    problem, schedule = plan.scenario, schedule_rows(plan)
    sheets: dict[str, Records] = {"Schedule": schedule}
    for number, machine in enumerate(problem.machine_names, 1):
        # A sheet's name has at most 31 characters and none of these; the number keeps it unique.
        title = f"{number} " + re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", machine)[:14].strip()
        sheets[title] = [row for row in schedule if row["Machine"] == machine]
    if late := late_rows(plan):
        sheets["Late orders"] = late
    if cautions:
        sheets["Notes"] = [{"How the list was read": text} for text in cautions]
    sheets["Comparison"] = [
        {
            "Method": method_label(problem, outcome.method, with_name=True),
            objective_title(problem): outcome.result and plain(outcome.result.objective),
            "Lower bound": outcome.result and outcome.result.lower_bound,
            "Proof": proof(outcome.result) if outcome.result else outcome.reason,
            "Run time (s)": outcome.result and round(outcome.result.seconds, 3),
        }
        for outcome in outcomes
    ]
    settings = {
        "Problem": problem.problem,
        "Plan": method_label(problem, plan.method),
        **settings_of(problem),
    }
    notes = [*caveats, CALENDAR_NOTE] if problem.calendar else caveats
    if notes:
        settings["Note"] = " ".join(notes)
    sheets["Settings"] = [{"Setting": name, "Value": value} for name, value in settings.items()]
    return sheets_bytes(sheets)
