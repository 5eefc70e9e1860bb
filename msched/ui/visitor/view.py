"""The plan that a page follows, with the other methods' runs beside it. Its answer and tabs draw from this."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from msched.catalog.methods import BEST, ON_TIME
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.ties import is_tie
from msched.studies.comparing import Outcome, Running, leader
from msched.studies.variants import Variant
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.steady_search import SteadySearch
from msched.ui.visitor.work_tracker import WorkTracker
from msched.ui.workspace.plans import Plan, is_about, is_better
from msched.ui.workspace.workspace import Workspace

Runs = Sequence[Outcome | Running]


def results_of(runs: Runs) -> list[Result]:
    return [run.result for run in runs if isinstance(run, Outcome) and run.result]


@dataclass(frozen=True)
class View:
    state: PageState
    tracker: WorkTracker
    workspace: Workspace
    """As it was for this run of the page, which is why all figures agree."""
    followed: Plan
    own_runs: Runs = ()
    """What the methods give now. A plan that allows for corrections has none beside it."""
    search: SteadySearch | None = None
    """On a page whose `best` goes on from the plans that it knows."""
    revised: Result | None = None
    """What the search for a plan with corrections gave."""

    @property
    def problem(self) -> Problem:
        return self.followed.result.scenario

    @cached_property
    def variant(self) -> Variant:
        variant = self.workspace.inputs.built.variant
        return variant if variant and not self.workspace.present else Variant(self.problem)

    @cached_property
    def plan(self) -> Result:
        """The followed plan, with what the runs prove about it. One with a title has that for its method."""
        plan, known = self.followed.result, [*results_of(self.own_runs), *filter(None, [self.revised])]
        own = next((r for r in known if r.method == plan.method and r.blocks == plan.blocks), None)
        if own and not self.followed.title:
            return own
        bounds = [result.lower_bound for result in known if result.lower_bound is not None]
        if any(result.status == "optimal" and is_tie(result.objective, plan.objective) for result in known):
            plan = replace(plan, status="optimal", lower_bound=plan.objective)
        elif bounds:
            plan = replace(plan, lower_bound=min(max(bounds), plan.objective))
        return replace(plan, method=self.followed.title or plan.method)

    @cached_property
    def runs(self) -> list[Outcome | Running]:
        """The followed plan stands for its method."""
        own = Outcome(self.plan.method, self.plan, timed_out=self.plan.timed_out)
        if all(run.method != own.method for run in self.own_runs):
            return [own, *self.own_runs]
        return [own if run.method == own.method else run for run in self.own_runs]

    @property
    def finished(self) -> list[Outcome]:
        return [run for run in self.runs if isinstance(run, Outcome)]

    @property
    def results(self) -> list[Result]:
        return results_of(self.runs)

    @property
    def leader(self) -> Result:
        return leader(self.results)

    @cached_property
    def offer(self) -> Result | None:
        """A better plan than the followed one. Whoever follows a rule of thumb knows that there are some."""
        plan, follows = self.followed, self.workspace.follows
        if self.is_busy or (follows == plan.result.method and follows not in (BEST, ON_TIME)):
            return None
        better = [result for result in results_of(self.own_runs) if is_better(result, plan)]
        return leader(better) if better else None

    @property
    def is_searching(self) -> bool:
        """Whether the followed plan may still change."""
        return self.workspace.search is not None

    @property
    def is_busy(self) -> bool:
        """Whether that or the best plan may."""
        return self.is_searching or self.is_running(BEST) or self.is_running(ON_TIME)

    @property
    def trials_key(self) -> Hashable:
        inputs = self.workspace.inputs
        return (
            inputs.digest,
            repr(self.variant.settings),
            self.workspace.limits.seconds,
            inputs.seed,
            self.plan.method,
            self.search and self.search.presses,
        )

    @property
    def known_plans(self) -> list[Result]:
        """To which the plans of a study give way."""
        return self.state.known.plans if self.search else []

    def result(self, method: str) -> Result | None:
        return next((result for result in self.results if result.method == method), None)

    def is_about(self, plan: Result) -> bool:
        return is_about(plan, self.problem)

    def is_running(self, method: str) -> bool:
        return is_running(method, self.own_runs, self.search)


def is_running(method: str, runs: Runs, search: SteadySearch | None) -> bool:
    return Running(method) in runs or (method == BEST and search is not None and search.is_going_on)
