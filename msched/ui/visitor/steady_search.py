"""`best` for a page whose plans are seldom proven: a first plan at once, from those known, and then better ones."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from msched.catalog.methods import BEST
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.ties import is_lower
from msched.solvers.run import CancelSignal, Progress
from msched.studies.comparing import Outcome, Running
from msched.studies.searching_on import (
    Effort,
    fingerprint,
    improved,
    merged,
    offered,
    rivals_of,
    unmoved_by_a_tie,
)
from msched.ui.server.host_limits import limit
from msched.ui.server.lanes import Work
from msched.ui.server.outcome_cache import OUTCOMES
from msched.ui.visitor.known_plans import LongerSearch
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.work_tracker import WorkTracker
from msched.ui.workspace.workspace import Workspace

_FIRST_PLAN, _LONGER = "First plan", "Searching longer"
_FIRST_SECONDS = 0.05
_SET_UP_SECONDS_A_BLOCK = 3e-5
_MOST_BLOCKS_AT_FIRST = 4000
_GRACE_SECONDS, _GRACE_AFTER_A_PROOF = 1.5, 0.2
_LEAST_SHARE_WHEN_BUSY = 0.25
_NO_WAIT_SECONDS = 0.2
_LEAST_LONGER = 5
"""In time limits."""
_SEEDS_A_PRESS = 100


def stages(seconds: float) -> list[float]:
    """A long search shows a plan now and then. Most of the time goes to the last stage, which anneals best."""
    early = [seconds / parts for parts in (25, 5) if seconds / parts >= 1]
    return [*early, seconds - sum(early)]


class _Either(NamedTuple):
    first: CancelSignal
    second: CancelSignal

    def is_set(self) -> bool:
        return self.first.is_set() or self.second.is_set()


class SteadySearch:
    """One run of the page, at one scenario. `rivals` are the other methods' plans for it."""

    def __init__(
        self,
        state: PageState,
        workspace: Workspace,
        tracker: WorkTracker,
        problem: Problem,
        rivals: Sequence[Result],
    ) -> None:
        self._state, self._tracker, self._problem, self._rivals = state, tracker, problem, rivals
        self._method, digest = state.family.method(BEST), workspace.inputs.digest
        self._seconds, self._seed = workspace.limits.seconds, workspace.inputs.seed
        self._key = (digest, "steady", self._seconds, self._seed)
        self._known = state.known.visit(digest)
        self._refusal: Outcome | None = None
        self.is_going_on = self._advance()
        self.plan = self._known.plan

    @property
    def outcome(self) -> Outcome | Running:
        if self.plan is None:
            return self._refusal or Running(BEST)
        plan = replace(self.plan, timed_out=False) if self.is_going_on else self.plan
        return Outcome(BEST, plan, timed_out=plan.timed_out)

    @property
    def longer(self) -> LongerSearch | None:
        return self._state.known.longer

    @property
    def presses(self) -> int:
        return self._known.presses

    @property
    def longer_seconds(self) -> float:
        """Each press about doubles the time so far."""
        spent = round(self.plan.seconds) if self.plan else 0
        return min(max(_LEAST_LONGER * self._seconds, spent), limit("MAX_SECONDS"))

    @property
    def has_news(self) -> bool:
        """Whether a plan has come up that may be better than the one drawn."""
        return self.plan is not None and bool(rivals_of(self.plan, self._untried()))

    def search_longer(self, followed: Result) -> None:
        if self._known.plan and not (self.longer and self.longer.after is None):
            self._known.presses += 1
            before = replace(followed, seconds=self._known.plan.seconds)
            self._state.known.longer = LongerSearch(self._known, before, self.longer_seconds)

    def _untried(self) -> list[Result]:
        """The plan on screen first. A proven plan needs none."""
        state, own = self._state, self._known.plan
        if own and own.status == "optimal":
            return []
        rivals = [plan for plan in self._rivals if own and is_lower(plan.objective, own.objective)]
        plans = [*rivals, *state.known.plans, *state.plans_at_hand]
        distinct = {fingerprint(plan): plan for plan in plans if not (own and plan.blocks is own.blocks)}
        return [plan for mark, plan in distinct.items() if mark not in self._known.tried]

    def _advance(self) -> bool:
        """Ask for the work that is left. Returns whether the plan is still being searched for."""
        known = self._known
        if self._key not in known.searched and (shared := OUTCOMES.get(self._key)) and shared.result:
            known.add(shared.result, improved)
            known.searched.add(self._key)
        starts = self._untried()
        if not self._first_plan(starts) and known.plan is None:
            return True
        if self._key not in known.searched:
            return self._search(starts)
        return self._search_longer(self.longer) if self.longer else False

    def _first_plan(self, starts: list[Result]) -> bool:
        """Returns whether it is done. On a list so long that each stage is dear, the search's plan is the first."""
        known, problem = self._known, self._problem
        is_dear = _SET_UP_SECONDS_A_BLOCK * problem.block_count > max(self._seconds / 8, _FIRST_SECONDS)
        if (known.plan and not starts) or (not known.plan and is_dear):
            return True
        few = max(_MOST_BLOCKS_AT_FIRST // problem.block_count, 1)
        seconds = min(_FIRST_SECONDS, self._seconds / 2)

        def action(work: Work) -> None:
            rest = starts
            if known.plan is None:
                known.add(Effort(seconds, self._seed, work, 1).spent_on(problem, starts[:few]).result)
                rest = starts[few:]
            if known.plan and not work.is_set():
                if len(rivals := rivals_of(known.plan, rest)) > few:
                    work.announce()
                known.add(offered(known.plan, rivals), improved)
                known.tried.update(map(fingerprint, starts))

        key = (known, self._key, frozenset(map(fingerprint, starts)))
        work = Work(key, "instant", self._method.label, self._state.family, [self._method], action)
        return self._tracker.follow(_FIRST_PLAN, work, _GRACE_SECONDS).is_done

    def _search(self, starts: list[Result]) -> bool:
        known, first = self._known, self._known.plan
        is_fresh = not (starts or known.searched or known.tried)

        def action(work: Work) -> Outcome:
            # On a busy server the wait counts too, so that the queue stays short.
            left = self._seconds - (first.seconds if first and not known.searched else 0)
            waited = max(work.started - work.queued - _NO_WAIT_SECONDS, 0)
            seconds = max(left - waited, _LEAST_SHARE_WHEN_BUSY * self._seconds)
            effort = Effort(seconds, self._seed, work, work.workers)
            outcome = self._in_stages(work, effort, starts[:1], from_scratch=is_fresh)
            if not work.is_set() and known.plan:
                known.searched.add(self._key)
                if is_fresh and not known.tried and not waited:
                    OUTCOMES.put(self._key, Outcome(BEST, known.plan))
            return outcome

        work = Work(
            (known, self._key), "search", self._method.label, self._state.family, [self._method], action
        )
        is_proven = first is not None and first.status == "optimal"  # Only the ties are left.
        seen = self._tracker.follow(BEST, work, _GRACE_AFTER_A_PROOF if is_proven else 0)
        self._refusal = seen.output
        return not seen.is_done

    def _search_longer(self, longer: LongerSearch) -> bool:
        if longer.after is not None:
            return False

        def action(work: Work) -> None:
            effort = Effort(longer.seconds, self._seed, _Either(work, longer.stop), work.workers)
            self._in_stages(work, effort.reseeded(_SEEDS_A_PRESS * self._known.presses))
            if not work.is_set():
                longer.after = self._known.plan

        key = (self._known, self._key, self._known.presses)
        work = Work(key, "study", _LONGER, self._state.family, [self._method], action)
        if longer.stop.is_set() and not self._tracker.is_running(_LONGER):
            longer.after = self._known.plan
            return False
        return not self._tracker.follow(_LONGER, work).is_done

    def _in_stages(
        self, work: Work, effort: Effort, starts: Sequence[Result] = (), from_scratch: bool = False
    ) -> Outcome:
        """`starts` stand in while there is no plan. A hasty plan from no start is no start worth having."""
        known, outcome = self._known, Outcome(BEST)

        def report(progress: Progress) -> None:
            if not (known.plan and known.plan.objective < (progress.objective or 0)):
                work.report(progress)

        for number, seconds in enumerate(stages(effort.seconds)):
            if number:
                work.announce()
            own = [] if from_scratch and not number else [known.plan] if known.plan else starts
            stage = effort._replace(seconds=seconds, on_progress=report).reseeded(number)
            outcome = stage.spent_on(self._problem, own)
            # A plan that the visitor has settled on is not reshuffled for nothing.
            known.add(outcome.result, unmoved_by_a_tie if known.searched else merged)
            if effort.is_cancelled or (known.plan and known.plan.status == "optimal"):
                break
        return outcome
