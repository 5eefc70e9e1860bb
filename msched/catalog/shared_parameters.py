"""The settings that several problems have, with sliders that suit the job list."""

import math
from collections.abc import Callable
from typing import Any, Literal

from msched.catalog.parameters import Parameter
from msched.model.problem import Data
from msched.model.text import exact, plain, tidy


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
            is_lever=False,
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
            is_lever=False,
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
