"""Settings for the weights of single jobs, and of all the jobs that share a due date.

A list may have 10,000 of either, so one parameter holds those that are set, and makes the others on demand. They
go by number, as in `late_weight.3`, which keeps the names of jobs out of links.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

from msched.catalog.parameters import Kind, Parameter
from msched.model.clock import Clock, moment_text
from msched.model.dates import parse_date
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.text import date_text, plain, quoted, tidy

WEIGHTS = "weights"
_MOST_DUE_DATES_OFFERED = 3

Weights = tuple[float, ...]
"""All the weights of one job."""


class Side(NamedTuple):
    """One of a job's weights, or several that move together."""

    name: str
    label: str
    positions: tuple[int, ...]

    @property
    def percent_name(self) -> str:
        return f"{self.name}_percent"

    def of(self, weights: Weights) -> float | None:
        """None where its weights differ."""
        first, *others = {weights[position] for position in self.positions}
        return None if others else plain(first)


@dataclass(frozen=True)
class Weighting:
    """How a problem's jobs are weighted."""

    sides: tuple[Side, ...]
    """In the order in which they apply."""
    of_job: Callable[[Any], Weights]
    with_weights: Callable[[Any, Weights], Any]
    unused_by: tuple[str, ...] = ()
    """The objectives in which no weight counts."""
    due_date_notes: Mapping[str, str] = field(default_factory=dict)
    """By objective, what to know before changing the weights of a whole due date."""
    reversal_notes: Mapping[str, str] = field(default_factory=dict)
    """By objective, why it can fall when a weight rises."""


