"""The time axis of a Gantt chart. With a calendar, the hours not worked are folded away."""

import math
from typing import Any

from msched.charts.style import axis_title
from msched.model.problem import Problem
from msched.model.shifts import SECONDS

_MOST_FOLDS = 80
_ROUND_HOURS = (1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 4, 8, 12, 24)


def time_axis(
    problem: Problem, begin: float, end: float, finish: float, most_ticks: int
) -> tuple[dict[str, Any], list[float]]:
    """The axis from `begin` to `end`, and the working times of its folds. Dates are shown up to `finish`."""
    axis: dict[str, Any] = {
        "range": [begin - 0.003 * (end - begin), end],
        "ticklabeloverflow": "allow",
        "showgrid": True,
        "zeroline": False,
        "ticks": "outside",
    }
    clock = problem.clock()
    if clock is None or problem.unit is None:
        return axis | {"title": axis_title("Time", problem.unit)}, []
    folds = [fold for pause, _ in clock.breaks(finish) if (fold := clock.working_time(pause)) > begin]
    hours_per_unit = SECONDS[problem.unit] / 3600
    if len(folds) >= 3:
        # An axis that starts late in a shift has no room for a date before the next one.
        is_close = begin > 0 and folds[0] - begin < (finish - begin) / most_ticks / 2 < folds[1] - folds[0]
        starts = folds if is_close else [begin, *folds]
        ticks = starts[:: math.ceil(len(starts) / most_ticks)]
    else:
        wanted = (finish - begin) * hours_per_unit / most_ticks
        step = (
            next((hours for hours in _ROUND_HOURS if hours >= wanted), 24 * math.ceil(wanted / 24))
            / hours_per_unit
        )
        ticks = [begin + index * step for index in range(int((finish - begin) / step) + 1)]
    texts = [f"{at:%a} {at.day} {at:%b}<br>{at:%H:%M}" for at in map(clock.start_at, ticks)]
    title = "Hours not worked are folded away" if folds else ""
    axis |= {"tickvals": ticks, "ticktext": texts, "title": title, "tickangle": 0}
    return axis, folds if len(folds) <= _MOST_FOLDS else []
