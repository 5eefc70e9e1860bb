"""A plan as a table, with a row for each block."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from typing import Any

from msched.model.clock import Clock
from msched.model.orders import OrderList
from msched.model.result import Result
from msched.model.schedule import KIND_LABELS, in_time_order, runs_of
from msched.model.text import plain
from msched.reports.plan_totals import Lateness, lateness
from msched.reports.present import begun_steps, now_of, services_under_way

Records = Sequence[Mapping[str, Any]]


def headings_of(records: Records) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))


def schedule_rows(result: Result) -> list[dict[str, Any]]:
    """A row per block. A job's due date stands on its last block. A service in progress has a row too.

    The steps' other columns come last, so that programs find the rest in their places.
    """
    problem, clock = result.scenario, result.scenario.clock()
    unit = f" ({problem.unit})" if problem.unit else ""
    dated = {entry.job: entry for entry in lateness(result)}
    any_overdue = any(entry.is_overdue for entry in dated.values())
    only_days = all(type(entry.due_at) is date for entry in dated.values())
    has_steps = any(block.step for block in result.blocks)
    order_list = problem.orders() if has_steps else OrderList(())
    orders, info_titles = {order.name: order for order in order_list.orders}, order_list.step_info_titles
    has_operations = any(step.name for order in orders.values() for step in order.steps)
    has_families = any(o.family or any(step.family for step in o.steps) for o in orders.values())
    last_runs = dict(runs_of(result.blocks))
    now, begun, services = now_of(problem), begun_steps(problem), services_under_way(problem)
    rows = []
    for block in in_time_order([*result.blocks, *services]) if services else result.blocks:
        order = orders.get(str(block.job)) if block.step else None
        step = order.steps[block.step - 1] if order and block.step else None
        row: dict[str, Any] = {
            "Job": block.job,
            **({"Step": block.step} if has_steps else {}),
            **({"Operation": step and step.name} if has_operations else {}),
            **({"Family": order and step and (step.family or order.family)} if has_families else {}),
            "Activity": KIND_LABELS[block.kind],
            "Machine": block.machine,
        }
        if now or begun:
            usual = None if block.kind == "downtime" else "Running" if block.start < now else "Planned"
            row["Status"] = begun.get((block.job, block.step), usual)
        if clock:
            row["Starts at"], row["Ends at"] = clock.span(block.start, block.end)
        row[f"Start{unit}"], row[f"End{unit}"] = plain(block.start), plain(block.end)
        row[f"Duration{unit}"] = _difference(block.end - block.start)
        if dated:
            entry = dated.get(str(block.job)) if last_runs.get(str(block.job)) is block else None
            if clock:
                row["Due"] = entry and _due_moment(entry, clock, only_days)
            else:
                row[f"Due{unit}"] = entry and plain(entry.due)
            row[f"Late by{unit}"] = _difference(entry.amount) if entry and entry.amount > 0 else None
            if any_overdue:
                row["Overdue"] = "Yes" if entry and entry.is_overdue else None
        info = dict(step.info) if step else {}
        for title in info_titles:
            row[f"{title} (listed)" if title in row else title] = info.get(title)
        rows.append(row)
    return rows


def _difference(amount: float) -> float:
    """Without the noise that subtracting two rounded times leaves."""
    return plain(float(f"{amount:.10g}"))


def _due_moment(entry: Lateness, clock: Clock, only_days: bool) -> date | None:
    """A column holds days or moments, so among moments a day stands as the end of its last shift."""
    if entry.due_at is None:
        return clock.end_at(entry.due) if entry.due >= 0 and clock.reaches(entry.due) else None
    if only_days or isinstance(entry.due_at, datetime):
        return entry.due_at
    day = entry.due_at
    return min(clock.hours_on(day)[1], datetime.combine(day, time(23, 59)))
