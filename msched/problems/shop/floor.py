"""A shop as the solvers see it: numbered, and in whole ticks.

A machine's times are in its own hours, which differ from the shop's only if it has its own shifts. The same code
reads these records from lists in Python, and from arrays in kernels.
"""

from collections.abc import MutableSequence, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from msched.solvers.ticks import NEVER

# What a step does about a stop that is not yet due.
STOP_IF_FREE, STOP_FIRST, NO_STOP, STOP_IN_PAUSE = range(4)
LATENESS, LATE_JOBS, MAKESPAN, FLOW_TIME = range(4)
OBJECTIVE_CODES = {"lateness": LATENESS, "late-jobs": LATE_JOBS, "makespan": MAKESPAN, "flow-time": FLOW_TIME}
NO_FAMILY = 0


@dataclass(slots=True)
class Machine:
    """All three kinds of maintenance are one rule here, with NEVER for the limits that a kind lacks."""

    resumable: int = 0
    duration: int = 0
    least_gap: int = NEVER
    most_gap: int = NEVER
    """From the end of one stop to the start of the next."""
    max_time: int = NEVER
    max_jobs: int = NEVER
    must_stop: int = 0
    """Whether it stops even after its last work."""
    first_changeover: int = 0
    end_changeover: int = 0
    first_span: int = 0
    end_span: int = 0
    week_start: int = 0
    week: int = 0
    own_week_start: int = 0
    own_week: int = 0


@dataclass(slots=True)
class State:
    """A machine after a step, and that step's own times."""

    free: int = 0
    family: int = NO_FAMILY
    opens: int = NEVER
    closes: int = NEVER
    """The next stop starts between these two. Work ends by `closes`."""
    used_time: int = 0
    used_jobs: int = 0
    downtime: int = 0
    """The number of the next downtime."""
    start: int = 0
    setup: int = 0
    stops: int = 0
    """Those before the step and in its pauses."""
    misfit: int = 0
    """1 if the step is too long with this set-up, so that the plan is not feasible."""
    leaves: int = 0
    """The end plus the wait, in the shop's time."""


@dataclass(slots=True)
class Task:
    """A step that is still to do. Those of one job are numbered in a row."""

    job: int
    is_first: int
    is_last: int
    family: int
    setup: int
    wait: int
    first_option: int
    end_option: int
    not_before: int


@dataclass(slots=True)
class Option:
    """A time of 0 needs no machine, and is given a spare one after the shop's own."""

    machine: int
    time: int


@dataclass(slots=True)
class Job:
    first_task: int
    end_task: int
    ready: int
    """When its first task can start; its end if it has none."""
    release: int
    due: int
    late_after: int
    weight: float


def free_until(objective: int, job: Job) -> int:
    """Under the three objectives that are sums, the job costs nothing if it ends by then."""
    if objective == FLOW_TIME:
        return job.release
    return job.late_after if objective == LATE_JOBS else job.due


class Floor(NamedTuple):
    machines: Sequence[Machine]
    tasks: Sequence[Task]
    options: Sequence[Option]
    jobs: Sequence[Job]
    downtime_starts: Sequence[int]
    downtime_ends: Sequence[int]
    """Each machine's downtime ends with one at NEVER."""
    span_starts: Sequence[int]
    span_ends: Sequence[int]
    span_offsets: Sequence[int]
    """The spans of machines with their own shifts, in the shop's time, and the own hours before each."""
    changeover_keys: Sequence[int]
    changeover_times: Sequence[int]
    """Sorted for each machine by: family before × `families` + family after."""
    families: int
    instant: int
    """The least time that there is: one tick, except in true times."""


class Arrangement(NamedTuple):
    """A plan before it is timed. In `order`, a task comes after its job's earlier ones and its machine's."""

    order: MutableSequence[int]
    options: MutableSequence[int]
    stop_modes: MutableSequence[int]


class Score(NamedTuple):
    """Less is better, by the first entry that differs."""

    objective: float
    tie_break: float
    setup_time: float
