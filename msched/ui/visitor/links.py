"""A page's address: every setting and the seed, and the job list only on request."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import get_args
from urllib.parse import urlencode

from msched.catalog.family import Family
from msched.catalog.parameters import NO_VALUE, Parameter, as_text, find, gathered
from msched.catalog.weights import WEIGHTS
from msched.files.machine_tables import parse_machine_tables
from msched.files.scenarios import parse_scenario
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.shifts import Calendar, Unit, parse_calendar
from msched.model.text import quoted
from msched.problems.shop.problem import Shop
from msched.studies.variants import Variant
from msched.ui.server.host_limits import limit
from msched.ui.visitor.link_packing import pack, unpack
from msched.ui.visitor.link_plans import plan_columns, plan_from_columns
from msched.ui.visitor.page_state import RISK_SPREAD, SEED, JobSource, PageState, sample
from msched.ui.workspace.list_settings import AwaitedList, list_id
from msched.ui.workspace.machine_settings import describes_a_service, listed_parameters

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
_FOREIGN = ("utm_", "embed", "fbclid", "gclid")


def tabs_of(family: Family) -> dict[str, str]:
    """The titles of a page's tabs, by their names in a link."""
    return _SHOP_TABS if _goes_beyond_one_plan(family) else TABS


def _goes_beyond_one_plan(family: Family) -> bool:
    return family.model is Shop


def link_of(state: PageState, variant: Variant, plan: Result | None = None) -> tuple[dict[str, str], bool]:
    """The query, and whether it had to leave the data out for length. The plan goes with its list, if it fits."""
    is_own, calendar = state.is_own_list, state.calendar.in_use
    query = {
        "source": "upload" if is_own else state.source,
        **({"sample": state.sample_name} if state.source == "sample" else {}),
        "seed": str(state.seed),
        "time_limit": as_text(state.time_limit),
        "slow_time_limit": as_text(state.slow_time_limit),
        "unit": as_text(variant.base.unit),
        "calendar": as_text(calendar and calendar.model_dump(mode="json", by_alias=True)),
        "tab": state.tab,
        **({"show": ",".join(state.shown)} if state.shown is not None else {}),
        **{
            option.name: as_text(state.options.get(option.name, option.value))
            for option in state.family.options
        },
    }
    if _goes_beyond_one_plan(state.family):
        query[RISK_SPREAD.name] = str(state.risk_spread.value)
    parameters = listed_parameters(variant)
    if state.family.layers_settings:  # Most of its many settings only repeat what the machines have.
        parameters = [p for p in variant.parameters if p.name in variant.settings or not p.change]
    settings = {p.name: as_text(variant.value(p)) for p in parameters if not p.members}
    # Due dates and downtime belong to the list, and stay as private as it does.
    private = {p.name for p in parameters if p.kind == "intervals" or (is_own and p.is_moment)}
    if is_own and state.family.layers_settings:  # These mean nothing without the machines.
        private |= {p.name for p in parameters if p.machine is not None or describes_a_service(p)}
    short = query | {name: text for name, text in settings.items() if name not in private}
    if is_own:
        short["list_id"] = list_id(variant.base.orders())
    weights = {name: as_text(value) for name, value in variant.settings.get(WEIGHTS, {}).items()}
    weights_fit = len(urlencode(short | weights)) <= MOST_CHARACTERS
    short, settings = short | (weights if weights_fit else {}), settings | weights
    if is_own and not state.share_jobs:
        return short, not weights_fit
    full = query | (_with_list(variant, settings) if is_own else settings)
    if variant.edit and not is_own:
        full["machines"] = pack(asdict(state.machines))
    fits = len(urlencode(full)) <= MOST_CHARACTERS and "" not in (full.get("data"), full.get("machines"))
    if fits and plan and "data" in full and (packed := pack(plan_columns(plan))):
        with_plan = full | {"plan": packed}
        full = with_plan if len(urlencode(with_plan)) <= MOST_CHARACTERS else full
    return (full, False) if fits else (short, True)


def _with_list(variant: Variant, settings: dict[str, str]) -> dict[str, str]:
    """An edited job may fit only the rules on the sliders. The link holds those, so any valid ones do here."""
    is_shop = variant.family.layers_settings
    try:
        base = variant.base.checked()
    except InputError:
        if is_shop:  # No rules suit every shop, so the settings go into the list.
            return {"data": pack(variant.draft().to_dict())}
        base = Variant(variant.base, variant.family.suggest(variant.base.orders())).draft()
    return settings | {"data": pack(base.to_dict())}


