"""The compiled loop over runs and steps."""

from collections.abc import MutableSequence, Sequence
from typing import NamedTuple

from msched.problems.shop import working_plan  # noqa: F401 (lets kernels call `placing`)
from msched.problems.shop.floor import Floor, Option, State
from msched.problems.shop.simulation import following
from msched.problems.shop.simulation.course import Course
from msched.solvers.kernels import inlined, inner_kernel
from msched.solvers.ticks import FloatTable, Ints, IntTable

for function in following.FUNCTIONS:
    inlined(function)


class Scratch(NamedTuple):
    first_states: Sequence[State]
    states: MutableSequence[State]
    ahead: MutableSequence[int]
    """By machine."""
    drawn: Sequence[Option]
    step_ends: Ints
    """Of the last run, in the course's order and in each machine's own hours."""


@inner_kernel
def run_all(floor: Floor, course: Course, scratch: Scratch, factors: FloatTable, ends: IntTable) -> int:
    """A row of `factors`, by task, gives a row of `ends`, by job. Counts the runs in which a step was split."""
    drawn, split_runs = scratch.drawn[0], 0
    for run in range(len(factors)):
        for machine in range(len(scratch.states)):
            scratch.states[machine], scratch.ahead[machine] = scratch.first_states[machine], 0
        for job in range(len(floor.jobs)):
            ends[run, job] = floor.jobs[job].ready
        is_split = 0
        for position in range(len(course.steps)):
            step = course.steps[position]
            job, state = floor.tasks[step.task].job, scratch.states[step.machine]
            change = int(step.time * (factors[run, step.task] - 1))
            drawn.machine, drawn.time = step.machine, max(step.time + change, min(step.time, 1))
            scratch.ahead[step.machine] = following.follow(
                floor, course.stops, step, drawn, ends[run, job], state, scratch.ahead[step.machine], None
            )
            ends[run, job], scratch.step_ends[position] = state.leaves, state.free
            is_split |= state.misfit
        split_runs += is_split
    return split_runs
