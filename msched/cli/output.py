"""Printing, and output files."""

import json
import re
import sys
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from msched.exports.csv_files import records_csv
from msched.files.disk import write_bytes
from msched.files.scenarios import save
from msched.model.result import Result
from msched.model.text import date_text, rounded
from msched.reports.schedule_table import headings_of, schedule_rows
from msched.studies.comparing import Outcome


def printable(text: str) -> str:
    """Without the control characters that a terminal would act on, or that its code page lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    return (
        re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
        .encode(encoding, "backslashreplace")
        .decode(encoding)
    )


def say(text: str, aside: bool = False) -> None:
    print(printable(text), file=sys.stderr if aside else sys.stdout)


def print_notes(notes: Sequence[str]) -> None:
    for note in notes:
        say(f"Note: {note}", aside=True)


def print_json(value: Any) -> None:
    print(json.dumps(value, ensure_ascii=not (sys.stdout.encoding or "").lower().startswith("utf")))


def print_table(records: Sequence[Mapping[str, Any]]) -> None:
    def text(value: Any) -> Text:
        if isinstance(value, date):
            return Text(date_text(value))
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return Text(rounded(value) if is_number else printable("" if value is None else str(value)))

    headings = headings_of(records)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in headings:
        table.add_column(Text(printable(heading)), overflow="fold")
    for record in records:
        table.add_row(*(text(record.get(heading)) for heading in headings))
    Console(width=None if sys.stdout.isatty() else 240).print(table)


def write_plan(
    path: Path, plan: Result, outcomes: Sequence[Outcome], caveats: Sequence[str], cautions: Sequence[str]
) -> None:
    match path.suffix.lower():
        case ".json":
            save(path, plan.scenario, plan)
        case ".csv":
            write_bytes(path, records_csv(schedule_rows(plan)))
        case ".xlsx":
            from msched.exports.plan_workbook import workbook_bytes

            write_bytes(path, workbook_bytes(plan, outcomes, caveats, cautions))
        case ".ics":
            from msched.exports.stop_calendar import stop_calendar_bytes

            write_bytes(path, stop_calendar_bytes(plan))
        case _:
            from msched.exports.html_report import report_bytes

            write_bytes(path, report_bytes(plan, outcomes, caveats, cautions))
