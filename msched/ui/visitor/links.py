"""A page's address: the part of its workspace that can be shared. The job list is in it only on request."""

from dataclasses import asdict
from typing import NamedTuple
from urllib.parse import urlencode

from msched.catalog.family import Family
from msched.catalog.parameters import as_text
from msched.catalog.weights import WEIGHTS
from msched.model.errors import InputError
from msched.problems.shop.problem import Shop
from msched.studies.variants import Variant
from msched.ui.visitor.link_packing import pack
from msched.ui.visitor.page_state import RISK_SPREAD, PageState
from msched.ui.visitor.plan_columns import by_machine, plan_columns
from msched.ui.workspace.list_settings import list_id
from msched.ui.workspace.machine_settings import describes_a_service, listed_parameters
from msched.ui.workspace.plans import OWN, SAVED, TITLES, Plan
from msched.ui.workspace.workspace import Workspace

MOST_CHARACTERS = 8000
TABS = {
    "plan": "Plan",
    "what-if": "What if",
    "baselines": "Baselines",
    "own-order": "My own order",
    "schedule": "Schedule",
    "about": "How it works",
}
_SHOP_TABS = {"plan": "Plan", "replan": "Replan", "promise": "Promise", "risk": "Risk"} | TABS


class Link(NamedTuple):
    query: dict[str, str]
    too_long: tuple[str, ...] = ()
    """What had to be left out, in words."""


def tabs_of(family: Family) -> dict[str, str]:
    """The titles of a page's tabs, by their names in a link."""
    return _SHOP_TABS if goes_beyond_one_plan(family) else TABS


def goes_beyond_one_plan(family: Family) -> bool:
    return family.model is Shop


def link_of(state: PageState, workspace: Workspace, variant: Variant) -> Link:
    """Parts are added for as long as they fit."""
    inputs, query = workspace.inputs, _view_query(state, workspace, variant)
    is_shop, parameters = inputs.family.layers_settings, listed_parameters(variant)
    if is_shop:  # Most of its many settings only repeat what the machines have.
        parameters = [p for p in variant.parameters if p.name in variant.settings or not p.change]
    settings = {p.name: as_text(variant.value(p)) for p in parameters if not p.members}
    weights = {name: as_text(value) for name, value in variant.settings.get(WEIGHTS, {}).items()}
    too_long: list[str] = []
    if state.shares_jobs or not inputs.is_own_list:
        whole = query | (
            _with_list(variant, settings | weights) if inputs.is_own_list else settings | weights
        )
        if variant.edit and not inputs.is_own_list:
            whole["machines"] = pack(asdict(inputs.tuning.machines))
        if _fits(whole):
            return _with_plan(whole, workspace)
        too_long += ["your job list"] * inputs.is_own_list or ["your tables of machines"] * bool(variant.edit)
    # The list's own due dates and downtime stay as private as it does.
    listed = {p.name for p in parameters if p.kind == "intervals" or (inputs.is_own_list and p.is_moment)}
    private = {p.name for p in parameters if p.machine is not None or describes_a_service(p)}
    private = private if inputs.is_own_list and is_shop else set()
    query |= {name: text for name, text in settings.items() if name not in listed | private}
    if inputs.is_own_list:
        query["list_id"] = list_id(variant.base.orders())
    moved = {name: text for name, text in settings.items() if name in listed and name in variant.settings}
    for words, part in (
        ("the downtime and due dates that you set", moved),
        ("the weights that you set", weights),
    ):
        if _fits(query | part):
            query |= part
        else:
            too_long.append(words)
    return Link(query, tuple(too_long))


def _view_query(state: PageState, workspace: Workspace, variant: Variant) -> dict[str, str]:
    inputs, limits, calendar = workspace.inputs, workspace.limits, workspace.inputs.calendar.in_use
    query = {
        "source": "upload" if inputs.is_own_list else inputs.source,
        **({"sample": inputs.sample_name} if inputs.source == "sample" else {}),
        "seed": str(inputs.seed),
        "time_limit": as_text(limits.seconds),
        "slow_time_limit": as_text(limits.slow_seconds),
        "unit": as_text(variant.base.unit),
        "calendar": as_text(calendar and calendar.model_dump(mode="json", by_alias=True)),
        "tab": state.tab,
        "follow": as_text(None if workspace.follows in TITLES else workspace.follows),
        **({"show": ",".join(state.shown)} if state.shown is not None else {}),
        **{
            option.name: as_text(limits.options.get(option.name, option.value))
            for option in inputs.family.options
        },
    }
    if goes_beyond_one_plan(inputs.family):
        query[RISK_SPREAD.name] = str(state.risk_spread.value)
    return query


def _fits(query: dict[str, str]) -> bool:
    is_packed = "" not in (query.get("data"), query.get("machines"), query.get("plan"))
    return is_packed and len(urlencode(query)) <= MOST_CHARACTERS


def _with_list(variant: Variant, settings: dict[str, str]) -> dict[str, str]:
    """An edited job may fit only the rules on the sliders. The link holds those, so any valid ones do here."""
    try:
        base = variant.base.checked()
    except InputError:
        if variant.family.layers_settings:  # No rules suit every shop, so the settings go into the list.
            return {"data": pack(variant.draft().to_dict())}
        base = Variant(variant.base, variant.family.suggest(variant.base.orders())).draft()
    return settings | {"data": pack(base.to_dict())}


def _with_plan(query: dict[str, str], workspace: Workspace) -> Link:
    """A sample's link has a plan only if no method would make it again."""
    plan = _linked_plan(workspace)
    if plan is None or not (plan.title or "data" in query):
        return Link(query)
    whole = query | {"plan": pack(plan_columns(by_machine(plan.result)))}
    if plan.title:
        whole["follow"] = OWN if plan.title == TITLES[OWN] else SAVED
    return Link(whole) if _fits(whole) else Link(query, ("the plan itself",))


def _linked_plan(workspace: Workspace) -> Plan | None:
    is_settled = workspace.inputs.problem is not None and not workspace.search
    return workspace.held or (workspace.plan if is_settled else None)
