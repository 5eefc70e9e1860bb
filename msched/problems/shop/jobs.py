"""A shop's jobs and their steps, as a scenario holds them."""

from collections.abc import Sequence
from typing import Self

from pydantic import Field, model_validator

from msched.model.dates import DateText, WorkingTimes, needs_calendar
from msched.model.fields import Amount, Name, Number, Record, Text
from msched.model.jobs import NamedJob
from msched.model.orders import Order, Step
from msched.model.text import exact, quoted


class Actual(Record):
    machine: Name
    start: Amount
    end: Amount

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.end < self.start:
            raise ValueError(
                f"runs from {exact(self.start)} to {exact(self.end)}; make it end after it starts"
            )
        return self


class ShopStep(Record):
    name: Name | None = None
    times: dict[Name, Amount]
    setup: Amount = 0
    wait: Amount = 0
    family: Name | None = None
    actual: Actual | None = None
    not_before: Amount = 0
    info: dict[Text, Text] = Field(default_factory=dict, exclude_if=lambda info: not info)

    @model_validator(mode="after")
    def _has_a_machine(self) -> Self:
        if not self.times:
            raise ValueError("has no machine; add one to its times")
        if self.not_before and not all(self.times.values()):
            raise ValueError("has an earliest start, but can take no time; remove one of the two")
        return self

    def to_step(self) -> Step:
        actual = (self.actual.machine, self.actual.start, self.actual.end) if self.actual else None
        info = tuple(self.info.items())
        return Step(self.times, self.name, self.setup, self.wait, self.family, actual, self.not_before, info)

    @classmethod
    def from_step(cls, step: Step) -> Self:
        actual = step.actual and Actual.model_construct(
            None, **dict(zip(Actual.model_fields, step.actual, strict=True))
        )
        return cls.model_construct(None, **step._asdict() | {"actual": actual, "info": dict(step.info)})


class ShopJob(NamedJob):
    due: Number | None = None
    release: Amount = 0
    release_at: DateText | None = None
    weight: Amount = 1
    family: Name | None = None
    steps: tuple[ShopStep, ...]

    @model_validator(mode="after")
    def _has_a_step(self) -> Self:
        if not self.steps:
            raise ValueError("has no steps; add at least one")
        return self

    def family_of(self, step: ShopStep) -> str | None:
        return step.family or self.family

    def cancelled(self) -> Self:
        """Its work so far stays in the past, and counts for nothing. If it has not begun, no step is left."""
        steps = tuple(step.with_fields(wait=0.0) for step in self.steps if step.actual)
        return self.with_fields(
            steps=steps, due=None, due_at=None, weight=0.0, info=self.info | {"Cancelled": "Yes"}
        )

    @property
    def is_cancelled(self) -> bool:
        return self.info.get("Cancelled") == "Yes" and all(step.actual for step in self.steps)

    def with_working_times(self, times: WorkingTimes) -> Self:
        if not self.due_at and not self.release_at:
            return self
        return self.with_fields(
            due=times.end(self.due_at) if self.due_at else self.due,
            release=max(times.start(self.release_at), 0.0) if self.release_at else self.release,
        )

    def require_working_times(self) -> None:
        super().require_working_times()
        if self.release_at and "release" not in self.model_fields_set:
            raise ValueError(needs_calendar(f"Job {quoted(self.name)} has a release date (release_at)"))

    def to_order(self, machines: Sequence[str]) -> Order:
        order = self.order_with(tuple(step.to_step() for step in self.steps))
        return order._replace(
            release=self.release, release_at=self.release_at, weight=self.weight, family=self.family
        )

    @classmethod
    def from_order(cls, order: Order, machines: Sequence[str]) -> Self:
        """Of two weights, the one for lateness is kept. An order with no steps gets one of no length."""
        return cls.job_with(
            order,
            release=order.release,
            release_at=order.release_at,
            weight=order.weight_when_late,
            family=order.family,
            steps=tuple(map(ShopStep.from_step, order.steps or [Step({machines[0]: 0})])),
        )
