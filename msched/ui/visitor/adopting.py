"""Making a new plan the page's own scenario, and taking that back."""

import copy

from msched.model.result import Result
from msched.studies.replanning import with_plan
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.replan_state import ReplanState

_REPLACED = (
    "source",
    "upload",
    "scenario",
    "reading",
    "remark",
    "show_saved_plan",
    "share_jobs",
    "settings_by_source",
    "machines_by_source",
    "unit",
    "calendar",
    "schedule",
    "replan",
)


def adopt(state: PageState, plan: Result, remark: str, entered: ReplanState) -> None:
    """`entered` is what stays in the Replan and Promise tabs."""
    before = PageState(state.family)
    before.sample_name = state.sample_name
    _copy(state, before)
    state.settings_by_source = copy.deepcopy(state.settings_by_source)
    state.machines_by_source = dict(state.machines_by_source)
    state.calendar, state.schedule = copy.copy(state.calendar), copy.deepcopy(state.schedule)
    if state.source == "edit":  # The editor then starts from the adopted list.
        before.job_edit, state.job_edit = state.job_edit, None
    lineage = state.following.lineage
    state.open_scenario(with_plan(plan))
    state.calendar.is_own = before.calendar.is_own  # A sample's dates do not become the visitor's.
    state.schedule.method.set(None)
    state.following.lineage, state.notice, state.remark = lineage, None, remark
    state.replan, state.before_adoption = entered, before


def undo_adoption(state: PageState) -> None:
    if before := state.before_adoption:
        _copy(before, state)
        state.job_edit, state.before_adoption = before.job_edit or state.job_edit, None


def _copy(source: PageState, target: PageState) -> None:
    for name in _REPLACED:
        setattr(target, name, getattr(source, name))
