"""Going on with `best` from plans that exist, so that no plan and no bound is ever lost."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from msched.catalog.methods import BEST
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.ties import is_lower
from msched.solvers.run import CancelSignal, Progress
from msched.studies.comparing import Outcome, attempt

Workers = int | Callable[[], int] | None
"""A function is asked before each run, since what a server can spare changes."""

_AT_ONCE = 1e-6
_SEEDS = 2**63


def count_of(workers: Workers) -> int | None:
    return workers() if callable(workers) else workers


class Effort(NamedTuple):
    """What one run of `best` gets."""

    seconds: float
    seed: int
    cancel: CancelSignal | None = None
    workers: Workers = None
    on_progress: Callable[[Progress], None] | None = None

    @property
    def is_cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def reseeded(self, steps: int) -> "Effort":
        return self._replace(seed=(self.seed + steps) % _SEEDS)

    def spent_on(self, problem: Problem, starts: Sequence[Result] = ()) -> Outcome:
        return attempt(
            problem, BEST, self.seconds, self.seed,
            start_from=starts, cancel=self.cancel, on_progress=self.on_progress, workers=count_of(self.workers),
        )  # fmt: skip


def merged(old: Result, new: Result) -> Result:
    """Of two results for one scenario, the better plan with the better bound. A tie goes to the new plan."""
    plan = old if is_lower(old.objective, new.objective) else new
    bounds = [result.lower_bound for result in (old, new) if result.lower_bound is not None]
    is_proven = "optimal" in (old.status, new.status) or any(not is_lower(b, plan.objective) for b in bounds)
    return replace(
        plan,
        method=old.method,
        scenario=old.scenario,
        status="optimal" if is_proven else "feasible",
        lower_bound=plan.objective if is_proven else max(bounds, default=None),
        seconds=old.seconds + new.seconds,
        timed_out=new.timed_out and not is_proven,
    )


def unmoved_by_a_tie(old: Result, new: Result) -> Result:
    """Like `merged`, but the old plan stays unless the new one is better."""
    if not is_lower(new.objective, old.objective):
        new = replace(new, blocks=old.blocks, objective=old.objective, details=old.details)
    return merged(old, new)


def improved(old: Result, new: Result | None) -> Result:
    """The old result, with what is better in the new one. The new run's time does not count."""
    if new is None:
        return old
    return unmoved_by_a_tie(old, replace(new, seconds=0, timed_out=old.timed_out))


def searched_on(plan: Result, starts: Sequence[Result], effort: Effort) -> Result:
    found = effort.spent_on(plan.scenario, [plan, *starts]).result
    return unmoved_by_a_tie(plan, found) if found else plan


def offered(plan: Result, others: Sequence[Result]) -> Result:
    """The others are timed again in the plan's scenario, with no search. It stays unless one is then better."""
    if plan.status == "optimal" or not others:
        return plan
    return improved(plan, Effort(_AT_ONCE, 0, workers=1).spent_on(plan.scenario, others).result)


def rivals_of(plan: Result, others: Iterable[Result]) -> list[Result]:
    """Those that look better as they stand. Whether they fit its scenario is open."""
    return [other for other in others if is_lower(plan.scenario.evaluate(other.blocks), plan.objective)]


def fingerprint(plan: Result) -> int:
    return hash(plan.blocks)
