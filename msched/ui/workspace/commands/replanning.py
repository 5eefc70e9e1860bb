"""Entering corrections and enquiries, and adopting a plan that allows for them."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from msched.files.moments import moment_of
from msched.model.errors import InputError
from msched.model.result import Result
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.replanning.activities import StepKey
from msched.problems.shop.replanning.news import Breakdown, Pin, StepReport
from msched.ui.workspace.commands.plans import adopt
from msched.ui.workspace.corrections import (
    BreakdownDraft,
    Corrections,
    Drafts,
    FormName,
    OrderDraft,
    OrderUse,
    ReportDraft,
)
from msched.ui.workspace.plans import is_about
from msched.ui.workspace.reconciling import with_habit
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace

Kind = Literal["down", "progress", "cancelled", "added", "pins"]
FileUse = Literal["export", "rush", "enquiry"]


def set_time(workspace: Workspace, at: str) -> Workspace:
    """A breakdown "from now" began at the time for which it was entered."""
    corrections, down = workspace.corrections, workspace.corrections.down
    if corrections.held:
        with contextlib.suppress(InputError):
            old = moment_of(corrections.at, corrections.held.result.scenario)
            down = tuple(own.with_fields(start=old) if own.start is None else own for own in down)
    return _corrected(workspace, at=at, down=down)


def set_keep(workspace: Workspace, keep: float) -> Workspace:
    return _corrected(workspace, keep=keep)


def add_breakdown(workspace: Workspace, at: str, breakdown: Breakdown) -> Workspace:
    workspace = replace(workspace, drafts=replace(workspace.drafts, breakdown=BreakdownDraft()))
    return _corrected(workspace, at=at, down=(*workspace.corrections.down, breakdown))


def add_report(workspace: Workspace, at: str, report: StepReport) -> Workspace:
    others = (
        own for own in workspace.corrections.progress if (own.job, own.step) != (report.job, report.step)
    )
    workspace = replace(workspace, drafts=replace(workspace.drafts, report=ReportDraft()))
    return _corrected(workspace, at=at, progress=(*others, report))


def cancel_order(workspace: Workspace, at: str, name: str) -> Workspace:
    corrections = workspace.corrections
    pins = tuple(pin for pin in corrections.pins if pin.job != name)
    return _corrected(
        workspace, at=at, cancelled=tuple(dict.fromkeys((*corrections.cancelled, name))), pins=pins
    )


def add_orders(workspace: Workspace, at: str, jobs: Sequence[ShopJob]) -> Workspace:
    workspace = replace(workspace, drafts=_without_order(workspace.drafts, "rush"))
    return _corrected(workspace, at=at, added=(*workspace.corrections.added, *jobs))


def pin_step(workspace: Workspace, at: str, step: StepKey, wish: Mapping[str, Any]) -> Workspace:
    pins = {(pin.job, pin.step): pin for pin in workspace.corrections.pins}
    pins[step] = pins.get(step, Pin(job=step[0], step=step[1])).with_fields(**wish)
    return _corrected(workspace, at=at, pins=tuple(pins.values()))


def remove_correction(workspace: Workspace, kind: Kind, item: object) -> Workspace:
    corrections = workspace.corrections
    left = {kind: tuple(own for own in getattr(corrections, kind) if own is not item)}
    if isinstance(item, ShopJob):
        left["pins"] = tuple(pin for pin in corrections.pins if pin.job != item.name)
    return _corrected(workspace, **left)


def set_export(workspace: Workspace, at: str, upload: Upload | None) -> Workspace:
    return _corrected(workspace, at=at, export=upload and with_habit(workspace.inputs, upload))


def set_order_file(workspace: Workspace, use: OrderUse, upload: Upload) -> Workspace:
    files = {**workspace.drafts.files, use: with_habit(workspace.inputs, upload)}
    return replace(workspace, drafts=replace(workspace.drafts, files=files))


def answer_for_file(workspace: Workspace, use: FileUse, option: str, value: str) -> Workspace:
    if use == "export":
        export = workspace.corrections.export
        return _corrected(workspace, export=export and export.answered(option, value))
    files = {
        own: file.answered(option, value) if own == use else file
        for own, file in workspace.drafts.files.items()
    }
    return replace(workspace, drafts=replace(workspace.drafts, files=files))


def change_draft(workspace: Workspace, form: FormName, change: Callable[[Any], Any]) -> Workspace:
    return replace(
        workspace, drafts=replace(workspace.drafts, **{form: change(getattr(workspace.drafts, form))})
    )


def start_over(workspace: Workspace) -> Workspace:
    """But for the enquiry and the time to keep."""
    corrections = Corrections(keep=workspace.corrections.keep, held=workspace.corrections.held)
    return replace(workspace, corrections=corrections, drafts=_only_the_enquiry(workspace.drafts))


def correct_this_plan(workspace: Workspace) -> Workspace:
    """Corrections that were entered for another plan go to the one on screen."""
    return workspace if workspace.held else _corrected(workspace, held=None)


def adopt_replanned(workspace: Workspace, plan: Result, remark: str) -> Workspace:
    """A second click, after the first has been dealt with, does nothing."""
    if not (workspace.present and is_about(plan, workspace.scenario)):
        return workspace
    return replace(adopt(workspace, plan, remark), drafts=_only_the_enquiry(workspace.drafts))


def accept_enquiry(workspace: Workspace, asked: Workspace, plan: Result, remark: str) -> Workspace:
    """`asked` is the workspace that the promise was made for."""
    if (workspace.plan, workspace.corrections) != (asked.plan, asked.corrections):
        return workspace
    return replace(adopt(workspace, plan, remark), drafts=_without_order(workspace.drafts, "enquiry"))


def _corrected(workspace: Workspace, **fields: Any) -> Workspace:
    return replace(workspace, corrections=replace(workspace.corrections, **fields))


def _without_order(drafts: Drafts, use: OrderUse) -> Drafts:
    files = {own: file for own, file in drafts.files.items() if own != use}
    cleared: dict[str, Any] = {use: OrderDraft()}
    return replace(drafts, files=files, **cleared)


def _only_the_enquiry(drafts: Drafts) -> Drafts:
    return Drafts(enquiry=drafts.enquiry, files=_without_order(drafts, "rush").files)
