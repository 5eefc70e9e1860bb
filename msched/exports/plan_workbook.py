"""A plan as an xlsx workbook."""

import io
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from msched.model.result import Result
from msched.model.text import plain
from msched.reports.labels import method_label, objective_title
from msched.reports.late_causes import late_rows
from msched.reports.schedule_table import Records, headings_of, schedule_rows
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


def sheets_bytes(sheets: Mapping[str, Records], widest: int = 60) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        formats = {
            "heading": book.add_format({"bold": True, "bottom": 1}),
            "moment": book.add_format({"num_format": "ddd yyyy-mm-dd hh:mm"}),
            "day": book.add_format({"num_format": "yyyy-mm-dd"}),
            "sentences": book.add_format({"text_wrap": True}),
        }
        for title, records in sheets.items():
            _write(book.add_worksheet(title), records, formats, widest)
    return content.getvalue()


def _write(sheet: Any, records: Records, formats: Mapping[str, Any], most_width: int) -> None:
    """`write_string` keeps a name from becoming a formula, a link or a number."""
    for column, heading in enumerate(headings_of(records)):
        sheet.write_string(0, column, heading, formats["heading"])
        widest = max(len(str(record[heading] or "")) for record in records[:200])
        wrapping = formats["sentences"] if widest > most_width else None
        sheet.set_column(column, column, min(max(widest, len(heading)) + 3, most_width), wrapping)
        for row, record in enumerate(records, 1):
            value = record[heading]
            if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would take this text for its own XML, unless it comes in pieces.
                sheet.write_rich_string(row, column, value[0], formats["heading"], value[1], value[2:])
            elif isinstance(value, str):
                sheet.write_string(row, column, value)
            elif isinstance(value, date):
                sheet.write_datetime(
                    row, column, value, formats["moment" if isinstance(value, datetime) else "day"]
                )
            elif value is not None:
                sheet.write_number(row, column, value)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
