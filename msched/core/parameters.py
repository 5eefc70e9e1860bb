"""The settings of a problem, declared once for sliders, flags, links and sweeps."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from msched.core.errors import InputError
from msched.core.limits import MAX_NUMBER
from msched.core.problem import Data
from msched.core.text import exact, listing, plain, quoted, tidy

Kind = Literal["time", "count", "percent", "number", "flag", "choice", "intervals"]
NO_VALUE = "none"


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    kind: Kind
    value: Any
    """The value before any change; None where there is none, or where machines differ."""
    apply: Callable[[Data, Any], None] | None = None
    """Writes a value into scenario data. Inputs of generators and methods have none."""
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
    short_flag: str = ""
    shop_rule: bool = False
    """Whether it describes the shop, and so stays when the job list is replaced."""
    is_moment: bool = False
    """Whether it is a point in the plan's time, and so can be given as a date."""

    @property
    def numeric(self) -> bool:
        return self.kind in ("time", "count", "percent", "number")

    def checked(self, value: Any) -> Any:
        """The value in its proper type, whether it was given as such or as text."""
        if self.without and value in (None, NO_VALUE, "null"):
            return None
        if self.numeric:
            return self._number(value)
        if self.kind == "intervals":
            return self._intervals(value)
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

    def _intervals(self, value: Any) -> list[list[float]]:
        try:
            rows = json.loads(value) if isinstance(value, str) else value
            return [[int(machine), plain(float(start)), plain(float(end))] for machine, start, end in rows]
        except (TypeError, ValueError, OverflowError, RecursionError):
            raise self._refusal(value, "a list of [machine number, start, end]") from None

    def _refusal(self, value: Any, wanted: str) -> InputError:
        return InputError(f"{self.name} is {quoted(value)}; enter {wanted}.")


def as_text(value: Any) -> str:
    """A parameter's value as links and flags spell it."""
    if value is None:
        return NO_VALUE
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def find(parameters: Sequence[Parameter], name: str) -> Parameter:
    for parameter in parameters:
        if parameter.name == name:
            return parameter
    known = list(dict.fromkeys(p.name for p in parameters if p.machine is None))
    hint = f"Use {listing(known, 'or', 20)}." if known else "There are none."
    raise InputError(f"There is no setting {quoted(name)} here. {hint}")


def count_input(name: str, label: str, value: int, slider: tuple[int, int], most: float) -> Parameter:
    return Parameter(name, label, "count", value, slider=(*slider, 1), allowed=(slider[0], most))


def job_times(data: Data) -> list[float]:
    """Every time in the job list."""
    return [
        time for job in data["jobs"] for time in job.get("times") or [job.get("time")] if time is not None
    ]


def total_time(data: Data) -> float:
    return tidy(math.fsum(job_times(data)))


def time_slider(data: Data, high: float, low: float = 0) -> tuple[float, float, float]:
    """A range up to about `high`, with a round step that suits the job times."""
    high = high if high > 1e-9 else 10
    step = 10.0 ** math.floor(math.log10((high - low) / 15))
    whole_times = all(time == int(time) for time in job_times(data))
    if whole_times and high >= 8:
        step = max(step, 1)
    elif (step == 1 and high - low < 100) or (step == 0.1 and high - low >= 4):
        step = 0.25
    return tidy(math.floor(low / step) * step), tidy(math.ceil(high / step) * step), plain(tidy(step))


def maintenance_setter(key: str) -> Callable[[Data, Any], None]:
    def apply(data: Data, value: Any) -> None:
        data["maintenance"] = {**data.get("maintenance", {}), key: value}

    return apply


def window_parameters(
    data: Data, current: Data, reach: float, setter: Callable[[str], Callable[[Data, Any], None]]
) -> list[Parameter]:
    """The u, v and w of a maintenance window, with sliders that cover `reach`."""
    wide, narrow = time_slider(data, reach), time_slider(data, max(reach / 2, current.get("duration") or 0))
    rows: list[tuple[str, str, str, Literal[-1, 1], tuple[str, str]]] = [
        ("earliest_start", "Earliest start of maintenance", "u", -1,
         ("Opening the window earlier", "Opening the window later")),
        ("latest_finish", "Latest end of maintenance", "v", 1,
         ("Narrowing the window", "Widening the window")),
        ("duration", "Length of maintenance", "w", -1, ("Shortening the stop", "Lengthening the stop")),
    ]  # fmt: skip
    return [
        Parameter(
            name,
            f"{label} ({symbol})",
            "time",
            current.get(name),
            setter(name),
            slider=narrow if name == "duration" else wide,
            looser=looser,
            moves=moves,
            short_flag=f"-{symbol}",
            shop_rule=True,
        )
        for name, label, symbol, looser, moves in rows
    ]


def job_list_parameters(data: Data) -> list[Parameter]:
    """What can be changed in any job list."""
    count = len(data["jobs"])
    return [
        Parameter(
            "time_percent",
            "Job times",
            "percent",
            100,
            _scale_times,
            slider=(50, 150, 5),
            allowed=(0, 10_000),
            looser=-1,
            moves=("Shortening all jobs", "Lengthening all jobs"),
        ),
        Parameter(
            "job_count",
            "Number of jobs",
            "count",
            count,
            _keep_first,
            slider=(1, count, 1),
            allowed=(1, count),
            moves=("Cutting the job count", "Raising the job count"),
        ),
    ]


def _scale_times(data: Data, share: float) -> None:
    def scaled(time: float | None) -> float | None:
        return time if time is None or share == 100 else float(exact(time * share / 100))

    for job in data["jobs"]:
        if "times" in job:
            job["times"] = [scaled(time) for time in job["times"]]
        else:
            job["time"] = scaled(job["time"])


def _keep_first(data: Data, count: int) -> None:
    del data["jobs"][count:]
