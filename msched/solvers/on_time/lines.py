"""Machines side by side that stop by a rule: the form that three of the problems share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from msched.solvers.kernels import inlined
from msched.solvers.ticks import NEVER, Floats, Ints, IntTable


@dataclass(frozen=True)
class StopRule:
    """Counted from the end of the stop before, the next starts between `min_run` and `capacity`."""

    capacity: int
    min_run: int
    stop_length: int
    max_jobs: int = 0
    """Between two stops; 0 for any number."""
    repeats: bool = True


class Lines(NamedTuple):
    times: IntTable
    """By machine and job; negative where the job cannot run."""
    dues: Floats
    rules: Sequence[StopRule]
    may_stop_early: bool
    """Whether it can pay to stop although the next job fits."""
    counts_finish: bool
    """Whether the cost is the one machine's last end, and not the sum of all ends."""


class Queues(NamedTuple):
    """All machines' jobs in one row. The entry −1 − k opens the queue of machine k."""

    entries: Ints
    stop_first: Ints
    """By position: 1 for a stop before that job, needed or not."""


@inlined
def advance(
    rule: StopRule, now: int, limit: int, used: int, time: int, stop_first: bool
) -> tuple[int, int, int]:
    """Run one more job. Gives its end, the latest start of the next stop, and the jobs since the last."""
    if stop_first or now + time > limit or 0 < rule.max_jobs <= used:
        now = max(now, limit - rule.capacity + rule.min_run) + rule.stop_length
        limit, used = now + rule.capacity if rule.repeats else NEVER, 0
    return now + time, limit, used + 1 if rule.max_jobs else 0
