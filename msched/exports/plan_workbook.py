"""A plan as an xlsx workbook."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from msched.exports.data_sheets import add_data_sheet
from msched.exports.work_sheets import WorkSheets
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import plain
from msched.reports.comparison_table import comparison_rows
from msched.reports.labels import method_label, objective_title, plan_heading, plan_name
from msched.reports.late_causes import late_rows
from msched.reports.plan_totals import late_jobs
from msched.reports.schedule_table import Records, headings_of, schedule_rows
from msched.reports.sentences import CALENDAR_NOTE
from msched.reports.settings_table import settings_of
from msched.reports.work_lists import cut_note
from msched.studies.comparing import Outcome

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_HOW_TO_PRINT = (
    "Each machine has a sheet with its work lists. Print that sheet, or choose Print Entire Workbook for all.\n\n"
    "The sheet Schedule holds the same plan as data. To print it too, clear its print area."
)
_COVER_ROWS, _COVER_COLUMNS = 15, 9
_CELL_PIXELS = (64, 20)


def workbook_bytes(
    plan: Result, outcomes: Sequence[Outcome], caveats: Sequence[str] = (), cautions: Sequence[str] = ()
) -> bytes:
    """`caveats` qualify the answer, and `cautions` say how the job list was read."""
    problem, content = plan.scenario, io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _add_schedule(book, plan, caveats)
        WorkSheets(book, plan, plan_name(plan)).write()
        if late := late_rows(plan):
            add_data_sheet(book, "Late orders", late)
        if cautions:
            add_data_sheet(book, "Notes", [{"How the list was read": text} for text in cautions], widest=110)
        add_data_sheet(book, "Comparison", _comparison(problem, outcomes), widest=36)
        add_data_sheet(book, "Settings", _settings(plan, caveats))
    return content.getvalue()


def _add_schedule(book: Any, plan: Result, caveats: Sequence[str]) -> None:
    """Programs read this sheet, so it comes first. On paper it would repeat the work lists in tiny print.

    Excel prints every sheet that is not hidden, so the print area is a cover note, in a box that fills no cell.
    """
    rows = schedule_rows(plan)
    sheet = add_data_sheet(book, "Schedule", rows)
    first = len(headings_of(rows)) + 1
    text = "\n\n".join(
        filter(None, ["Work lists", plan_heading(plan), *caveats, cut_note(plan), _HOW_TO_PRINT])
    )
    size = {"width": _COVER_COLUMNS * _CELL_PIXELS[0], "height": _COVER_ROWS * _CELL_PIXELS[1]}
    sheet.insert_textbox(1, first, text, size | {"font": {"size": 12}, "object_position": 3})
    sheet.print_area(1, first, _COVER_ROWS + 1, first + _COVER_COLUMNS)
    sheet.set_portrait()
    sheet.set_header("")


def _comparison(problem: Problem, outcomes: Sequence[Outcome]) -> Records:
    rows = []
    for outcome, shown in zip(outcomes, comparison_rows(problem, outcomes), strict=True):
        result = outcome.result
        row = {
            "Method": method_label(problem, outcome.method, with_name=True),
            objective_title(problem): result and plain(result.objective),
            "Lower bound": result and result.lower_bound,
            "Proof": shown["Proof"],
            "Run time (s)": result and round(result.seconds, 3),
        }
        if problem.has_due_dates:
            row["Late jobs"] = result and len(late_jobs(result))
        rows.append(row)
    return rows


def _settings(plan: Result, caveats: Sequence[str]) -> Records:
    problem = plan.scenario
    settings = {
        "Problem": problem.problem,
        "Plan": method_label(problem, plan.method),
        **settings_of(problem),
    }
    notes = [*caveats, CALENDAR_NOTE] if problem.calendar else caveats
    if notes:
        settings["Note"] = " ".join(notes)
    return [{"Setting": name, "Value": value} for name, value in settings.items()]
