"""A page's address: every setting and the seed, and the job list only on request."""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import get_args
from urllib.parse import urlencode

from msched.catalog.family import Family
from msched.catalog.parameters import NO_VALUE, Parameter, as_text, find
from msched.files.scenarios import parse_scenario
from msched.model.errors import InputError
from msched.model.text import quoted
from msched.studies.variants import Variant
from msched.ui.desk import SEED, Desk, JobSource, active_parameters, sample
from msched.ui.host import limit

MOST_CHARACTERS = 8000
MOST_UNPACKED = 1_000_000
TABS = {
    "plan": "Plan",
    "what-if": "What if",
    "baselines": "Baselines",
    "own-order": "My own order",
    "schedule": "Schedule",
    "about": "How it works",
}
_FOREIGN = ("utm_", "embed", "fbclid", "gclid")


def link_of(desk: Desk, variant: Variant) -> tuple[dict[str, str], bool]:
    """The query, and whether it had to leave the data out for length."""
    is_own = desk.source in ("upload", "edit")
    query = {
        "source": "upload" if is_own else desk.source,
        **({"sample": desk.sample_name} if desk.source == "sample" else {}),
        "seed": str(desk.seed),
        "time_limit": as_text(desk.time_limit),
        "slow_time_limit": as_text(desk.slow_time_limit),
        "unit": as_text(variant.data.get("unit")),
        "calendar": as_text(desk.calendar if desk.calendar_on else None),
        "tab": desk.tab,
        **({"show": ",".join(desk.shown)} if desk.shown is not None else {}),
        **{
            option.name: as_text(desk.options.get(option.name, option.value))
            for option in desk.family.options
        },
    }
    parameters = active_parameters(variant)
    settings = {p.name: as_text(variant.value(p)) for p in parameters}
    # Due dates and downtime belong to the list, and stay as private as it does.
    private = {p.name for p in parameters if p.kind == "intervals" or (is_own and p.is_moment)}
    short = query | {name: text for name, text in settings.items() if name not in private}
    if is_own and not desk.share_jobs:
        return short, False
    full = query | settings | ({"data": _pack(variant)} if is_own else {})
    fits = len(urlencode(full)) <= MOST_CHARACTERS and full.get("data") != ""
    return (full, False) if fits else (short, True)


def _pack(variant: Variant) -> str:
    """Empty for a list that is too long to open again."""
    data = {key: value for key, value in variant.data.items() if key != "calendar"} | {
        "problem": variant.problem
    }
    content = json.dumps(data, separators=(",", ":"), ensure_ascii=False).encode()
    return (
        base64.urlsafe_b64encode(zlib.compress(content, 9)).decode().rstrip("=")
        if len(content) <= MOST_UNPACKED
        else ""
    )


def _unpack(text: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), MOST_UNPACKED + 1)
    except (ValueError, zlib.error):
        content = b""
    if len(content) > MOST_UNPACKED:
        raise InputError("Its job list is past the limit of 1 MB for a link.")
    if not unpacker.eof:
        raise InputError("Its job list is cut short or altered.")
    return content


def desk_of(family: Family, query: Mapping[str, str]) -> Desk:
    """A damaged link is never applied in part."""
    try:
        return _read(
            Desk(family), {key: value for key, value in query.items() if not key.startswith(_FOREIGN)}
        )
    except InputError as fault:
        notice = (
            f"This link is damaged, so the page shows its defaults. {fault} Ask for the link again, "
            "or for the scenario file."
        )
        return Desk(family, notice=notice)


def _choice(name: str, text: str, choices: tuple[str, ...]) -> str:
    choice: str = Parameter(name, name, "choice", None, choices=tuple((c, c) for c in choices)).checked(text)
    return choice


def _read(desk: Desk, query: dict[str, str]) -> Desk:
    if len(urlencode(query)) > 2 * MOST_CHARACTERS:
        raise InputError(f"It is longer than the limit of {2 * MOST_CHARACTERS:,} characters.")
    family = desk.family
    desk.choose_sample(_choice("sample", query.pop("sample", desk.sample_name), tuple(family.samples)))
    desk.source = _choice("source", query.pop("source", "sample"), get_args(JobSource)[:3])  # type: ignore[assignment]
    if "data" in query:
        desk.open_scenario(parse_scenario(_unpack(query.pop("data"))))
        desk.share_jobs = True
        if desk.scenario and desk.scenario.problem != family.name:
            raise InputError("Its job list belongs to another page.")
    _read_view(desk, query)
    for option in family.options:
        desk.options[option.name] = option.checked(query.pop(option.name, option.value))
    if desk.source == "upload" and desk.scenario is None:
        # The values are checked once the list is here and says which settings there are.
        desk.settings.update(query)
        desk.kept["awaited"] = True
        desk.notice = "This link holds settings but not the job list. Upload the list to see the same plan."
        return desk
    if desk.source == "random":
        desk.settings.update(
            {p.name: p.checked(query.pop(p.name)) for p in family.random_inputs if p.name in query}
        )
    base = (
        {}
        if desk.source == "random"
        else Variant.of(desk.scenario or sample(family.name, desk.sample_name)).base
    )
    parameters = desk.variant_of(base).parameters
    for name, text in query.items():
        parameter = find(parameters, name)
        if (value := parameter.checked(text)) != parameter.value or parameter.machine is not None:
            desk.settings[name] = value
    return desk


def _read_view(desk: Desk, query: dict[str, str]) -> None:
    desk.seed = SEED.checked(query.pop("seed", 0))
    desk.tab = _choice("tab", query.pop("tab", "plan"), tuple(TABS))
    for name in ("time_limit", "slow_time_limit"):
        asked = Parameter(name, name, "number", None, allowed=(0.01, 1e6)).checked(
            query.pop(name, getattr(desk, name))
        )
        setattr(desk, name, float(min(asked, limit("MAX_SECONDS"))))
        if asked > limit("MAX_SECONDS"):
            desk.notice = (
                f"The link asks for {asked:g} s a method, and this server allows {limit('MAX_SECONDS'):g} s."
            )
    if "show" in query:
        desk.shown = [desk.family.method(name).name for name in query.pop("show").split(",") if name]
    if "unit" in query:
        unit = _choice("unit", query.pop("unit"), ("h", "min", NO_VALUE))
        desk.unit = None if unit == NO_VALUE else unit  # type: ignore[assignment]
    if "calendar" in query:
        text = query.pop("calendar")
        desk.calendar_on = text != NO_VALUE
        try:
            desk.calendar = json.loads(text) if desk.calendar_on else desk.calendar
        except (ValueError, RecursionError):
            raise InputError(f"Its calendar {quoted(text)} is cut short or altered.") from None
        if calendar := desk.checked_calendar():
            desk.calendar = calendar.model_dump(mode="json", by_alias=True)
