"""The sliders, the unit and the calendar, and what the methods get."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from msched.catalog.parameters import Intervals, Parameter, gathered
from msched.catalog.shared_parameters import JOB_COUNT
from msched.catalog.weights import WEIGHTS
from msched.files.machine_tables import Rows
from msched.model.shifts import Unit
from msched.ui.workspace.calendars import CalendarChoice
from msched.ui.workspace.inputs import SEED
from msched.ui.workspace.machine_settings import describes_a_service, machines_differ
from msched.ui.workspace.workspace import Workspace, allowed_seconds


def set_setting(workspace: Workspace, parameter: Parameter, value: Any) -> Workspace:
    """One for all machines takes the place of what each machine had."""
    inputs, variant = workspace.inputs, workspace.inputs.built.variant
    if parameter.shop_rule and inputs.is_own_list:
        inputs = replace(inputs, has_own_rules=True)
    if parameter.machine is not None or parameter.kind == "percent" or variant is None:
        return workspace.with_inputs(inputs.with_settings({parameter.name: value}))
    aside = {
        name: own for name, own in inputs.tuning.set_aside.items() if name.partition(".")[0] != parameter.name
    }
    inputs = inputs.tuned(set_aside=aside)
    if inputs.family.layers_settings:
        inputs = inputs.without_settings(lambda p: p.shared_name == parameter.name, variant)
        own = (
            p.value for p in variant.parameters if p.machine is not None and p.shared_name == parameter.name
        )
        # Back where it started, the slider gives each machine its own value again.
        if value == next((each for each in own if each is not None), None):
            return workspace.with_inputs(inputs)
    return workspace.with_inputs(inputs.with_settings({parameter.name: value}))


def set_settings(workspace: Workspace, values: Mapping[str, Any]) -> Workspace:
    """Those of a sweep's point, which may be weights."""
    inputs, variant = workspace.inputs, workspace.inputs.built.variant
    owners = [p for p in variant.parameters if p.members] if variant else []
    merged = gathered(owners, {**inputs.settings, **values})
    return workspace.with_inputs(inputs.tuned(settings=merged))


def set_random_input(workspace: Workspace, parameter: Parameter, value: Any) -> Workspace:
    """These inputs choose the maintenance, so they take it over."""
    inputs = workspace.inputs
    if inputs.family.layers_settings and parameter.name != JOB_COUNT:
        inputs = inputs.without_settings(describes_a_service)
    elif parameter.kind in ("choice", "percent"):
        inputs = inputs.without_settings(lambda p: p.shop_rule and p.numeric).tuned(set_aside={})
    if parameter.name == "machine_count":
        inputs = inputs.tuned(typed_intervals=None)
    return workspace.with_inputs(inputs.with_settings({parameter.name: value}))


def set_weight(workspace: Workspace, name: str, replaced: tuple[str, ...], value: float) -> Workspace:
    inputs = workspace.inputs
    kept = {own: old for own, old in inputs.settings.get(WEIGHTS, {}).items() if own not in replaced}
    return workspace.with_inputs(inputs.with_settings({WEIGHTS: kept | {name: value}}))


def reset_settings(workspace: Workspace) -> Workspace:
    inputs = workspace.inputs.without_settings(lambda p: p.change is not None)
    return workspace.with_inputs(inputs.tuned(typed_intervals=None, set_aside={}))


def suit_the_list(workspace: Workspace) -> Workspace:
    inputs, variant = workspace.inputs, workspace.inputs.built.variant
    suggestion = inputs.family.suggest(variant.base.orders()) if variant else {}
    inputs = inputs.without_settings(lambda p: p.shared_name in suggestion)
    return workspace.with_inputs(inputs.with_settings(suggestion))


def set_each_machine(workspace: Workspace, for_each: bool) -> Workspace:
    """Switched off, the first machine's values hold for all, and each machine's own wait."""
    inputs, variant = workspace.inputs, workspace.inputs.built.variant
    if variant is None or for_each == machines_differ(variant):
        return workspace
    own = [p for p in variant.parameters if p.machine is not None]
    shared = {p.name: p for p in variant.parameters if p.name in {each.shared_name for each in own}}
    if for_each:
        values = {p.name: variant.value(shared[p.shared_name]) for p in own if p.shared_name in shared}
        inputs = inputs.without_settings(lambda p: p.name in shared)
        return workspace.with_inputs(
            inputs.with_settings({**values, **inputs.tuning.set_aside}).tuned(set_aside={})
        )
    values = {p.shared_name: variant.value(p) for p in own if p.machine == 0 and p.shared_name in shared}
    inputs = inputs.without_settings(lambda p: p.machine is not None).with_settings(values)
    return workspace.with_inputs(inputs.tuned(set_aside={p.name: variant.value(p) for p in own}))


def type_intervals(workspace: Workspace, rows: Rows) -> Workspace:
    return workspace.with_inputs(workspace.inputs.tuned(typed_intervals=[list(row) for row in rows]))


def set_intervals(workspace: Workspace, name: str, spans: Intervals) -> Workspace:
    return workspace.with_inputs(workspace.inputs.with_settings({name: spans}).tuned(typed_intervals=None))


def set_unit(workspace: Workspace, unit: Unit | None) -> Workspace:
    return workspace.with_inputs(replace(workspace.inputs, unit=unit))


def change_calendar(workspace: Workspace, change: Callable[[CalendarChoice], CalendarChoice]) -> Workspace:
    return workspace.with_inputs(replace(workspace.inputs, calendar=change(workspace.inputs.calendar)))


def set_seed(workspace: Workspace, seed: int) -> Workspace:
    return workspace.with_inputs(replace(workspace.inputs, seed=seed % int(SEED.allowed[1] + 1)))


def set_seconds(workspace: Workspace, seconds: float) -> Workspace:
    return replace(workspace, limits=replace(workspace.limits, seconds=allowed_seconds(seconds)))


def set_slow_seconds(workspace: Workspace, seconds: float) -> Workspace:
    return replace(workspace, limits=replace(workspace.limits, slow_seconds=allowed_seconds(seconds)))


def set_option(workspace: Workspace, option: Parameter, value: Any) -> Workspace:
    options = {name: own for name, own in workspace.limits.options.items() if name != option.name}
    options |= {} if value == option.value else {option.name: value}
    return replace(workspace, limits=replace(workspace.limits, options=options))
