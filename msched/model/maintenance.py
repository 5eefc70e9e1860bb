"""A maintenance stop that may move inside a window."""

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
        needed = self.earliest_start + self.duration
        if exceeds(needed, self.latest_finish):
            raise ValueError(
                f"does not fit its window: earliest start u = {exact(self.earliest_start)} plus duration "
                f"w = {exact(self.duration)} is past latest finish v = {exact(self.latest_finish)}. "
                f"Raise v to {exact(needed)}, or lower u or w"
            )
        return self


def exceeds(amount: float, limit: float) -> bool:
    """Whether `amount` is over `limit` by more than floating-point noise."""
    return amount > limit * (1 + 4e-15)
