"""Random cases after section 3 of the paper."""

from msched.catalog.random_jobs import job_count_input, numbered_orders, time_range_inputs, whole_numbers
from msched.model.orders import single_step
from msched.problems.fixed_periodic.problem import FixedMaintenance, FixedPeriodic

RANDOM_INPUTS = (job_count_input(20, 500), *time_range_inputs(1, 10))


def generate(seed: int, job_count: int, min_time: int = 1, max_time: int = 10) -> FixedPeriodic:
    """The interval is a share a of the total time and the tool life a share b of the jobs, each 1/2 to 1/5."""
    times = whole_numbers(seed, 0, min_time, max_time, job_count)
    load_parts, job_parts = whole_numbers(seed, 1, 2, 5, 2)
    rule = FixedMaintenance(
        interval=max(sum(times) // load_parts, *times),
        duration=whole_numbers(seed, 2, 5, 10, 1)[0],
        max_jobs=max(job_count // job_parts, 1),
    )
    return FixedPeriodic.draft(numbered_orders(map(single_step, times)), maintenance=rule)