def state_of(family: Family, query: Mapping[str, str]) -> PageState:
    """A damaged link is never applied in part."""
    own = {key: value for key, value in query.items() if not key.startswith(_FOREIGN)}
    if not own:
        return PageState(family)
    try:
        return _read(PageState(family), own)
    except InputError as fault:
        notice = (
            f"This link is damaged, so the page shows its defaults. {fault} Ask for the link again, "
            "or for the scenario file."
        )
        return PageState(family, notice=notice)


def _choice(name: str, text: str, choices: tuple[str, ...]) -> str:
    choice: str = Parameter(name, name, "choice", None, choices=tuple((c, c) for c in choices)).checked(text)
    return choice


def _read(state: PageState, query: dict[str, str]) -> PageState:
    if len(urlencode(query)) > 2 * MOST_CHARACTERS:
        raise InputError(f"It is longer than the limit of {2 * MOST_CHARACTERS:,} characters.")
    family = state.family
    state.choose_sample(_choice("sample", query.pop("sample", family.default_sample), tuple(family.samples)))
    state.source = _choice("source", query.pop("source", "sample"), get_args(JobSource)[:3])  # type: ignore[assignment]
    if "data" in query:
        scenario = parse_scenario(unpack(query.pop("data"), "job list"))
        if "plan" in query:
            scenario = scenario.with_fields(
                plan=plan_from_columns(unpack(query.pop("plan"), "plan"), scenario)
            )
        state.open_scenario(scenario)
        state.share_jobs = True
        if state.scenario and state.scenario.problem != family.name:
            raise InputError("Its job list belongs to another page.")
    if "machines" in query and family.layers_settings:
        state.set_machines(parse_machine_tables(unpack(query.pop("machines"), "table of machines")))
    made_for = query.pop("list_id", None)
    _read_view(state, query)
    for option in family.options:
        state.options[option.name] = option.checked(query.pop(option.name, option.value))
    if state.source == "upload" and state.scenario is None:
        # The values are checked once the list is here and says which settings there are.
        state.awaited = AwaitedList(query, made_for)
        state.notice = "This link holds settings but not the job list. Upload the list to see the same plan."
        return state
    if state.source == "random":
        state.settings.update(
            {p.name: p.checked(query.pop(p.name)) for p in family.random_inputs if p.name in query}
        )
    base = None if state.source == "random" else state.scenario or sample(family.name, state.sample_name)
    parameters = state.variant_of(base).parameters
    values = {name: find(parameters, name).checked(text) for name, text in query.items()}
    for name, value in gathered(parameters, values).items():
        parameter = find(parameters, name)
        if value != parameter.value or parameter.machine is not None:
            state.settings[name] = value
    return state


def _read_view(state: PageState, query: dict[str, str]) -> None:
    state.seed = SEED.checked(query.pop("seed", 0))
    state.tab = _choice("tab", query.pop("tab", "plan"), tuple(tabs_of(state.family)))
    if RISK_SPREAD.name in query and _goes_beyond_one_plan(state.family):
        state.risk_spread.set(RISK_SPREAD.checked(query.pop(RISK_SPREAD.name)))
    state.set_time_limit(_seconds(state, "time_limit", query, state.time_limit))
    state.set_slow_time_limit(_seconds(state, "slow_time_limit", query, state.slow_time_limit))
    if "show" in query:
        state.shown = [state.family.method(name).name for name in query.pop("show").split(",") if name]
    if "unit" in query:
        unit = _choice("unit", query.pop("unit"), (*get_args(Unit), NO_VALUE))
        state.unit = None if unit == NO_VALUE else unit  # type: ignore[assignment]
    if "calendar" in query:
        calendar = _calendar(query.pop("calendar"))
        state.calendar.adopt(calendar, is_own=state.source == "upload" or calendar != state.calendar.entered)


def _seconds(state: PageState, name: str, query: dict[str, str], default: float) -> float:
    asked: float = Parameter(name, name, "number", None, allowed=(0.01, 1e6)).checked(
        query.pop(name, default)
    )
    if asked > limit("MAX_SECONDS"):
        state.notice = (
            f"The link asks for {asked:g} s a method, and this server allows {limit('MAX_SECONDS'):g} s."
        )
    return asked


def _calendar(text: str) -> Calendar | None:
    if text == NO_VALUE:
        return None
    try:
        written = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"Its calendar {quoted(text)} is cut short or altered.") from None
    return parse_calendar(written)
