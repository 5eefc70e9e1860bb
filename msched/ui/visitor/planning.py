"""Running what a workspace asks for, and handing it the plan of the search that a command has started."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from msched.catalog.methods import BEST, LISTED, ON_TIME
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.result import Result
from msched.reports.due_date_trade import recommended
from msched.studies.comparing import Outcome, Running
from msched.studies.replanning import SEARCH, Revision, revision
from msched.ui.server.lanes import Work
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.steady_search import SteadySearch
from msched.ui.visitor.view import Runs, View, is_running, results_of
from msched.ui.visitor.work_tracker import QUICK_GRACE_SECONDS, WorkTracker
from msched.ui.workspace.workspace import Workspace

_GRACE_SECONDS = {"instant": 2, "quick": QUICK_GRACE_SECONDS}
"""How long a run waits for each lane, so that the usual page is drawn once and not twice."""
_SHARE_OF_THE_TIME_LIMIT = 0.55
"""For a new plan or a promise. The rest is for drawing, so that it is on screen within the page's limit."""
_NEW_PLAN = "New plan"

Answer = TypeVar("Answer")


def view_of(state: PageState, workspace: Workspace, tracker: WorkTracker, is_steady: bool) -> View | None:
    """None while there is no plan yet. Raises InputError if no method can make one."""
    problem = workspace.inputs.problem
    if problem is None:
        return None
    if not (workspace.present or workspace.is_corrected):
        runs, search = _runs(state, workspace, problem, tracker, is_steady)
        if workspace.search and results_of(runs):
            workspace = state.took(workspace, *_found(workspace, runs, search))
        if workspace.plan is None:
            refusals = (
                run.reason for run in runs if isinstance(run, Outcome) and run.method in (BEST, LISTED)
            )
            if reason := " ".join(dict.fromkeys(filter(None, refusals))):
                raise InputError(reason)
            return None
        if not workspace.present:
            return View(state, tracker, workspace, workspace.plan, runs, search)
    if workspace.search and (found := new_plan(state, workspace, tracker)):
        workspace = state.took(workspace, found.plan, is_final=True)
    assert workspace.plan
    _, answer = state.replan.answers.get(_NEW_PLAN, (None, None))
    revised = answer.plan if answer and answer.plan.scenario == workspace.scenario else None
    return View(state, tracker, workspace, workspace.plan, revised=revised)


def _found(workspace: Workspace, runs: Runs, search: SteadySearch | None) -> tuple[Result, bool]:
    """The plan so far, and whether it is the last. A method that has none leaves the choice to the page."""
    results = results_of(runs)
    if own := next((result for result in results if result.method == workspace.follows), None):
        return own, not is_running(own.method, runs, search)
    awaited = BEST, ON_TIME, workspace.follows or BEST
    return recommended(results), not any(is_running(method, runs, search) for method in awaited)


def _runs(
    state: PageState, workspace: Workspace, problem: Problem, tracker: WorkTracker, is_steady: bool
) -> tuple[Runs, SteadySearch | None]:
    family, inputs, limits = workspace.family, workspace.inputs, workspace.limits
    offered = family.methods_for(problem)
    methods = [method for method in offered if not (is_steady and method.name == BEST)]
    works = [
        tracker.solve(
            family, method, problem, inputs.digest,
            limits.slow_seconds if method.pace == "slow" else limits.seconds, inputs.seed, limits.options,
        )
        for method in methods
    ]  # fmt: skip
    for work in works:
        if work.state != "new":
            work.wait_until_aged(_GRACE_SECONDS.get(work.lane, 0))
    runs = [
        (tracker.is_done(method.name) and work.output) or Running(method.name)
        for method, work in zip(methods, works, strict=True)
    ]
    if not is_steady:
        return runs, None
    search = SteadySearch(state, workspace, tracker, problem, results_of(runs))
    runs.insert(offered.index(family.method(BEST)), search.outcome)
    return runs, search


def new_plan(state: PageState, workspace: Workspace, tracker: WorkTracker) -> Revision | None:
    """The best plan for the corrections that moves few steps. None while it is searched for."""
    assert workspace.held and workspace.present
    plan, news = workspace.held.result, workspace.present.news
    return searched(
        state, workspace, tracker, _NEW_PLAN, question_key(plan, news),
        lambda seconds, seed, work: revision(plan, news, seconds, seed, work, workers=work.workers()),
    )  # fmt: skip


def question_key(plan: Result, question: object) -> Hashable:
    return hash(plan.blocks), plan.objective, repr(question)


def searched(
    state: PageState,
    workspace: Workspace,
    tracker: WorkTracker,
    title: str,
    key: Hashable,
    search: Callable[[float, int, Work], Answer],
) -> Answer | None:
    """None while it runs. `search` gets the seconds, the seed, and its work to cancel it and give it workers."""
    family, answers = workspace.family, state.replan.answers
    seconds, seed = _SHARE_OF_THE_TIME_LIMIT * workspace.limits.seconds, workspace.inputs.seed
    key = (key, workspace.inputs.digest, seconds, seed)
    if title not in answers or answers[title][0] != key:
        methods = [family.method(BEST), SEARCH]
        found = tracker.answer(title, key, family, methods, lambda work: search(seconds, seed, work))
        if found is None:
            return None
        answers[title] = key, found
    answer: Answer = answers[title][1]
    return answer
