"""Where output may go. Everything here refuses before solving, not after."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from msched.cli.inputs import Inputs
from msched.cli.output import PlanTarget
from msched.exports.stop_calendar import require_zone
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.text import listing

_PLAN_SUFFIXES = (".csv", ".xlsx", ".html", ".json", ".ics")


def plan_target(path: Path | None, zone: str | None, shop_name: str) -> PlanTarget | None:
    require_writable(path, _PLAN_SUFFIXES)
    require_zone(zone)
    if (zone or shop_name) and not (path and path.suffix.lower() == ".ics"):
        raise InputError(
            "--zone and --shop-name are for a calendar file. Add --out with a name that ends in .ics."
        )
    return PlanTarget(path, zone, shop_name) if path else None


def require_writable(target: Path | None, suffixes: Sequence[str]) -> None:
    if target is None:
        return
    if target.suffix.lower() not in suffixes:
        raise InputError(f"Cannot write '{target}': its name must end in {listing(list(suffixes), 'or')}.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write '{target}': the folder does not exist.")


def require_dates(target: Path | None, scenario: Problem, remedy: str = "Add --start.") -> None:
    if target and target.suffix.lower() == ".ics" and scenario.calendar is None:
        raise InputError(
            f"Cannot write '{target}': the scenario has no calendar, so its stops have no dates. {remedy}"
        )


def require_apart(first: Path | None, second: Path | None) -> None:
    if first and second and _is_same_file(first, second):
        raise InputError(f"Two outputs would both go to '{second}'. Give each its own name.")


def protect_inputs(target: Path | None, inputs: Inputs) -> None:
    protect_files(target, inputs.files)


def protect_files(target: Path | None, files: Mapping[Path, str]) -> None:
    for path, content in files.items():
        if target and _is_same_file(target, path):
            raise InputError(f"Writing '{target}' would replace the {content} '{path}'. Choose another name.")


def protect_inputs_from_plan(target: Path | None, inputs: Inputs, scenario: Problem) -> None:
    """A scenario file may take its own new plan, as long as the rest of it stays as it is."""
    is_unchanged = inputs.opened is not None and scenario == inputs.opened.without_plan()
    if target and target.suffix.lower() == ".json" and is_unchanged:
        others = {path: content for path, content in inputs.files.items() if content != "scenario"}
        inputs = inputs._replace(files=others)
    protect_inputs(target, inputs)


def _is_same_file(first: Path, second: Path) -> bool:
    """Links, and letter case on some systems, give one file several names."""
    if first.exists() and second.exists():
        return first.samefile(second)
    return first.resolve() == second.resolve()
