"""The best plans that one visitor's page has found, for the settings that it has been at."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from msched.model.result import Result
from msched.studies.differences import SeedRuns
from msched.studies.searching_on import merged

_MOST_BLOCKS, _MOST_SCENARIOS, _FEWEST_SCENARIOS = 20_000, 200, 3


@dataclass(eq=False)
class Known:
    """What is known of one scenario. A search that was cancelled may still add to it."""

    plan: Result | None = None
    tried: set[int] = field(default_factory=set)
    """The fingerprints of the plans that it has been offered."""
    searched: set[Hashable] = field(default_factory=set)
    """The time limits and seeds whose search has ended."""
    presses: int = 0
    """Of 'Search longer'."""
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def add(self, plan: Result | None, join: Callable[[Result, Result], Result] = merged) -> None:
        if plan is not None:
            with self._lock:
                self.plan = join(self.plan, plan) if self.plan else plan


@dataclass
class LongerSearch:
    """One press of 'Search longer'."""

    known: Known
    before: Result
    seconds: float
    stop: threading.Event = field(default_factory=threading.Event)
    after: Result | None = None
    """None until it ends."""


class KnownPlans:
    """They depend on where the visitor has been, so they never go to the cache that visitors share."""

    def __init__(self) -> None:
        self._by_digest: OrderedDict[str, Known] = OrderedDict()
        self._seeds = SeedRuns(0, 0)
        self.longer: LongerSearch | None = None

    def visit(self, digest: str) -> Known:
        """The scenarios that were visited longest ago make room."""
        known = self._by_digest.setdefault(digest, Known())
        self._by_digest.move_to_end(digest)
        while len(self._by_digest) > _MOST_SCENARIOS or (
            len(self._by_digest) > _FEWEST_SCENARIOS and sum(len(p.blocks) for p in self.plans) > _MOST_BLOCKS
        ):
            self._by_digest.popitem(last=False)
        if self.longer and self.longer.known is not known:
            self.longer = None
        return known

    @property
    def plans(self) -> list[Result]:
        """The latest first, so the plan on screen leads."""
        return [known.plan for known in reversed(list(self._by_digest.values())) if known.plan]

    def seed_runs(self, seconds: float, seed: int) -> SeedRuns:
        """One for all the page's comparisons, which then measure a scenario's spread only once."""
        if (self._seeds.seconds, self._seeds.seed) != (seconds, seed):
            self._seeds = SeedRuns(seconds, seed)
        return self._seeds
