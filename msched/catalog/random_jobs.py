"""Random job lists."""

from collections.abc import Iterable

import numpy as np

from msched.catalog.parameters import Parameter, count_input
from msched.catalog.shared_parameters import JOB_COUNT
from msched.model.errors import InputError
from msched.model.limits import MAX_JOBS
from msched.model.orders import Order, OrderList, Step
from msched.model.schedule import SINGLE_MACHINE


def whole_numbers(seed: int, stream: int, low: int, high: int, count: int) -> list[int]:
    """Uniform on [low, high]. Each stream is independent, and a larger count keeps the earlier draws."""
    if low > high:
        raise InputError(f"The range from {low} to {high} is empty. Raise its high end or lower its low end.")
    numbers: list[int] = np.random.default_rng([seed, stream]).integers(low, high + 1, count).tolist()
    return numbers


def numbered_machines(count: int) -> tuple[str, ...]:
    return tuple(f"M{number}" for number in range(1, count + 1))


def numbered_orders(
    steps: Iterable[tuple[Step, ...]], machines: tuple[str, ...] = (SINGLE_MACHINE,)
) -> OrderList:
    """An order for each entry of `steps`, named J1, J2 and so on."""
    return OrderList(tuple(Order(f"J{number}", own) for number, own in enumerate(steps, 1)), machines)


def times_by_machine(seed: int, jobs: int, machines: int, low: int, high: int) -> list[list[int]]:
    """A row per job. Adding a machine keeps the other machines' times."""
    columns = [whole_numbers(seed, 100 + machine, low, high, jobs) for machine in range(machines)]
    return [list(row) for row in zip(*columns, strict=True)]


def job_count_input(count: int, slider_end: int) -> Parameter:
    return count_input(JOB_COUNT, "Number of jobs", count, (1, slider_end), MAX_JOBS)


def time_range_inputs(low: int, high: int, slider_end: int = 100) -> tuple[Parameter, Parameter]:
    return (
        count_input("min_time", "Shortest job time", low, (1, slider_end), 1e9),
        count_input("max_time", "Longest job time", high, (1, slider_end), 1e9),
    )
