"""Random cases after section 4 of the paper."""

import numpy as np

from msched.catalog.parameters import count_input
from msched.catalog.random_jobs import (
    job_count_input,
    numbered_machines,
    numbered_orders,
    time_range_inputs,
    times_by_machine,
)
from msched.model.limits import MAX_MACHINES
from msched.model.orders import route_through
from msched.problems.flow_shop.problem import FlowMachine, FlowShop

RANDOM_INPUTS = (
    job_count_input(10, 100),
    count_input("machine_count", "Number of machines", 5, (1, 20), MAX_MACHINES),
    *time_range_inputs(50, 150, 200),
)


def generate(
    seed: int, job_count: int, machine_count: int, min_time: int = 50, max_time: int = 150
) -> FlowShop:
    return with_downtime(seed, times_by_machine(seed, job_count, machine_count, min_time, max_time))


def with_downtime(seed: int, times: list[list[int]]) -> FlowShop:
    """Two stops a machine, each as long as its mean time, starting while it is likely to be busy."""
    names, machines = numbered_machines(len(times[0])), []
    for index, column in enumerate(zip(*times, strict=True)):
        length, earliest = max(round(sum(column) / len(column)), 1), max(column)
        # Leaving one stop's length out of the range, and adding it to the later start, keeps the two apart.
        latest = max(sum(column) + (index - 1) * length, earliest)
        first, second = sorted(
            np.random.default_rng([seed, index]).integers(earliest, latest + 1, 2).tolist()
        )
        downtime = ((first, first + length), (second + length, second + 2 * length))
        machines.append(FlowMachine(name=names[index], downtime=downtime))
    orders = numbered_orders((route_through(names, row) for row in times), names)
    return FlowShop.draft(orders, machines=tuple(machines))
