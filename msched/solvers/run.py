"""What a method is given, beside its problem, and what it hands back."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from msched.model.schedule import Schedule
from msched.solvers.ticks import Grid


class Progress(NamedTuple):
    seconds: float
    objective: float | None
    lower_bound: float | None


class CancelSignal(Protocol):
    """A `threading.Event`, or anything else with `is_set`."""

    def is_set(self) -> bool: ...


class Budget:
    """The time that a run may take, the signal that cancels it, and where its progress goes."""

    def __init__(
        self,
        seconds: float = math.inf,
        cancel: CancelSignal | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self._started = time.perf_counter()
        self.seconds = seconds
        self._cancel = cancel
        self._on_progress = on_progress
        self.ran_out = False
        self._held_back = 0.0

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        return max(self.seconds - self._held_back - self.elapsed, 0.0)

    @property
    def share_used(self) -> float:
        return self.elapsed / (self.seconds - self._held_back)

    def hold_back(self, seconds: float) -> None:
        """For work that follows the search; half of the time at most. `seconds`, by which runs are planned, stays."""
        self._held_back = min(seconds, self.seconds / 2)

    def part(self, share: float) -> "Budget":
        """This share of the time that is left, and never 0, since searches divide by it. It reports no progress."""
        return Budget(max(share * self.remaining, 1e-9), self._cancel)

    def spent(self) -> bool:
        """Ask only while work is left: a yes marks the run as cut short."""
        if self.share_used >= 1 or (self._cancel is not None and self._cancel.is_set()):
            self.ran_out = True
        return self.ran_out

    def report(self, objective: float | None, lower_bound: float | None) -> None:
        if self._on_progress is not None:
            self._on_progress(Progress(self.elapsed, objective, lower_bound))


@dataclass(frozen=True)
class Run:
    budget: Budget = field(default_factory=Budget)
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    starts: Sequence[Schedule] = ()
    """Plans of similar scenarios. They need not be feasible in this one."""
    workers: int = 1
    """The threads that it may keep busy."""


@dataclass(frozen=True)
class Solution:
    blocks: Schedule
    bound: float | None = None
    proven: bool = False
    """Whether the method takes its plan to meet its bound. `solve` compares the two."""
    details: Mapping[str, Any] = field(default_factory=dict)
    grid: Grid | None = None
    """That on which the bound was found."""
