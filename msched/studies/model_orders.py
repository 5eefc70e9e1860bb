"""The orders that a new one can be like."""

from msched.files.spelling import step_numbers
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop


def model_orders(shop: Shop) -> dict[str, ShopJob]:
    """By name, each as a family and a route on which nothing has begun, with no dates and the weight 1.

    Left out are a cancelled order, which keeps only the steps that had begun, and one whose first steps were
    finished before its list was read.
    """
    numbers = {job.name: step_numbers.recorded(job.info, len(job.steps)) for job in shop.jobs}
    # If no order starts at 1 or 10, the list just numbers its steps in another way.
    stumps = {name for name, own in numbers.items() if own and _is_a_tail(own) and not all(numbers.values())}
    return {
        job.name: ShopJob(
            name=job.name,
            family=job.family,
            steps=tuple(step.with_fields(actual=None, not_before=0.0) for step in job.steps),
        )
        for job in shop.jobs
        if not job.is_cancelled and job.name not in stumps
    }


def _is_a_tail(numbers: list[int]) -> bool:
    """Of 1, 2, 3 or of 10, 20, 30."""
    first = numbers[0]
    step = 1 if first % 10 else 10
    return first > step and numbers == list(range(first, first + step * len(numbers), step))
