"""A setting of a problem, declared once for sliders, flags, links and sweeps."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from msched.model.dates import date_text_of, parse_date
from msched.model.errors import InputError
from msched.model.limits import MAX_NUMBER
from msched.model.problem import Problem
from msched.model.text import exact, listing, plain, quoted

Kind = Literal["time", "count", "percent", "number", "flag", "choice", "intervals", "members"]
NO_VALUE = "none"
Change = Callable[[Any, Any], Problem]
"""Takes a problem and a value, and gives a draft of the next problem."""
Intervals = list[list[Any]]
"""Rows of a machine's number, a start and an end. The last two are both working times, or both dates."""


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    kind: Kind
    value: Any
    """The value before any change; None where there is none, or where machines differ."""
    change: Change | None = None
    """Inputs of generators and methods have none."""
    slider: tuple[float, float, float] = (0, 1, 1)
    """The low end, high end and step. Typed values may lie outside."""
    allowed: tuple[float, float] = (0, MAX_NUMBER)
    looser: Literal[-1, 0, 1] = 0
    """The direction in which the optimum cannot get worse."""
    moves: tuple[str, str] = ("", "")
    """Words for a step down and up, such as "Shortening the stop"."""
    without: str = ""
    """The label for leaving the value out, where that is allowed."""
    choices: tuple[tuple[str, str], ...] = ()
    machine: int | None = None
    machine_phrase: str = ""
    """Follows the label where the machine is not plain from the place, such as "on Mill 1"."""
    machine_count: int = 0
    """How many machines a list of intervals can name."""
    short_flag: str = ""
    shop_rule: bool = False
    """Whether it describes the shop, and so stays when the job list is replaced."""
    is_moment: bool = False
    """Whether it is a point in the plan's time, and so can be given as a date."""
    is_lever: bool = True
    """Whether changing it makes sense as advice. Doing fewer jobs, or valuing lateness less, does not."""
    is_shown: bool = True
    """Whether a page has a control for it."""
    members: Mapping[str, Callable[[str], "Parameter"]] = field(default_factory=dict, compare=False)
    """Settings too many to list, such as `weight.3`: by shared name, what makes one from its full name.

    This parameter's value holds those that are set, by name.
    """
    owner: str = ""
    """The parameter of which this one is a member."""

    @property
    def numeric(self) -> bool:
        return self.kind in ("time", "count", "percent", "number")

    @property
    def shared_name(self) -> str:
        """The name without its machine's number: `duration` for `duration.2`."""
        return self.name.partition(".")[0]

    def checked(self, value: Any) -> Any:
        """The value in its proper type, whether it was given as such or as text."""
        if self.without and value in (None, NO_VALUE, "null"):
            return None
        if self.numeric:
            return self._number(value)
        if self.kind == "intervals":
            return self._intervals(value)
        if self.kind == "members":
            return self._member_values(value)
        options: dict[str, Any] = {key: key for key, _ in self.choices} or {"true": True, "false": False}
        if str(value).lower() not in options:
            raise self._refusal(value, listing(list(options), "or"))
        return options[str(value).lower()]

    def _number(self, value: Any) -> float:
        low, high = self.allowed
        try:
            number = math.nan if isinstance(value, bool) else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not low <= number <= high or (self.kind == "count" and number != int(number)):
            wanted = "a whole number" if self.kind == "count" else "a number"
            ends = (
                f" from {low:,g} to the limit of {high:,g}" if high < MAX_NUMBER else f" of {low:g} or more"
            )
            raise self._refusal(value, wanted + (ends if low > -MAX_NUMBER else ""))
        return plain(number)

    def _intervals(self, value: Any) -> Intervals:
        try:
            rows = json.loads(value) if isinstance(value, str) else value
            if any(isinstance(row, str | dict) or bool in map(type, row) for row in rows):
                raise TypeError
            spans: Intervals = [[plain(float(machine)), *_span(start, end)] for machine, start, end in rows]
        except (TypeError, ValueError, OverflowError, RecursionError):
            raise self._refusal(value, "a list of [machine number, start, end]") from None
        for span in spans:
            if span[0] != int(span[0]) or not 1 <= span[0] <= self.machine_count:
                raise InputError(
                    f"{self.name} {as_text(span)} is for machine {exact(span[0])}, but the machines are "
                    f"numbered 1 to {self.machine_count}. Correct its first number, or remove it."
                )
        return spans

    def member(self, name: str) -> "Parameter | None":
        make = self.members.get(name.partition(".")[0])
        return make(name) if make else None

    def _member_values(self, value: Any) -> dict[str, Any]:
        try:
            given = json.loads(value) if isinstance(value, str) else value
        except (ValueError, RecursionError):
            given = None
        members = {name: self.member(str(name)) for name in given} if isinstance(given, Mapping) else None
        if members is None or not all(members.values()):
            raise self._refusal(value, f'settings by name, such as {{"{next(iter(self.members))}.1": 2}}')
        return {p.name: p.checked(given[name]) for name, p in members.items() if p}

    def _refusal(self, value: Any, wanted: str) -> InputError:
        return InputError(f"{self.name} is {quoted(value)}; enter {wanted}.")


def _span(start: Any, end: Any) -> list[float] | list[str]:
    if all(isinstance(moment, str) and moment.count("-") == 2 for moment in (start, end)):
        return [date_text_of(parse_date(moment)) for moment in (start, end)]
    return [plain(float(moment)) for moment in (start, end)]


def as_text(value: Any) -> str:
    """A parameter's value as links and flags spell it."""
    if value is None:
        return NO_VALUE
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def find(parameters: Sequence[Parameter], name: str) -> Parameter:
    for parameter in parameters:
        if parameter.name == name:
            return parameter
    for parameter in parameters:
        if member := parameter.member(name):
            return member
    known = list(dict.fromkeys(p.name for p in parameters if p.machine is None and not p.members))
    known += [f"{shared_name}.N" for p in parameters for shared_name in p.members]
    hint = f"Use {listing(known, 'or', 20)}." if known else "There are none."
    raise InputError(f"There is no setting {quoted(name)} here. {hint}")


def gathered(parameters: Sequence[Parameter], settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings, with each member's moved into the value of its owner."""
    rest = dict(settings)
    for owner in (p for p in parameters if p.members):
        if own := {name: rest.pop(name) for name in settings if name.partition(".")[0] in owner.members}:
            earlier = rest.get(owner.name)
            rest[owner.name] = {**earlier, **own} if isinstance(earlier, Mapping) else own
    return rest


def count_input(name: str, label: str, value: int, slider: tuple[int, int], most: float) -> Parameter:
    return Parameter(name, label, "count", value, slider=(*slider, 1), allowed=(slider[0], most))
