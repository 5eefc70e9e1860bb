"""A maintenance stop that may move inside a window, and downtime that may not."""

from collections.abc import Iterable
from typing import Self

from pydantic import model_validator

from msched.model.fields import Amount, Record
from msched.model.text import exact


class MaintenanceRange(Record):
    """A stop of length w that starts no earlier than u and ends no later than v."""

    earliest_start: Amount
    latest_finish: Amount
    duration: Amount

    @model_validator(mode="after")
    def _stop_fits(self) -> Self:
        require_fit(self.earliest_start, self.latest_finish, self.duration)
        return self


def require_fit(earliest_start: float, latest_finish: float, duration: float) -> None:
    needed = earliest_start + duration
    if exceeds(needed, latest_finish):
        raise ValueError(
            f"does not fit its window: earliest start u = {exact(earliest_start)} plus duration "
            f"w = {exact(duration)} is past latest finish v = {exact(latest_finish)}. "
            f"Raise v to {exact(needed)}, or lower u or w"
        )


def require_forward(downtime: Iterable[tuple[float, float]]) -> None:
    for start, end in downtime:
        if end < start:
            raise ValueError(f"has downtime from {exact(start)} to {exact(end)}; make it end after it starts")


def exceeds(amount: float, limit: float) -> bool:
    """Whether `amount` is over `limit` by more than floating-point noise."""
    return amount > limit * (1 + 4e-15)
