"""Random job lists."""

import numpy as np

from msched.catalog.parameters import Parameter, count_input
from msched.model.errors import InputError
from msched.model.limits import MAX_JOBS
from msched.model.problem import Data


def whole_numbers(seed: int, stream: int, low: int, high: int, count: int) -> list[int]:
    """Uniform on [low, high]. Each stream is independent, and a larger count keeps the earlier draws."""
    if low > high:
        raise InputError(f"The range from {low} to {high} is empty. Raise its high end or lower its low end.")
    numbers: list[int] = np.random.default_rng([seed, stream]).integers(low, high + 1, count).tolist()
    return numbers


def numbered_jobs(key: str, values: list[int] | list[list[int]]) -> list[Data]:
    return [{"name": f"J{number}", key: value} for number, value in enumerate(values, 1)]


def times_by_machine(seed: int, jobs: int, machines: int, low: int, high: int) -> list[list[int]]:
    """A row per job. Adding a machine keeps the other machines' times."""
    columns = [whole_numbers(seed, 100 + machine, low, high, jobs) for machine in range(machines)]
    return [list(row) for row in zip(*columns, strict=True)]


def job_count_input(count: int, slider_end: int) -> Parameter:
    return count_input("job_count", "Number of jobs", count, (1, slider_end), MAX_JOBS)


def time_range_inputs(low: int, high: int, slider_end: int = 100) -> tuple[Parameter, Parameter]:
    return (
        count_input("min_time", "Shortest job time", low, (1, slider_end), 1e9),
        count_input("max_time", "Longest job time", high, (1, slider_end), 1e9),
    )
