"""The weights worth offering. That of an order whose every step has begun can change no plan."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from msched.catalog.weights import ListWeights
from msched.problems.shop.jobs import ShopJob


class OpenWeights(NamedTuple):
    """By number, as `ListWeights` counts them."""

    jobs: list[int]
    due_dates: list[int]


def open_weights(weights: ListWeights, values: Mapping[str, Any]) -> OpenWeights:
    """One that has a setting stays, so that it can be set back."""
    set_jobs, set_due_dates = map(set, weights.changed(values))
    is_open = [
        not (isinstance(job, ShopJob) and all(step.actual for step in job.steps))
        for job in weights.problem.jobs
    ]
    return OpenWeights(
        [number for number, has_work in enumerate(is_open, 1) if has_work or number in set_jobs],
        [
            number
            for number, group in enumerate(weights.due_groups, 1)
            if any(is_open[index] for index in group) or number in set_due_dates
        ],
    )
