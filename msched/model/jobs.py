"""A job as a scenario holds it. Each problem's kind of job converts to and from an order."""

from abc import abstractmethod
from collections.abc import Sequence
from datetime import date
from typing import Self

from msched.model.fields import Amount, Name, Record
from msched.model.orders import Order, single_step
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import quoted


class NamedJob(Record):
    name: Name
    due: Amount | None = None

    @property
    def due_date(self) -> date | None:
        """The date that `due` comes from, where the job keeps it."""
        return None

    @abstractmethod
    def to_order(self, machines: Sequence[str]) -> Order: ...

    @classmethod
    @abstractmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        """Unchecked, like any part of a draft."""


class Job(NamedJob):
    """A job for a single machine."""

    time: Amount

    def to_order(self, machines: Sequence[str]) -> Order:
        return Order(self.name, single_step(self.time), due=self.due)

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        [step] = order.steps
        return cls.model_construct(name=order.name, due=order.due, time=step.times[SINGLE_MACHINE])


def require_time_per_machine(job: str, times: Sequence[object], machines: int) -> None:
    if len(times) != machines:
        raise ValueError(
            f"Job {quoted(job)} has {len(times)} times for {machines} machines. Give one time per machine."
        )
