"""Random cases after the paper's table 8."""

from msched.catalog.parameters import Parameter
from msched.catalog.random_jobs import (
    job_count_input,
    numbered_orders,
    time_range_inputs,
    whole_numbers,
)
from msched.model.maintenance import MaintenanceRange
from msched.model.orders import single_step
from msched.problems.flexible_periodic.problem import FlexiblePeriodic

GROUPS = {"1": (10, 3), "2": (10, 6), "3": (15, 3), "4": (15, 6), "5": (20, 3), "6": (20, 6)}
"""u and w by group; v is u + 2w."""

RANDOM_INPUTS = (
    job_count_input(20, 200),
    *time_range_inputs(1, 10),
    Parameter(
        "group",
        "Maintenance to start from",
        "choice",
        "1",
        choices=tuple((key, f"Group {key}: u {u}, v {u + 2 * w}, w {w}") for key, (u, w) in GROUPS.items()),
    ),
)


def generate(
    seed: int, job_count: int, min_time: int = 1, max_time: int = 10, group: str = "1"
) -> FlexiblePeriodic:
    """The group's window is for times up to 10, and grows in proportion for longer ones."""
    earliest, duration = (value * max(max_time, 10) // 10 for value in GROUPS[group])
    rule = MaintenanceRange(earliest_start=earliest, latest_finish=earliest + 2 * duration, duration=duration)
    times = whole_numbers(seed, 0, min_time, max_time, job_count)
    return FlexiblePeriodic.draft(numbered_orders(map(single_step, times)), maintenance=rule)
