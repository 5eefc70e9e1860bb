"""Printing, and output files."""

import contextlib
import json
import os
import re
import shutil
import sys
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from msched.cli.table_layout import table_lines
from msched.exports.csv_files import records_csv
from msched.exports.stop_calendar import stop_calendar_bytes
from msched.files.disk import write_bytes
from msched.files.scenarios import save
from msched.model.result import Result
from msched.model.text import date_text, rounded
from msched.reports.schedule_table import headings_of, schedule_rows
from msched.studies.comparing import Outcome

_WIDTH_IN_A_FILE = 240


def printable(text: str) -> str:
    """Without the control characters that a terminal would act on, or that its code page lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    return (
        re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
        .encode(encoding, "backslashreplace")
        .decode(encoding)
    )


def say(text: str, aside: bool = False) -> None:
    _print(printable(text), aside)


def _print(text: str, aside: bool = False) -> None:
    """A pipe that `head` has closed then fails here, where Typer ends quietly, and not as Python exits."""
    print(text, file=sys.stderr if aside else sys.stdout, flush=True)


def print_notes(notes: Sequence[str]) -> None:
    for note in notes:
        say(f"Note: {note}", aside=True)


def reserve_for_json(is_wanted: bool) -> bool:
    """From now on, what a solver's C code or a child process prints goes to standard error."""
    with contextlib.suppress(AttributeError, OSError):  # A stream may be closed, or no file at all.
        if is_wanted and sys.stdout.fileno() == 1:
            sys.stdout.flush()
            own = os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors=sys.stdout.errors)
            os.dup2(sys.stderr.fileno(), 1)
            sys.stdout = own
    return is_wanted


def print_json(value: Any) -> None:
    _print(json.dumps(value, ensure_ascii=not _takes_unicode()))


def _takes_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().startswith("utf")


def print_table(records: Sequence[Mapping[str, Any]]) -> None:
    def text(value: Any) -> str:
        if isinstance(value, date):
            return date_text(value)
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return rounded(value) if is_number else printable("" if value is None else str(value))

    headings = headings_of(records)
    rows = [[text(record.get(heading)) for heading in headings] for record in records]
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    _print("\n".join(table_lines([*map(printable, headings)], rows, width, "─" if _takes_unicode() else "-")))


class PlanTarget(NamedTuple):
    path: Path
    zone: str | None
    shop_name: str


def write_plan(
    target: PlanTarget,
    plan: Result,
    outcomes: Sequence[Outcome],
    caveats: Sequence[str],
    cautions: Sequence[str],
) -> None:
    path = target.path
    match path.suffix.lower():
        case ".json":
            save(path, plan.scenario, plan)
        case ".csv":
            write_bytes(path, records_csv(schedule_rows(plan)))
        case ".xlsx":
            from msched.exports.plan_workbook import workbook_bytes

            write_bytes(path, workbook_bytes(plan, outcomes, caveats, cautions))
        case ".ics":
            write_bytes(path, stop_calendar_bytes(plan, target.zone, target.shop_name))
            if target.zone is None:
                print_notes(
                    [f"The times in '{path}' have no zone, so some calendars shift them. Add --zone."]
                )
        case _:
            from msched.exports.html_report import report_bytes

            write_bytes(path, report_bytes(plan, outcomes, caveats, cautions))
