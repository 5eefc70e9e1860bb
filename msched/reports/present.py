"""What is done, running or still to come at a scenario's moment of planning."""

from bisect import bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import Literal

from msched.model.clock import moment_text
from msched.model.problem import Problem
from msched.model.schedule import Block, stop
from msched.model.text import tidy
from msched.problems.shop.problem import Shop

Progress = Literal["Done", "Running"]
StepKey = tuple[str | None, int | None]
"""A job and its step, counted from 1, as a block has them."""


def now_of(problem: Problem) -> float:
    return problem.now if isinstance(problem, Shop) else 0


def begun_steps(problem: Problem) -> dict[StepKey, Progress]:
    if not isinstance(problem, Shop):
        return {}
    return {
        (job.name, number): "Done" if step.actual.end <= problem.now else "Running"
        for job in problem.jobs
        for number, step in enumerate(job.steps, 1)
        if step.actual
    }


def services_under_way(problem: Problem) -> list[Block]:
    """The stops that end after now at a machine's `last`. They are facts, so a plan has no blocks for them."""
    if not isinstance(problem, Shop):
        return []
    blocks = []
    for machine in problem.machines:
        if (rule := machine.maintenance) and rule.last > problem.now and rule.duration:
            spans = [(max(tidy(rule.last - rule.duration), 0), rule.last)]
            if hours := problem.hours_of(machine):
                worked = hours.worked(rule.last)
                spans = hours.spans_of(max(worked - rule.duration, 0), min(rule.duration, worked))
            blocks += [stop(start, end, machine.name) for start, end in spans]
    return blocks


def now_text(problem: Problem) -> str:
    return moment_text(now_of(problem), problem.clock(), problem.unit, is_start=True)


def outside(start: float, end: float, spans: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """What is left from `start` to `end` without these spans, which are in order and apart."""
    parts = []
    first, last = bisect_right(spans, start, key=itemgetter(1)), bisect_right(spans, end, key=itemgetter(0))
    for since, until in spans[first:last]:
        parts.append((start, since))
        start = until
    return [(since, until) for since, until in (*parts, (start, end)) if until - since > 1e-9 * until]