@dataclass(frozen=True)
class ListWeights:
    """The weight settings of one list. Jobs count from 1 as listed, and due dates from the earliest."""

    weighting: Weighting
    problem: Problem

    @cached_property
    def parameter(self) -> Parameter:
        sides = self.weighting.sides
        members = {side.name: partial(self._named_job, side) for side in sides}
        members |= {side.percent_name: partial(self._named_due_date, side) for side in sides}
        label = "Weights of single jobs and due dates"
        return Parameter(WEIGHTS, label, "members", {}, self.applied, members=members, is_shown=False)

    @cached_property
    def due_groups(self) -> list[list[int]]:
        """The indices of each due date's jobs. Dates stay apart where a calendar gives them one working time."""
        groups = defaultdict(list)
        for index, job in enumerate(self.problem.jobs):
            if job.due is not None:
                groups[job.due, job.due_at or ""].append(index)
        return [groups[due] for due in sorted(groups)]

    def due_text(self, number: int) -> str:
        job, clock = self.problem.jobs[self.due_groups[number - 1][0]], self._clock
        if clock and job.due_at:
            return date_text(parse_date(job.due_at))
        return moment_text(job.due or 0, clock, self.problem.unit)

    def for_job(self, side: Side, number: int) -> Parameter:
        job = self.problem.jobs[number - 1]
        value = side.of(self.weighting.of_job(job))
        slider = self._sliders[side]
        return self._member(side.name, number, side.label, "number", value, slider, f"of {job.name}")

    def for_due_date(self, side: Side, number: int) -> Parameter:
        slider = (25 if _takes_several(side) else 0, 400, 25)
        label, phrase = f"{side.label}s", f"of the jobs due at {self.due_text(number)}"
        return self._member(side.percent_name, number, label, "percent", 100, slider, phrase)

    def offered(self, values: Mapping[str, Any], open_dues: Sequence[int]) -> list[Parameter]:
        """For a list to choose from: the first few due dates with open work, and whatever has a setting."""
        sides = self.weighting.sides
        jobs, dues = self.changed(values)
        dues = sorted({*dues, *open_dues[:_MOST_DUE_DATES_OFFERED]})
        return [
            *(self.for_job(side, number) for number in jobs for side in sides),
            *(self.for_due_date(side, number) for number in dues for side in sides),
        ]

    def changed(self, values: Mapping[str, Any]) -> tuple[list[int], list[int]]:
        """The numbers of the jobs, and of the due dates, that have a setting."""
        jobs, dues, of_jobs = set[int](), set[int](), {side.name for side in self.weighting.sides}
        for name, _, number in (key.partition(".") for key in values):
            (jobs if name in of_jobs else dues).add(int(number))
        return sorted(jobs), sorted(dues)

    def own_weights(self, number: int, values: Mapping[str, Any]) -> Weights:
        """A job's weights under its own settings. Its due date's percentages come on top."""
        weights = list(self.weighting.of_job(self.problem.jobs[number - 1]))
        for side in self.weighting.sides:
            for position in side.positions:
                weights[position] = values.get(f"{side.name}.{number}", weights[position])
        return tuple(weights)

    def applied(self, problem: Problem, values: Mapping[str, Any]) -> Problem:
        """It must come before any setting that changes the jobs."""
        job_numbers, due_numbers = self.changed(values)
        new = {number - 1: self.own_weights(number, values) for number in job_numbers}
        for number in due_numbers:
            for index in self.due_groups[number - 1]:
                new[index] = self._scaled(self.own_weights(index + 1, values), number, values)
        jobs = list(problem.jobs)
        for index, weights in new.items():
            if weights != self.weighting.of_job(jobs[index]):
                jobs[index] = self.weighting.with_weights(jobs[index], weights)
        return problem.with_fields(jobs=tuple(jobs))

    def _scaled(self, weights: Weights, number: int, values: Mapping[str, Any]) -> Weights:
        scaled = list(weights)
        for side in self.weighting.sides:
            if (share := values.get(f"{side.percent_name}.{number}", 100)) != 100:
                for position in side.positions:
                    scaled[position] = tidy(scaled[position] * share / 100)
        return tuple(scaled)

    @cached_property
    def _clock(self) -> Clock | None:
        return self.problem.clock()

    @cached_property
    def _sliders(self) -> dict[Side, tuple[float, float, float]]:
        """Up to twice the heaviest job's weight."""
        all_weights, sliders = list(map(self.weighting.of_job, self.problem.jobs)), {}
        for side in self.weighting.sides:
            heaviest = max((weights[at] for weights in all_weights for at in side.positions), default=0)
            high = 2 * heaviest if 1e-9 < heaviest < 1 else max(2 * heaviest, 10)
            step = tidy(10.0 ** math.floor(math.log10(high / 10)))
            sliders[side] = (step if _takes_several(side) else 0, tidy(math.ceil(high / step) * step), step)
        return sliders

    def _member(
        self, shared_name: str, number: int, label: str, kind: Kind, value: float | None,
        slider: tuple[float, float, float], phrase: str,
    ) -> Parameter:  # fmt: skip
        name = f"{shared_name}.{number}"
        return Parameter(
            name, label, kind, value, lambda problem, new: self.applied(problem, {name: new}),
            slider=slider, machine_phrase=phrase, is_lever=False, owner=WEIGHTS,
        )  # fmt: skip

    def _named_job(self, side: Side, name: str) -> Parameter:
        return self.for_job(side, _number_in(name, "job", len(self.problem.jobs)))

    def _named_due_date(self, side: Side, name: str) -> Parameter:
        return self.for_due_date(side, _number_in(name, "due date", len(self.due_groups)))


def _takes_several(side: Side) -> bool:
    """At 0 such a side would leave a job with no weight at all, so its slider stops short of that."""
    return len(side.positions) > 1


def _number_in(name: str, noun: str, count: int) -> int:
    shared_name, _, number = name.partition(".")
    if not count:
        raise InputError(f"There is no setting {quoted(name)} here, since the list has no {noun}s.")
    if not re.fullmatch("[1-9][0-9]{0,8}", number) or int(number) > count:
        raise InputError(
            f"There is no setting {quoted(name)} here. Give a {noun}'s number from 1 to {count:,}, as in "
            f"{shared_name}.1."
        )
    return int(number)
