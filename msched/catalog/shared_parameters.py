"""The settings that several problems have, with sliders that suit the job list."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal

from msched.catalog.parameters import Change, Parameter
from msched.model.maintenance import MaintenanceRange
from msched.model.orders import OrderList
from msched.model.problem import Problem
from msched.model.text import exact, plain, tidy

JOB_COUNT = "job_count"


def time_slider(orders: OrderList, high: float, low: float = 0) -> tuple[float, float, float]:
    """A range up to about `high`, with a round step that suits the job times."""
    high = high if high > 1e-9 else 10
    step = 10.0 ** math.floor(math.log10((high - low) / 15))
    if orders.times.all_whole and high >= 8:
        step = max(step, 1)
    elif (step == 1 and high - low < 100) or (step == 0.1 and high - low >= 4):
        step = 0.25
    return tidy(math.floor(low / step) * step), tidy(math.ceil(high / step) * step), plain(tidy(step))


def suitable_stop_length(orders: OrderList) -> float:
    """A round number from half the longest job time up."""
    _, length, _ = time_slider(orders, orders.times.longest / 2)
    return length


def window_values(rule: MaintenanceRange | None) -> dict[str, float]:
    return {} if rule is None else {name: plain(value) for name, value in rule}


def window_parameters(
    orders: OrderList,
    values: Mapping[str, float],
    reach: float,
    set_key: Callable[[str, Any, float], Problem],
) -> list[Parameter]:
    """The u, v and w of a maintenance window, with sliders that cover `reach`.

    `set_key` takes one of their names, a problem and a value.
    """
    wide, narrow = time_slider(orders, reach), time_slider(orders, max(reach / 2, values.get("duration", 0)))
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
            values.get(name),
            partial(set_key, name),
            slider=narrow if name == "duration" else wide,
            looser=looser,
            moves=moves,
            short_flag=f"-{symbol}",
            shop_rule=True,
        )
        for name, label, symbol, looser, moves in rows
    ]


def time_percent_parameter(change: Change) -> Parameter:
    return Parameter(
        "time_percent",
        "Job times",
        "percent",
        100,
        change,
        slider=(50, 150, 5),
        allowed=(0, 10_000),
        looser=-1,
        moves=("Shortening all jobs", "Lengthening all jobs"),
        is_lever=False,
    )


def job_list_parameters(problem: Problem) -> list[Parameter]:
    """What can be changed in any job list."""
    count = len(problem.jobs)
    return [
        time_percent_parameter(_scale_times),
        Parameter(
            JOB_COUNT,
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


def _scale_times(problem: Problem, share: float) -> Problem:
    if share == 100:
        return problem
    return problem.with_orders(problem.orders().with_times(lambda time: float(exact(time * share / 100))))


def _keep_first(problem: Problem, count: int) -> Problem:
    return problem.with_fields(jobs=problem.jobs[:count])
