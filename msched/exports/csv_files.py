"""CSV that Excel opens correctly."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from msched.files.cells.sheets import guard_formula
from msched.files.editable import editable_jobs
from msched.files.meaning.reading import Source
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.schedule import start_order
from msched.problems import family_named
from msched.reports.schedule_table import Records, headings_of


def csv_bytes(header: Sequence[str], rows: Sequence[Sequence[Any]], european: bool = False) -> bytes:
    """UTF-8 with a mark. `european` writes semicolons and decimal commas, which Excel expects there."""

    def cell(value: Any) -> Any:
        if isinstance(value, datetime):
            return value.isoformat(" ")
        if isinstance(value, float) and european:
            return repr(value).replace(".", ",")
        return guard_formula(value) if isinstance(value, str) else value

    text = io.StringIO()
    # Quoting all text keeps a name whole even where Excel splits the file at another delimiter.
    writer = csv.writer(text, delimiter=";" if european else ",", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([[cell(value) for value in row] for row in (header, *rows)])
    return text.getvalue().encode("utf-8-sig")


def records_csv(records: Records, european: bool = False) -> bytes:
    header = headings_of(records)
    return csv_bytes(header, [[record.get(key) for key in header] for record in records], european)


def job_list_csv(problem: Problem, order: Result | None = None, source: Source | None = None) -> bytes:
    """The job list, in the plan's order if one is given, with every column that its upload had."""
    source = source or Source()
    typed = editable_jobs(problem.to_dict(), family_named(problem.problem).columns, problem.clock())
    header = []
    for heading, purpose in zip(typed.header, typed.purposes, strict=True):
        heading = source.headings.get(purpose, heading)
        needs_unit = problem.unit and purpose in ("time", "machine")
        header.append(
            f"{heading} ({problem.unit})" if needs_unit and purpose not in source.headings else heading
        )
    rows = [[*row, *(cells.get(row[0], "") for _, cells in source.extras)] for row in typed.rows]
    places = start_order(order.blocks if order else (), problem.job_names)
    return csv_bytes([*header, *(title for title, _ in source.extras)], [rows[place] for place in places])
