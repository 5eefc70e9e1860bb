"""The order list: the one form in which shared code sees any problem's jobs.

Readers give it, every problem is made from it and gives it back, and the editor and the exports read it.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

from msched.model.job_places import JobPlaces
from msched.model.schedule import SINGLE_MACHINE
from msched.model.shifts import Unit
from msched.model.text import tidy

Info = tuple[tuple[str, str], ...]
"""The title and the cell of each column that no solver reads."""


class Step(NamedTuple):
    times: dict[str, float]
    """The machines that can do the step, each with its time."""
    name: str | None = None
    setup: float = 0
    wait: float = 0
    family: str | None = None
    actual: tuple[str, float, float] | None = None
    """The machine, start and end of a step that has begun."""
    not_before: float = 0
    info: Info = ()


class Order(NamedTuple):
    """A job as a list describes it. A weight of None was not given."""

    name: str
    steps: tuple[Step, ...]
    release: float = 0
    due: float | None = None
    weight: float | None = None
    early_weight: float | None = None
    late_weight: float | None = None
    family: str | None = None
    info: Info = ()
    release_at: str | None = None
    due_at: str | None = None
    """The dates that `release` and `due` come from, in ISO 8601."""

    @property
    def weight_when_late(self) -> float:
        return next(weight for weight in (self.late_weight, self.weight, 1) if weight is not None)

    def with_families(self, families: Sequence[str | None]) -> "Order":
        """One for each step. A family that all of them share is the order's."""
        shared = families[0] if len(set(families)) == 1 else None
        own = zip(self.steps, families, strict=True)
        steps = tuple(step._replace(family=None if shared else family) for step, family in own)
        return self._replace(family=shared, steps=steps)

    def info_at(self, step: Step) -> Info:
        """The order's other columns, and then the step's own."""
        return tuple(dict((*self.info, *step.info)).items()) if step.info else self.info

    def times_on(self, machines: Sequence[str]) -> list[float | None]:
        """For an order that visits a machine once at most. None where it does not."""
        times = {machine: time for step in self.steps for machine, time in step.times.items()}
        return [times.get(machine) for machine in machines]


def single_step(time: float) -> tuple[Step, ...]:
    return (Step({SINGLE_MACHINE: time}),)


def choice_of(machines: Sequence[str], times: Sequence[float | None]) -> tuple[Step, ...]:
    """One step, on any machine that has a time."""
    return (Step({machine: time for machine, time in zip(machines, times, strict=True) if time is not None}),)


def route_through(machines: Sequence[str], times: Sequence[float | None]) -> tuple[Step, ...]:
    """A step on each machine in turn, but for those with no time."""
    return tuple(Step({machine: time}) for machine, time in zip(machines, times, strict=True) if time)


Changeovers = dict[tuple[str | None, str | None], float]
"""The time from one family to another."""


class TimeSummary(NamedTuple):
    """Over every step on every machine that can do it."""

    pairs: int
    total: float
    longest: float
    all_whole: bool


@dataclass(frozen=True)
class OrderList:
    orders: tuple[Order, ...]
    machines: tuple[str, ...] = (SINGLE_MACHINE,)
    unit: Unit | None = None
    changeovers: Mapping[str, Changeovers] = field(default_factory=dict)
    """By machine, where the list came with a table of them."""
    places: JobPlaces = field(default_factory=JobPlaces)

    @property
    def names(self) -> list[str]:
        return [order.name for order in self.orders]

    @cached_property
    def times(self) -> TimeSummary:
        times = [time for order in self.orders for step in order.steps for time in step.times.values()]
        all_whole = all(time == int(time) for time in times)
        return TimeSummary(len(times), tidy(math.fsum(times)), max(times, default=0), all_whole)

    @cached_property
    def least_work(self) -> float:
        """With each step on its fastest machine."""
        return sum(min(step.times.values(), default=0) for order in self.orders for step in order.steps)

    @property
    def size(self) -> int:
        """What the limits count: the step-machine pairs, and at least one for each order."""
        return max(self.times.pairs, len(self.orders))

    def with_times(self, change: Callable[[float], float]) -> Self:
        def changed(step: Step) -> Step:
            return step._replace(times={machine: change(time) for machine, time in step.times.items()})

        orders = (order._replace(steps=tuple(map(changed, order.steps))) for order in self.orders)
        return replace(self, orders=tuple(orders))

    @property
    def info_titles(self) -> list[str]:
        of_orders = (title for order in self.orders for title, _ in order.info)
        return list(dict.fromkeys([*of_orders, *self.step_info_titles]))

    @property
    def step_info_titles(self) -> list[str]:
        steps = (step for order in self.orders for step in order.steps)
        return list(dict.fromkeys(title for step in steps for title, _ in step.info))
