"""Flags that several commands share. Those for settings come from the problems' declarations."""

import inspect
from collections.abc import Callable, Iterator
from typing import Annotated, Any, TypeVar

import typer

from msched.catalog.parameters import Parameter
from msched.cli.output import reserve_for_json
from msched.files.options import ANSWERS
from msched.files.roles import ROLES, option_of
from msched.files.samples import load_sample
from msched.model.shifts import SHIFT_PRESETS
from msched.problems import families
from msched.studies.variants import Variant

Command = TypeVar("Command", bound=Callable[..., None])
Flag = tuple[str, Any, Any]

Problem = Annotated[str | None, typer.Option(help=f"For a job list: {', '.join(families())}.")]
Methods = Annotated[list[str] | None, typer.Option("--method", help="A method to run; repeat for several.")]
TimeLimit = Annotated[
    float | None, typer.Option(help="Seconds for each run: by default 2 for best and on-time, 30 for others.")
]
Seed = Annotated[int, typer.Option(help="Seed for random jobs and for the searches.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.", callback=reserve_for_json)]
AnySize = Annotated[
    bool, typer.Option("--any-size", help="Build a MIP however large it is. That can take gigabytes.")
]
Threads = Annotated[
    int | None, typer.Option(help="Threads for searching a shop: by default one for each core, up to four.")
]
Zone = Annotated[
    str | None, typer.Option(help="For an .ics file: the shop's time zone, such as Europe/Berlin.")
]
ShopName = Annotated[
    str, typer.Option(help="For an .ics file: a name that tells this shop's stops from another's.")
]
Processes = Annotated[int | None, typer.Option(help="Local worker processes, each with one thread.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
_COLUMNS = "Columns, each by its header or number, as Sheet!Header on a further sheet, or 'none'"


def long_flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _flag(name: str, kind: Any, text: str, panel: str, *spellings: str) -> Flag:
    return (
        name,
        kind | None,
        typer.Option(None, *spellings, help=text, rich_help_panel=panel, show_default=False),
    )


def _reading_flags() -> Iterator[Flag]:
    panel = "Reading a job list"
    for name, answers in ANSWERS.items():
        yield _flag(name, str, f"One of {', '.join(answers)}.", panel)
    yield _flag("sheet", str, "The workbook's sheet.", panel)
    yield _flag("encoding", str, "The text encoding, such as cp1250.", panel)
    yield _flag("alike", int, "How many machines alike can do the jobs of a list that names none.", panel)
    for name, role in ROLES.items():
        if role.needs != "progress":
            yield _flag(option_of(name), list[str], f"{role.label}. {role.help}", _COLUMNS)
    yield _flag("start", str, "When time 0 is, such as 2027-01-04T06:00.", "Calendar")
    yield _flag("shifts", str, f"One of {', '.join(SHIFT_PRESETS)}.", "Calendar")
    yield _flag("closed", list[str], "A closed day, such as 2027-01-06; repeat for each.", "Calendar")


def _declared() -> dict[str, list[Parameter]]:
    """Every problem's settings, by name."""
    by_name: dict[str, list[Parameter]] = {}
    for family in families().values():
        sample = Variant(load_sample(family, family.default_sample))
        for parameter in (*sample.parameters, *family.random_inputs, *family.options):
            if parameter.machine is None:
                by_name.setdefault(parameter.name, []).append(parameter)
    return by_name


DECLARED = _declared()


def _meaning(parameter: Parameter) -> str:
    choices = f": {', '.join(key for key, _ in parameter.choices)}" if parameter.choices else ""
    return f"{parameter.label}{choices}."


def _setting_flags() -> Iterator[Flag]:
    for name, (first, *others) in DECLARED.items():
        spelled = long_flag(name)
        if first.kind == "flag":
            yield _flag(name, bool, f"{first.label}.", "Settings", f"{spelled}/--no-{spelled[2:]}")
        elif first.kind == "intervals":
            yield _flag(
                name, str, f"A file that lists the {first.label.lower()}: machine, start, end.", "Settings"
            )
        else:
            short = {parameter.short_flag for parameter in (first, *others)} - {""}
            meanings = dict.fromkeys(_meaning(parameter) for parameter in (first, *others))
            yield _flag(name, str, " Or: ".join(meanings), "Settings", spelled, *short)
    yield _flag(
        "set", list[str], "Any setting as NAME=VALUE, such as duration.2=4 for machine 2.", "Settings"
    )


def _with_flags(flags: list[Flag]) -> Callable[[Command], Command]:
    """Offer these flags on a command, which receives them in its ** parameter."""

    def extend(command: Command) -> Command:
        own = [p for p in inspect.signature(command).parameters.values() if p.kind != p.VAR_KEYWORD]
        added = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=kind)
            for name, kind, option in flags
        ]
        command.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        command.__annotations__ = {p.name: p.annotation for p in (*own, *added)}
        return command

    return extend


def _flags_against_a_plan(with_progress: bool) -> Iterator[Flag]:
    """The plan has the calendar and the machines."""
    panel = "Reading a job list"
    yield _flag("unit", str, "Of a file's plain numbers, if not the plan's: h, min or s.", panel)
    yield _flag("sheet", list[str], "The workbook's sheet, or FILE!SHEET for each file's.", panel)
    own = ("unit", "sheet", "alike", "start", "shifts", "closed")
    unread = [option_of(name) for name, role in ROLES.items() if role.needs.endswith("_weight")]
    yield from (flag for flag in _reading_flags() if flag[0] not in (*own, *unread))
    for name, role in ROLES.items():
        if with_progress and role.needs == "progress":
            yield _flag(option_of(name), list[str], f"{role.label}. {role.help}", _COLUMNS)


with_order_flags = _with_flags(list(_flags_against_a_plan(with_progress=False)))
with_progress_flags = _with_flags(list(_flags_against_a_plan(with_progress=True)))
with_reading_flags = _with_flags(list(_reading_flags()))
with_scenario_flags = _with_flags([*_setting_flags(), *_reading_flags()])
