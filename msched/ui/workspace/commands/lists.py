"""Choosing, uploading and editing the job list."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from msched.files.editable import EditableList
from msched.files.editable_steps import TIMES
from msched.files.machine_tables import MachineTables, Rows, carried_over
from msched.model.problem import Problem
from msched.problems.shop.problem import Shop
from msched.studies.variants import Variant
from msched.ui.workspace.inputs import Inputs, JobEdit, JobSource, Tuning, sample
from msched.ui.workspace.list_settings import follows_the_jobs
from msched.ui.workspace.machine_settings import active_parameters
from msched.ui.workspace.plans import SAVED, TITLES
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace


def choose_sample(workspace: Workspace, name: str) -> Workspace:
    inputs = replace(workspace.inputs, source="sample", sample_name=name)
    return workspace.with_inputs(_as_it_comes(inputs, sample(inputs.problem_name, name)))


def open_scenario(workspace: Workspace, problem: Problem, remark: str | None = None) -> Workspace:
    """If it has a plan, that is followed."""
    lineage = _lineage_of(repr(problem.job_names).encode())
    inputs = replace(_own_list(workspace.inputs, lineage), scenario=problem, remark=remark, awaited=None)
    opened = _with_another_list(workspace, _as_it_comes(inputs, problem))
    return replace(opened, follows=SAVED, plan=None) if problem.plan else opened


def open_list(workspace: Workspace, upload: Upload) -> Workspace:
    """The shop's rules stay as they are set, and no other setting does."""
    before = workspace.inputs
    awaited = before.awaited if before.source == "upload" else None
    tuning = Tuning({} if awaited else _shop_rules(before), _own_machines(before))
    inputs = replace(_own_list(before, _lineage_of(upload.content)), upload=upload, awaited=awaited)
    has_own_rules = bool(awaited) or (before.has_own_rules and before.list_version is not None)
    inputs = replace(inputs, has_own_rules=has_own_rules).tuned(**vars(tuning))
    return _with_another_list(workspace, inputs)


def change_upload(workspace: Workspace, change: Callable[[Upload], Upload]) -> Workspace:
    inputs = workspace.inputs
    if inputs.upload is None:
        return workspace
    return workspace.with_inputs(replace(inputs, upload=change(inputs.upload), is_borrowed=False))


def answer(workspace: Workspace, option: str, value: Any) -> Workspace:
    """A choice of how the upload is read."""
    return change_upload(workspace, lambda upload: upload.answered(option, value))


def switch_source(workspace: Workspace, source: JobSource) -> Workspace:
    inputs = workspace.inputs
    if source == inputs.source:
        return workspace
    if source == "edit" and not (inputs.edit and inputs.edit.cells):
        return workspace.with_inputs(_editing(inputs))
    if source == "edit" and inputs.edit:
        inputs = replace(inputs, edit=replace(inputs.edit, came_from=inputs.source))
    return workspace.with_inputs(replace(inputs, source=source))


def edit_jobs(workspace: Workspace, rows: Rows) -> Workspace:
    inputs = workspace.inputs
    if inputs.source != "edit" or inputs.edit is None:
        return workspace
    cells = inputs.job_cells._replace(rows=[list(row) for row in rows])
    lineage = inputs.lineage if inputs.list_version else _lineage_of(repr(rows).encode())
    edit = replace(inputs.edit, cells=cells)
    if _without_times(cells) != _without_times(inputs.job_cells):
        inputs = inputs.without_settings(follows_the_jobs, inputs.built.variant or Variant(edit.base))
    return workspace.with_inputs(replace(inputs, edit=edit, lineage=lineage, is_borrowed=False))


def _without_times(cells: EditableList) -> list[list[str]]:
    """A count, a due date or a weight that was set holds for as long as only times are edited."""
    places = [
        place for place, purpose in enumerate(cells.purposes) if purpose not in (*TIMES, "machine_time")
    ]
    return [[row[place] for place in places] for row in cells.rows]


def discard_edits(workspace: Workspace) -> Workspace:
    inputs, edit = workspace.inputs, workspace.inputs.edit
    if inputs.source != "edit" or edit is None:
        return workspace
    if edit.came_from is None:
        return workspace.with_inputs(replace(inputs, edit=replace(edit, cells=None)))
    return workspace.with_inputs(_editing(replace(inputs, source=edit.came_from)))


def _editing(inputs: Inputs) -> Inputs:
    """The list on the page, with its settings, so that the plan stays."""
    origin = inputs.built.variant or inputs.unset.unset
    if origin is None:
        edit = JobEdit(sample(inputs.problem_name, inputs.sample_name), came_from="sample")
        return replace(inputs, source="edit", edit=edit).tuned(**vars(Tuning()))
    changes = {p.name for p in origin.parameters if p.change}
    settings = {name: value for name, value in origin.settings.items() if name in changes}
    tuning = Tuning(settings, set_aside=inputs.tuning.set_aside)
    return replace(inputs, source="edit", edit=JobEdit(origin.base, came_from=inputs.source)).tuned(
        **vars(tuning)
    )


def _with_another_list(workspace: Workspace, inputs: Inputs) -> Workspace:
    """An order that was made for the list before is no longer followed."""
    follows = None if workspace.follows in TITLES else workspace.follows
    return replace(workspace, inputs=inputs, follows=follows)


def _own_list(inputs: Inputs, lineage: str) -> Inputs:
    return replace(
        inputs, source="upload", upload=None, scenario=None, remark=None, lineage=lineage, is_borrowed=False,
        has_own_rules=True,
    )  # fmt: skip


def _as_it_comes(inputs: Inputs, problem: Problem) -> Inputs:
    calendar = inputs.calendar.adopted(problem.calendar, is_own=inputs.source != "sample")
    return replace(inputs, unit=problem.unit, calendar=calendar).tuned(**vars(Tuning()))


def _lineage_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:8]


def _shop_rules(inputs: Inputs) -> dict[str, Any]:
    if variant := inputs.built.variant:
        return {p.name: variant.value(p) for p in active_parameters(variant) if p.shop_rule}
    usual = inputs.family.parameters(sample(inputs.problem_name, inputs.sample_name))
    names = {p.shared_name for p in usual if p.shop_rule}
    return {name: value for name, value in inputs.settings.items() if name.partition(".")[0] in names}


def _own_machines(inputs: Inputs) -> MachineTables:
    """Next week's list runs on this week's machines. A sample's are no one's own."""
    unset = inputs.unset.unset
    shop = unset.origin if unset else inputs.edit.base if inputs.source == "edit" and inputs.edit else None
    if inputs.is_own_list and isinstance(shop, Shop):
        return carried_over(inputs.tuning.machines, shop)
    return inputs.tunings.get("upload", Tuning()).machines
