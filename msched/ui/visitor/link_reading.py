"""A page as its address describes it."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args
from urllib.parse import urlencode

from msched.catalog.family import Family
from msched.catalog.parameters import NO_VALUE, Parameter, find, gathered
from msched.files.machine_tables import parse_machine_tables
from msched.files.scenarios import parse_scenario
from msched.model.errors import InputError
from msched.model.shifts import Calendar, Unit, parse_calendar
from msched.model.text import quoted
from msched.studies.solving import saved_plan
from msched.ui.server.host_limits import limit
from msched.ui.visitor import links
from msched.ui.visitor.link_packing import unpack
from msched.ui.visitor.page_state import RISK_SPREAD, PageState
from msched.ui.visitor.plan_columns import in_order_of_time, plan_from_columns
from msched.ui.workspace.applying import apply
from msched.ui.workspace.commands.lists import open_scenario
from msched.ui.workspace.history import History
from msched.ui.workspace.inputs import SEED, Inputs, JobSource, opening_inputs
from msched.ui.workspace.list_settings import AwaitedList
from msched.ui.workspace.plans import OWN, SAVED, TITLES, Plan, bare, title_of
from msched.ui.workspace.workspace import Limits, Workspace, allowed_seconds

_FOREIGN = ("utm_", "embed", "fbclid", "gclid")
Query = dict[str, str]


def state_of(family: Family, query: Mapping[str, str]) -> PageState:
    """A damaged link is never applied in part."""
    own = {key: value for key, value in query.items() if not key.startswith(_FOREIGN)}
    opening = Workspace.opening(family)
    try:
        return _read(opening, own) if own else PageState.of(opening)
    except InputError as fault:
        notice = (
            f"This link is damaged, so the page shows its defaults. {fault} Ask for the link again, "
            "or for the scenario file."
        )
        return PageState.of(replace(opening, notice=notice))


def _choice(name: str, text: str, choices: tuple[str, ...]) -> Any:
    return Parameter(name, name, "choice", None, choices=tuple((c, c) for c in choices)).checked(text)


def _read(opening: Workspace, query: Query) -> PageState:
    """Each part takes its keys out of the query, and what is left are settings."""
    if len(urlencode(query)) > 2 * links.MOST_CHARACTERS:
        raise InputError(f"It is longer than the limit of {2 * links.MOST_CHARACTERS:,} characters.")
    state, family = PageState.of(opening), opening.family
    _read_view(state, query)
    packed_plan, made_for = query.pop("plan", None), query.pop("list_id", None)
    followable = (NO_VALUE, *TITLES, *(method.name for method in family.methods))
    follows = _choice("follow", query.pop("follow", SAVED if packed_plan else NO_VALUE), followable)
    linked = _with_limits(_with_list(opening, query), query)
    inputs = _with_timing(linked.inputs, query)
    if inputs.source == "upload" and inputs.scenario is None:
        # The values are checked once the list is here and says which settings there are.
        inputs = replace(inputs, awaited=AwaitedList(query, made_for))
    else:
        inputs = _with_settings(inputs, query)
    linked = replace(linked, inputs=inputs, follows=linked.follows if follows == NO_VALUE else follows)
    workspace = apply(opening, lambda _: linked)
    if packed_plan and workspace.inputs.problem:
        planned = _with_plan(workspace, packed_plan)
        workspace = apply(workspace, lambda _: planned)
    state.history = History(workspace)
    state.shared_lineage = inputs.lineage if inputs.scenario else None
    return state


def _with_list(opening: Workspace, query: Query) -> Workspace:
    family = opening.family
    name = _choice("sample", query.pop("sample", family.default_sample), tuple(family.samples))
    source = _choice("source", query.pop("source", "sample"), get_args(JobSource)[:3])
    workspace = opening.with_inputs(replace(opening_inputs(family, name), source=source))
    if "data" in query:
        scenario = parse_scenario(unpack(query.pop("data"), "job list"))
        if scenario.problem != family.name:
            raise InputError("Its job list belongs to another page.")
        workspace = open_scenario(workspace, scenario)
    if "machines" in query and family.layers_settings:
        tables = parse_machine_tables(unpack(query.pop("machines"), "table of machines"))
        workspace = workspace.with_inputs(workspace.inputs.tuned(machines=tables))
    return workspace


def _with_settings(inputs: Inputs, query: Query) -> Inputs:
    if inputs.source == "random":
        drawn = [p for p in inputs.family.random_inputs if p.name in query]
        inputs = inputs.with_settings({p.name: p.checked(query.pop(p.name)) for p in drawn})
    if (variant := inputs.built.variant) is None:
        raise inputs.built.fault or InputError("It has no jobs.")
    parameters = variant.parameters
    values = gathered(
        parameters, {name: find(parameters, name).checked(text) for name, text in query.items()}
    )
    given = ((find(parameters, name), value) for name, value in values.items())
    return inputs.with_settings({p.name: own for p, own in given if own != p.value or p.machine is not None})


def _with_plan(workspace: Workspace, packed: str) -> Workspace:
    inputs, problem = workspace.inputs, workspace.inputs.problem
    assert problem
    stored = in_order_of_time(plan_from_columns(unpack(packed, "plan"), problem))
    try:
        result = saved_plan(problem.with_fields(plan=stored))
    except InputError as fault:
        return replace(workspace, notice=f"{fault} The plan below is new.")
    assert result
    if workspace.follows == SAVED and inputs.scenario == problem:
        inputs = replace(inputs, scenario=problem.with_fields(plan=stored))
    plan = Plan(bare(result, problem), title_of(workspace.follows, problem))
    own_order = plan.result if workspace.follows == OWN else None
    return replace(workspace, inputs=inputs, plan=plan, search=None, own_order=own_order)


def _read_view(state: PageState, query: Query) -> None:
    state.tab = _choice("tab", query.pop("tab", "plan"), tuple(links.tabs_of(state.family)))
    if RISK_SPREAD.name in query and links.goes_beyond_one_plan(state.family):
        state.risk_spread.set(RISK_SPREAD.checked(query.pop(RISK_SPREAD.name)))
    if "show" in query:
        state.shown = [state.family.method(name).name for name in query.pop("show").split(",") if name]


def _with_limits(workspace: Workspace, query: Query) -> Workspace:
    usual, most = workspace.limits, limit("MAX_SECONDS")
    asked = [
        Parameter(name, name, "number", None, allowed=(0.01, 1e6)).checked(query.pop(name, default))
        for name, default in (("time_limit", usual.seconds), ("slow_time_limit", usual.slow_seconds))
    ]
    given = (
        (option, option.checked(query.pop(option.name, option.value))) for option in workspace.family.options
    )
    options = {option.name: value for option, value in given if value != option.value}
    notice = f"The link asks for {max(asked):g} s a method, and this server allows {most:g} s."
    limits = Limits(allowed_seconds(asked[0]), allowed_seconds(asked[1]), options)
    return replace(workspace, limits=limits, notice=notice if max(asked) > most else None)


def _with_timing(inputs: Inputs, query: Query) -> Inputs:
    inputs = replace(inputs, seed=SEED.checked(query.pop("seed", 0)))
    if "unit" in query:
        unit = _choice("unit", query.pop("unit"), (*get_args(Unit), NO_VALUE))
        inputs = replace(inputs, unit=None if unit == NO_VALUE else unit)
    if "calendar" in query:
        calendar = _calendar(query.pop("calendar"))
        is_own = inputs.source == "upload" or calendar != inputs.calendar.entered
        inputs = replace(inputs, calendar=inputs.calendar.adopted(calendar, is_own))
    return inputs


def _calendar(text: str) -> Calendar | None:
    if text == NO_VALUE:
        return None
    try:
        written = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"Its calendar {quoted(text)} is cut short or altered.") from None
    return parse_calendar(written)
