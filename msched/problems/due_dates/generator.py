"""Random cases after section 4.3 of the paper."""

from msched.catalog.parameters import count_input
from msched.catalog.random_jobs import time_range_inputs, whole_numbers
from msched.model.limits import MAX_JOBS
from msched.model.orders import Order, OrderList, single_step
from msched.problems.due_dates.problem import DueDates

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
) -> DueDates:
    """As in the paper's example, the first due date is the total time and the second 28% later."""
    counts = (first_group, second_group)
    times = [whole_numbers(seed, group, min_time, max_time, count) for group, count in enumerate(counts)]
    total = sum(map(sum, times))
    orders = []
    for group, (letter, due) in enumerate([("A", total), ("B", total + max(round(0.28 * total), 1))]):
        weights = whole_numbers(seed, 2 + group, min_weight, max_weight, counts[group])
        for number, (time, weight) in enumerate(zip(times[group], weights, strict=True), 1):
            orders.append(Order(f"{letter}{number}", single_step(time), due=due, weight=weight))
    return DueDates.draft(OrderList(tuple(orders)))
