"""CSV that Excel opens correctly."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from msched.files.cells.sheets import guard_formula
from msched.files.editable import editable_jobs
from msched.files.editable_steps import HEADINGS, TIMES, step_rows
from msched.files.meaning.reading import Reading
from msched.model.orders import Order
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
    # Quoting all text keeps a first cell whole even where Excel splits the file at another delimiter.
    writer = csv.writer(text, delimiter=";" if european else ",", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([[cell(value) for value in row] for row in (header, *rows)])
    return text.getvalue().encode("utf-8-sig")


def records_csv(records: Records, european: bool = False) -> bytes:
    header = headings_of(records)
    return csv_bytes(header, [[record.get(key) for key in header] for record in records], european)


def _info_cells(order: Order, titles: Sequence[str]) -> list[str]:
    cells = dict(order.info)
    return [cells.get(title, "") for title in titles]


def step_list_cells(problem: Problem, plan: Result | None = None) -> tuple[list[str], list[list[str]]]:
    """The header and rows of a list with a row for each step. Its orders hold their other columns themselves."""
    order_list = problem.orders()
    orders, others = order_list.orders, order_list.info_titles
    places = range(len(orders)) if plan is None else start_order(plan.blocks, problem.job_names)
    header = [
        f"{title} ({problem.unit})" if problem.unit and key in TIMES else title
        for key, title in HEADINGS.items()
    ]
    rows = [row for place in places for row in step_rows(orders[place], bool(problem.calendar), others)]
    return [*header, *others], rows


def job_list_csv(problem: Problem, plan: Result | None = None, upload: Reading | None = None) -> bytes:
    """The job list, in the plan's order if one is given, with every column that its upload had."""
    if family_named(problem.problem).columns.uses("steps"):
        return csv_bytes(*step_list_cells(problem, plan))
    order_list, own_headings = problem.orders(), upload.headings if upload else {}
    table = editable_jobs(order_list, family_named(problem.problem).columns, bool(problem.calendar))
    header = []
    for heading, purpose in zip(table.header, table.purposes, strict=True):
        if purpose in own_headings:
            header.append(own_headings[purpose])
        elif problem.unit and purpose in ("time", "machine_time"):
            header.append(f"{heading} ({problem.unit})")
        else:
            header.append(heading)
    others = order_list.info_titles
    header += others
    rows = [
        [*row, *_info_cells(order, others)] for row, order in zip(table.rows, order_list.orders, strict=True)
    ]
    if plan is not None:
        rows = [rows[place] for place in start_order(plan.blocks, order_list.names)]
    return csv_bytes(header, rows)
