"""Choosing the plan to follow, changing it by hand, and pinning it."""

from dataclasses import replace

from msched.catalog.methods import BEST
from msched.model.result import Result
from msched.model.saved_plans import SavedPlan
from msched.model.text import quoted
from msched.ui.workspace.commands.lists import open_scenario
from msched.ui.workspace.corrections import Corrections
from msched.ui.workspace.plans import OWN, TITLES, Plan, bare, is_about
from msched.ui.workspace.workspace import Workspace

MOST_BASELINES = 8


def follow(workspace: Workspace, which: str | None) -> Workspace:
    """A method, `SAVED` or `OWN`."""
    return workspace if workspace.is_corrected else replace(_unheld(workspace), follows=which, plan=None)


def take_plan(workspace: Workspace, found: Result) -> Workspace:
    """One that was offered."""
    if workspace.is_corrected or not is_about(found, workspace.inputs.problem):
        return workspace
    follows = workspace.follows if workspace.follows == found.method else None
    plan = Plan(bare(found, workspace.inputs.problem))
    return replace(_unheld(workspace), follows=follows, plan=plan, search=None)


def _unheld(workspace: Workspace) -> Workspace:
    """What is entered under Replan then holds for the next plan."""
    if workspace.held is None:
        return workspace
    return replace(workspace, corrections=replace(workspace.corrections, held=None))


def search_further(workspace: Workspace) -> Workspace:
    """What is found beside a plan of the visitor's own is only offered."""
    plan = workspace.plan
    is_open = plan and not plan.title and workspace.follows in (None, BEST, *TITLES) and not workspace.held
    return replace(workspace, search=workspace.search or "further") if is_open else workspace


def set_own_order(workspace: Workspace, order: Result) -> Workspace:
    """A plan that allows for corrections is adopted first."""
    if not is_about(order, workspace.scenario):
        return workspace
    if workspace.present and workspace.plan:
        workspace = adopt(workspace, workspace.plan.result, "The new plan is adopted.")
    before = workspace.followed_before if workspace.follows == OWN else workspace.follows
    return replace(_unheld(workspace), own_order=bare(order), follows=OWN, followed_before=before, plan=None)


def discard_own_order(workspace: Workspace) -> Workspace:
    if workspace.is_corrected:
        return workspace
    discarded = replace(workspace, own_order=None, followed_before=None)
    return follow(discarded, workspace.followed_before) if workspace.follows == OWN else discarded


def adopt(workspace: Workspace, plan: Result, remark: str) -> Workspace:
    """Its scenario takes the place of the list. The corrections are part of it, or were for another plan."""
    before = workspace.inputs
    scenario = plan.scenario.with_fields(plan=SavedPlan.model_validate(bare(plan).to_dict()))
    opened = open_scenario(workspace, scenario, remark)
    inputs = replace(
        opened.inputs,
        # A sample's dates stay a sample's, and the editor starts again from the adopted list.
        calendar=replace(opened.inputs.calendar, is_own=before.calendar.is_own),
        edit=None if before.source == "edit" else before.edit,
        lineage=before.lineage if before.list_version else opened.inputs.lineage,
    )
    return replace(opened, inputs=inputs, corrections=Corrections(keep=workspace.corrections.keep))


def pin(workspace: Workspace, name: str) -> Workspace:
    if workspace.plan is None or len(workspace.baselines) >= MOST_BASELINES:
        return workspace
    while name in workspace.baselines:
        name += " (new)"
    return replace(workspace, baselines={**workspace.baselines, name: workspace.plan.result})


def unpin(workspace: Workspace, name: str) -> Workspace:
    return replace(
        workspace, baselines={own: plan for own, plan in workspace.baselines.items() if own != name}
    )


def follow_baseline(workspace: Workspace, name: str) -> Workspace:
    """With the list and the settings that it was pinned under. Corrections to the plan on screen go with that."""
    if (pinned := workspace.baselines.get(name)) is None:
        return workspace
    title = f"Pinned plan {quoted(name)}"
    if is_about(pinned, problem := workspace.inputs.problem):
        plan = Plan(bare(pinned, problem), title)
        corrections = (
            Corrections(keep=workspace.corrections.keep) if workspace.held else workspace.corrections
        )
        return replace(workspace, follows=None, plan=plan, search=None, corrections=corrections)
    remark = f"This is the baseline {quoted(name)}, with the jobs and the settings that it was pinned under."
    adopted = replace(adopt(workspace, pinned, remark), plan=Plan(pinned, title), search=None)
    return adopted if workspace.held else replace(adopted, corrections=workspace.corrections)
