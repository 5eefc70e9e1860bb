"""A job as a scenario holds it. Each problem's kind of job converts to and from an order."""

from abc import abstractmethod
from collections.abc import Sequence
from datetime import date
from typing import Any, Self

from pydantic import Field

from msched.model.dates import DateText, WorkingTimes, needs_calendar, parse_date
from msched.model.fields import Amount, Name, Record, Text
from msched.model.orders import Order, Step, single_step
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import quoted


class NamedJob(Record):
    name: Name
    due: Amount | None = None
    due_at: DateText | None = None
    info: dict[Text, Text] = Field(default_factory=dict, exclude_if=lambda info: not info)

    @property
    def due_date(self) -> date | None:
        return parse_date(self.due_at) if self.due_at else None

    def with_working_times(self, times: WorkingTimes) -> Self:
        """The papers know no time before 0, so an overdue job is due then. Its date says how late it is."""
        return self.with_fields(due=max(times.end(self.due_at), 0.0)) if self.due_at else self

    def require_working_times(self) -> None:
        """Without a calendar, a date is only kept beside its working time."""
        if self.due_at and (self.due is None or "due" not in self.model_fields_set):
            raise ValueError(needs_calendar(f"Job {quoted(self.name)} has a due date (due_at)"))

    @abstractmethod
    def to_order(self, machines: Sequence[str]) -> Order: ...

    @classmethod
    @abstractmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        """Unchecked, like any part of a draft."""

    def order_with(self, steps: tuple[Step, ...]) -> Order:
        """What every kind of job has, as an order."""
        return Order(self.name, steps, due=self.due, due_at=self.due_at, info=tuple(self.info.items()))

    @classmethod
    def job_with(cls, order: Order, **fields: Any) -> Self:
        """What every kind of job takes from an order, and these fields."""
        info = {title: str(cell) for title, cell in order.info if cell}
        return cls.model_construct(name=order.name, due=order.due, due_at=order.due_at, info=info, **fields)


class Job(NamedJob):
    """A job for a single machine."""

    time: Amount

    def to_order(self, machines: Sequence[str]) -> Order:
        return self.order_with(single_step(self.time))

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        [step] = order.steps
        return cls.job_with(order, time=step.times[SINGLE_MACHINE])


def require_time_per_machine(job: str, times: Sequence[object], machines: int) -> None:
    if len(times) != machines:
        raise ValueError(
            f"Job {quoted(job)} has {len(times)} times for {machines} machines. Give one time per machine."
        )
