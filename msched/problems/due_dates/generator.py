"""Random cases after section 4.3 of the paper."""

from msched.catalog.parameters import count_input
from msched.catalog.random_jobs import time_range_inputs, whole_numbers
from msched.model.limits import MAX_JOBS
from msched.model.problem import Data

RANDOM_INPUTS = (
    count_input("first_group", "Jobs with the first due date", 7, (1, 100), MAX_JOBS // 2),
    count_input("second_group", "Jobs with the second due date", 7, (0, 100), MAX_JOBS // 2),
    *time_range_inputs(1, 30),
    count_input("min_weight", "Lowest weight", 1, (1, 20), 1e6),
    count_input("max_weight", "Highest weight", 10, (1, 20), 1e6),
)


def generate(
    seed: int,
    first_group: int,
    second_group: int,
    min_time: int = 1,
    max_time: int = 30,
    min_weight: int = 1,
    max_weight: int = 10,
) -> Data:
    """As in the paper's example, the first due date is the total time and the second 28% later."""
    groups = {"A": first_group, "B": second_group}
    jobs: list[Data] = []
    for stream, (letter, count) in enumerate(groups.items()):
        times = whole_numbers(seed, stream, min_time, max_time, count)
        weights = whole_numbers(seed, 2 + stream, min_weight, max_weight, count)
        jobs += ({"name": f"{letter}{i + 1}", "time": times[i], "weight": weights[i]} for i in range(count))
    total = sum(job["time"] for job in jobs)
    for index, job in enumerate(jobs):
        job["due"] = total if index < first_group else total + max(round(0.28 * total), 1)
    return {"objective": "wmad", "jobs": jobs}
