"""What is done, running or still to come at a scenario's moment of planning."""

from typing import Literal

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
