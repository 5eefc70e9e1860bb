"""A shop's machines as tables of text, in a planner's words: the rules, the downtime and the changeovers."""

import functools
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError

from msched.files.editable import moment_cell, number_cell, span_cells
from msched.files.meaning.machine_cells import (
    ALL_MACHINES,
    CHANGEOVER_HEADER,
    DOWNTIME_HEADER,
    KINDS,
    RULE_HEADER,
    YES,
    read_changeovers,
    read_downtime_rows,
    read_machine,
)
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.text import exact, in_minutes, tidy
from msched.problems.shop import changes
from msched.problems.shop.machines import Service, ShopMachine
from msched.problems.shop.problem import Shop

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class MachineTables:
    """What a visitor typed. A table is None while it is as the scenario has it.

    Rows name their machines, so they hold for any list. Those of a machine that the list lacks are passed over.
    """

    rules: Rows | None = None
    downtime: Rows | None = None
    changeovers: Rows | None = None

    def __call__(self, problem: Problem) -> Problem:
        """A draft of the shop with these machines."""
        assert isinstance(problem, Shop)
        shop, counts = self._with_rules(problem)
        if self.changeovers is not None:
            entries = read_changeovers(shop, self.changeovers)
            shop = shop.with_fields(
                machines=tuple(m.with_fields(changeovers=entries[m.name]) for m in shop.machines)
            )
        for name, count in counts.items():
            shop = changes.set_alike(name, shop, count)
        if self.downtime is not None:
            spans = read_downtime_rows(shop, self.downtime)
            shop = shop.with_fields(machines=tuple(m.with_fields(**spans[m.name]) for m in shop.machines))
        return shop

    def _with_rules(self, shop: Shop) -> tuple[Shop, dict[str, int]]:
        typed = {row[0]: list(row) for row in self.rules or ()}
        machines, counts = [], {}
        for machine in shop.machines:
            row = typed.get(machine.name)
            if row is None or row == rule_row(shop, machine):
                machines.append(machine)
            else:
                changed, counts[machine.name] = read_machine(shop, machine, row)
                machines.append(changed)
        return shop.with_fields(machines=tuple(machines)), counts


@functools.cache
def _adapter() -> TypeAdapter[MachineTables]:
    return TypeAdapter(MachineTables)


def parse_machine_tables(content: bytes) -> MachineTables:
    """From JSON."""
    damaged = InputError("Its table of machines is cut short or altered.")
    try:
        tables = _adapter().validate_json(content)
    except ValidationError:
        raise damaged from None
    for rows, header in zip(astuple(tables), (RULE_HEADER, DOWNTIME_HEADER, CHANGEOVER_HEADER), strict=True):
        if any(len(row) != len(header) for row in rows or ()):
            raise damaged
    return tables


class _ServiceCells(NamedTuple):
    service: str = ""
    takes: str = ""
    after_at_most: str = ""
    so_far: str = ""
    steps: str = ""
    steps_so_far: str = ""
    not_before: str = ""
    done_by: str = ""


def rule_row(shop: Shop, machine: ShopMachine) -> list[str]:
    service = _service_cells(shop, machine.maintenance) if machine.maintenance else _ServiceCells()
    shifts = "; ".join(shift.text for shift in machine.shifts)
    row = [machine.name, "1", *service, shifts, YES if machine.resumable else "", machine.family or ""]
    assert len(row) == len(RULE_HEADER)
    return row


def _service_cells(shop: Shop, rule: Service) -> _ServiceCells:
    def span(time: float | None) -> str:
        return span_cell(time, shop.unit) if time else ""

    cells = _ServiceCells(KINDS[rule.kind], span_cell(rule.duration, shop.unit))
    if rule.kind == "once":
        opens, closes = (
            moment_cell(rule.earliest_start, shop.clock(), True),
            moment_cell(rule.latest_finish, shop.clock()),
        )
        return cells._replace(not_before=opens, done_by=closes)
    cells = cells._replace(steps=number_cell(rule.max_jobs), steps_so_far=number_cell(rule.used_jobs or None))
    if rule.kind == "running":
        return cells._replace(after_at_most=span(rule.max_time), so_far=span(rule.used_time))
    return cells._replace(
        after_at_most=span(tidy(rule.longest_work)),
        so_far=span(max(tidy(shop.now - rule.last), 0)),
        not_before=span(rule.earliest_start),
    )


def span_cell(time: float, unit: str | None) -> str:
    """In whole hours or minutes where that is exact."""
    if unit is None:
        return number_cell(time)
    minutes = tidy(in_minutes(time, unit))
    if minutes % 60 == 0 or (minutes > 90 and minutes % 15 == 0):
        return f"{exact(minutes / 60)} h"
    return f"{exact(minutes)} min" if minutes.is_integer() else f"{exact(time)} {unit}"


def downtime_rows(shop: Shop) -> list[list[str]]:
    """A replanned shop's downtime has happened on its dates, and must not come again in next week's list."""
    clock = shop.clock()

    def cells(start: float | str, end: float | str) -> list[str]:
        if shop.now and not isinstance(start, str) and not isinstance(end, str) and start < end:
            return [moment_cell(start, clock, is_start=True), moment_cell(end, clock)]
        return span_cells((start, end))

    return [[m.name, *cells(*span)] for m in shop.machines for span in m.spans(clock is not None)]


def changeover_rows(shop: Shop) -> list[list[str]]:
    is_shared = len(shop.machines) > 1 and len({machine.changeovers for machine in shop.machines}) == 1
    return [
        [
            ALL_MACHINES if is_shared else machine.name,
            entry.before or "",
            entry.after or "",
            span_cell(entry.time, shop.unit),
        ]
        for machine in (shop.machines[:1] if is_shared else shop.machines)
        for entry in machine.changeovers
    ]


def carried_over(typed: MachineTables, shop: Shop) -> MachineTables:
    """What was typed, and for the rest what the shop has, so that another list can run on the same machines."""
    plain = {m.name: rule_row(shop, ShopMachine.model_construct(name=m.name)) for m in shop.machines}
    rules = {m.name: rule_row(shop, m) for m in shop.machines} | {
        row[0]: list(row) for row in typed.rules or ()
    }
    return MachineTables(
        [row for name, row in rules.items() if row != plain.get(name)] or None,
        (downtime_rows(shop) if typed.downtime is None else typed.downtime) or None,
        (changeover_rows(shop) if typed.changeovers is None else typed.changeovers) or None,
    )
