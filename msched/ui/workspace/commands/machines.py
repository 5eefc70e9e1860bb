"""A shop's three tables of machines."""

from dataclasses import replace
from typing import Any

from msched.files.machine_tables import MachineTables, Rows, rule_row
from msched.files.meaning.machine_cells import RULE_HEADER
from msched.model.errors import InputError
from msched.problems.shop.changes import has_key, names_of_copies
from msched.problems.shop.limits import MAX_MACHINES
from msched.problems.shop.problem import Shop
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.workspace import Workspace

_SETTINGS_OF_COLUMN = {
    "Service": ("max_time", "max_jobs", "earliest_start", "latest_finish", "duration", "used_time"),
    "Takes": ("duration",),
    "After at most": ("max_time", "latest_finish"),
    "Run so far": ("used_time",),
    "Or after steps": ("max_jobs",),
    "Not before": ("earliest_start",),
    "Done by": ("latest_finish",),
    "How many": ("alike",),
}


def shown_rules(shop: Shop, tables: MachineTables) -> list[list[str]]:
    typed = {row[0]: list(row) for row in tables.rules or ()}
    return [typed.get(machine.name) or rule_row(shop, machine) for machine in shop.machines]


def listed_shop(inputs: Inputs) -> Shop | None:
    """Before anything that was typed in the tables."""
    unset = inputs.unset.unset
    try:
        return unset.base if unset and isinstance(unset.base, Shop) else None
    except InputError:
        return None


def type_rules(workspace: Workspace, rows: Rows) -> Workspace:
    """Rows of machines that this list lacks stay, for a list that has them."""
    inputs, tables = workspace.inputs, workspace.inputs.tuning.machines
    if (shop := listed_shop(inputs)) is None or [row[0] for row in rows] != shop.machine_names:
        return workspace
    usual = {machine.name: rule_row(shop, machine) for machine in shop.machines}
    merged = {row[0]: list(row) for row in (*(tables.rules or ()), *rows)}
    typed = [row for name, row in merged.items() if row != usual.get(name)]
    settings = _settings_beside(inputs, shop, shown_rules(shop, tables), rows)
    return workspace.with_inputs(
        inputs.tuned(machines=replace(tables, rules=typed or None), settings=settings)
    )


def type_downtime(workspace: Workspace, rows: Rows) -> Workspace:
    inputs = workspace.inputs.without_settings(lambda p: p.kind == "intervals")
    return workspace.with_inputs(inputs.tuned(machines=replace(inputs.tuning.machines, downtime=rows)))


def type_changeovers(workspace: Workspace, rows: Rows) -> Workspace:
    inputs = workspace.inputs
    return workspace.with_inputs(inputs.tuned(machines=replace(inputs.tuning.machines, changeovers=rows)))


def discard_tables(workspace: Workspace) -> Workspace:
    inputs = workspace.inputs
    if (shop := listed_shop(inputs)) is None:
        return workspace
    rows = shown_rules(shop, inputs.tuning.machines), shown_rules(shop, MachineTables())
    return workspace.with_inputs(
        inputs.tuned(machines=MachineTables(), settings=_settings_beside(inputs, shop, *rows))
    )


def _settings_beside(inputs: Inputs, shop: Shop, old: Rows, new: Rows) -> dict[str, Any]:
    """A slider would hide the cell that was just typed. Every other one stays, with its machine."""
    hidden = {
        (after[0], key)
        for before, after in zip(old, new, strict=True)
        for title, was, now in zip(RULE_HEADER, before, after, strict=True)
        for key in (_SETTINGS_OF_COLUMN.get(title, ()) if was != now else ())
    }
    old_machines, new_machines = _machines_of(shop, old), _machines_of(shop, new)
    old_names, numbers = list(old_machines), {name: n for n, name in enumerate(new_machines, 1)}
    kept: dict[str, Any] = {}
    for name, value in sorted(inputs.settings.items()):  # One for all machines comes before a machine's own.
        key, _, number = name.partition(".")
        if number.isdigit():
            machines = old_names[int(number) - 1 : int(number)]
        elif any(key == own for _, own in hidden):
            machines = _machines_with(inputs, shop, key)
        else:
            kept[name] = value
            continue
        staying = (m for m in machines if m in numbers and (new_machines[m], key) not in hidden)
        kept |= {f"{key}.{numbers[machine]}": value for machine in staying}
    return kept


def _machines_of(shop: Shop, rows: Rows) -> dict[str, str]:
    """In the order in which settings number them, each with the machine whose row it has."""
    machines: dict[str, str] = {}
    for name, count, *_ in rows:
        alike = min(int(count), MAX_MACHINES) if count.strip().isdecimal() else 1
        copies = names_of_copies(name, max(alike - 1, 0), shop.machine_names)
        machines |= dict.fromkeys([name, *copies][:alike], name)
    return machines


def _machines_with(inputs: Inputs, shop: Shop, key: str) -> list[str]:
    base = inputs.built.variant.base if inputs.built.variant else shop
    assert isinstance(base, Shop)
    return [machine.name for machine in base.machines if has_key(machine, key)]
