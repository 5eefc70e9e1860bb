"""The one way to change a workspace, and what a change means for its plan."""

from collections.abc import Callable
from dataclasses import replace

from msched.catalog.methods import BEST
from msched.model.errors import InputError
from msched.model.result import Result
from msched.studies.solving import saved_plan
from msched.ui.workspace.own_orders import queues_of
from msched.ui.workspace.plans import OWN, SAVED, Plan, bare, is_about, is_better, title_of
from msched.ui.workspace.reconciling import reconciled
from msched.ui.workspace.workspace import Workspace

Command = Callable[[Workspace], Workspace]


def apply(workspace: Workspace, command: Command) -> Workspace:
    """The plan stays unless the command sets it, or changes what it is for or how it is to be found."""
    changed = command(replace(workspace, notice=None))
    if changed.inputs is not workspace.inputs:
        inputs, notice = reconciled(changed.inputs)
        changed = replace(changed, inputs=inputs, notice=changed.notice or notice)
    changed = _with_plan(workspace, _with_own_order_timed(_with_held_plan(workspace, changed)))
    return _with_plan(changed, _held_if_begun(changed))  # A saved plan is there at once, to be held.


def with_plan_in_place(workspace: Workspace) -> Workspace:
    """For one that was put together without a plan."""
    unplanned = replace(workspace, corrections=replace(workspace.corrections, held=None))
    placed = _with_plan(unplanned, _with_own_order_timed(workspace))
    return _with_plan(placed, _held_if_begun(placed))


def with_found(workspace: Workspace, asked: Workspace, found: Result, is_final: bool) -> Workspace:
    """What the search that `asked` wanted has come to. It changes nothing if another search has begun since."""
    if not (workspace.search and workspace.search == asked.search and _ask_the_same(workspace, asked)):
        return workspace
    plan = workspace.plan
    if plan is None:
        is_taken = True
    elif workspace.search == "further":
        is_taken = is_better(found, plan)
    else:
        is_taken = is_final or found.blocks is not plan.result.blocks
    if is_taken:
        workspace = replace(workspace, plan=Plan(bare(found, workspace.scenario)))
    return settled_on(workspace, workspace.plan) if is_final else workspace


def settled_on(workspace: Workspace, plan: Plan | None) -> Workspace:
    ended = replace(workspace, plan=plan, search=None)
    return _with_plan(ended, _held_if_begun(ended))


def _ask_the_same(one: Workspace, other: Workspace) -> bool:
    return (
        _effort(one) == _effort(other)
        and one.follows == other.follows
        and one.present is other.present
        and (one.inputs is other.inputs or one.inputs.problem == other.inputs.problem)
    )


def _effort(workspace: Workspace) -> tuple[object, ...]:
    """What the followed method's plan depends on, beside the scenario."""
    limits, seed = workspace.limits, workspace.inputs.seed
    is_slow = any(m.name == workspace.follows and m.pace == "slow" for m in workspace.family.methods)
    return (seed, limits.slow_seconds, limits.options) if is_slow else (seed, limits.seconds)


def _with_held_plan(before: Workspace, workspace: Workspace) -> Workspace:
    """The first correction holds the plan on screen, and taking back the last one returns to it."""
    corrections, held = workspace.corrections, workspace.held
    released = replace(workspace, corrections=replace(corrections, held=None))
    if corrections.held and not corrections.is_begun:
        return (
            replace(released, plan=held, search=None) if held and workspace.plan is before.plan else released
        )
    if corrections.held and not held and not corrections.count and workspace.inputs.problem:
        return released  # A mere time holds for the next plan too.
    return _held_if_begun(workspace)


def _held_if_begun(workspace: Workspace) -> Workspace:
    corrections, plan = workspace.corrections, workspace.plan
    if corrections.held or not corrections.is_begun or plan is None:
        return workspace
    is_current = is_about(plan.result, workspace.inputs.problem)
    return replace(workspace, corrections=replace(corrections, held=plan)) if is_current else workspace


def _with_own_order_timed(workspace: Workspace) -> Workspace:
    """An own order outlives a change of settings, and waits through a list with other jobs."""
    own, problem = workspace.own_order, workspace.inputs.problem
    if workspace.follows != OWN or problem is None or (own and is_about(own, problem)):
        return workspace
    if own is None or own.scenario.job_names != problem.job_names:
        return workspace
    try:
        return replace(workspace, own_order=bare(queues_of(problem, own).plan(), problem))
    except InputError as fault:
        notice = f"Your own order does not fit these settings, so the page follows another plan. {fault}"
        return replace(workspace, notice=notice)


def _with_plan(before: Workspace, workspace: Workspace) -> Workspace:
    plan = workspace.plan
    if present := workspace.present:
        if before.present and before.present.news == present.news and before.held == workspace.held:
            return workspace
        return _carrying_on(workspace)
    if workspace.held:
        return replace(workspace, plan=workspace.held, search=None)
    if plan is None or not is_about(plan.result, workspace.inputs.problem):
        return _with_given_plan(workspace)
    if plan is not before.plan or plan.title or _effort(before) == _effort(workspace):
        return workspace
    is_searched_on = workspace.follows in (None, BEST, SAVED, OWN)
    return (
        replace(workspace, search="further")
        if is_searched_on
        else replace(workspace, plan=None, search="first")
    )


def _carrying_on(workspace: Workspace) -> Workspace:
    """The mere passing of time is no reason to move a step."""
    assert workspace.present
    plan = Plan(bare(workspace.present.carried.plan))
    return replace(workspace, plan=plan, search="first" if workspace.corrections.count else None)


def _with_given_plan(workspace: Workspace) -> Workspace:
    """The own order or the saved plan, where that is followed and fits. Otherwise a search begins."""
    problem, follows = workspace.inputs.problem, workspace.follows
    try:
        given = given_plan(workspace, follows)
    except InputError as fault:
        return replace(
            workspace, follows=None, plan=None, search="first", notice=f"{fault} The plan below is new."
        )
    if given is None or follows is None:
        return replace(workspace, plan=None, search="first")
    return replace(workspace, plan=Plan(bare(given, problem), title_of(follows, problem)), search=None)


def given_plan(workspace: Workspace, which: str | None) -> Result | None:
    """Raises InputError if the saved plan breaks a rule."""
    problem, own, opened = workspace.inputs.problem, workspace.own_order, workspace.inputs.scenario
    if which == OWN:
        return own if own and is_about(own, problem) else None
    return saved_plan(opened) if which == SAVED and opened and has_saved_plan(workspace) else None


def has_saved_plan(workspace: Workspace) -> bool:
    """Whether the scenario came with a plan, and is still as it came."""
    opened = workspace.inputs.scenario
    return bool(opened and opened.plan and opened.without_plan() == workspace.inputs.problem)
