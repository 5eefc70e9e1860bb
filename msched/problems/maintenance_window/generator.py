"""Random cases after section 5.2 of the paper."""

from msched.catalog.parameters import Parameter, count_input
from msched.catalog.random_jobs import (
    job_count_input,
    numbered_machines,
    numbered_orders,
    time_range_inputs,
    times_by_machine,
    whole_numbers,
)
from msched.model.limits import MAX_MACHINES
from msched.model.maintenance import MaintenanceRange
from msched.model.orders import choice_of
from msched.problems.maintenance_window.problem import MaintenanceWindow, ParallelMachine

STOP_LENGTHS = {"short": (1, 15), "long": (16, 30)}
WINDOW_WIDTH = 30

RANDOM_INPUTS = (
    job_count_input(12, 200),
    count_input("machine_count", "Number of machines", 2, (1, 10), MAX_MACHINES),
    *time_range_inputs(5, 15),
    Parameter(
        "window_percent", "Windows open after this much of the work", "percent", 50, slider=(0, 100, 25)
    ),
    Parameter(
        "stops", "Random stops", "choice", "short", choices=(("short", "1 to 15"), ("long", "16 to 30"))
    ),
)


def generate(
    seed: int,
    job_count: int,
    machine_count: int,
    min_time: int = 5,
    max_time: int = 15,
    window_percent: float = 50,
    stops: str = "short",
) -> MaintenanceWindow:
    times = times_by_machine(seed, job_count, machine_count, min_time, max_time)
    low, high = (int(window_percent / 100 * sum(map(pick, times)) / machine_count) for pick in (min, max))
    opens = whole_numbers(seed, 0, low, high, machine_count)
    lengths = whole_numbers(seed, 1, *STOP_LENGTHS[stops], machine_count)
    names, machines = numbered_machines(machine_count), []
    for index, column in enumerate(zip(*times, strict=True)):
        earliest = max(opens[index], *column)
        rule = MaintenanceRange.model_construct(
            earliest_start=earliest, latest_finish=earliest + WINDOW_WIDTH, duration=lengths[index]
        )
        machines.append(ParallelMachine.model_construct(name=names[index], maintenance=rule))
    orders = numbered_orders((choice_of(names, row) for row in times), names)
    return MaintenanceWindow.draft(orders, machines=tuple(machines))
