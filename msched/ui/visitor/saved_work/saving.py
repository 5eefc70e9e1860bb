"""A visitor's pages, written as saved work."""

import json
from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any, NamedTuple

from msched.files.machine_tables import MachineTables
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.files.scenarios import scenario_bytes
from msched.model.limits import check_file_size
from msched.model.problem import Problem
from msched.model.result import Result
from msched.ui.visitor.page_state import PageState
from msched.ui.visitor.plan_columns import plan_columns
from msched.ui.visitor.saved_work.parts import MOST_UNPACKED_BYTES, PartWriter
from msched.ui.visitor.saved_work.records import (
    MOST_STEPS,
    WORK_FORMAT,
    SavedAwaited,
    SavedCalendar,
    SavedChoices,
    SavedEdit,
    SavedEntries,
    SavedFile,
    SavedFollowed,
    SavedHabit,
    SavedPage,
    SavedReplan,
    SavedUpload,
    SavedWork,
)
from msched.ui.visitor.visitor_state import VisitorState
from msched.ui.workspace.commands.replanning import FileUse
from msched.ui.workspace.history import thinned
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.plans import SAVED
from msched.ui.workspace.uploads import Upload
from msched.ui.workspace.workspace import Workspace


class Written(NamedTuple):
    text: str
    """JSON in ASCII. Empty if there is nothing to save."""
    too_large: list[str]
    """The pages that had to be left out."""


def written_work(visitor: VisitorState, most_characters: int, length: Callable[[str], int] = len) -> Written:
    """The steps of Undo are left out, and then pages, the largest first, until the rest fits."""
    pages, too_large = dict(visitor.pages), list[str]()

    def size_of(name: str) -> tuple[bool, int]:
        text, can_be_reopened = _written(visitor, {name: pages[name]}, 0)
        return not can_be_reopened, length(text)

    while pages:
        for steps in (MOST_STEPS, 0):
            text, can_be_reopened = _written(visitor, pages, steps)
            if can_be_reopened and length(text) <= most_characters:
                return Written(text, too_large)
        too_large.append(max(pages, key=size_of))
        del pages[too_large[-1]]
    return Written("", too_large)


def length_in_browser(text: str) -> int:
    """The browser keeps the work as a string inside JSON, where each quote and backslash takes two characters."""
    return len(text) + text.count('"') + text.count("\\")


def _written(visitor: VisitorState, pages: dict[str, PageState], steps: int) -> tuple[str, bool]:
    parts = PartWriter(visitor.packed)
    work = SavedWork(
        work_format=WORK_FORMAT,
        pages={name: _page(state, parts, steps) for name, state in pages.items()},
        list_lead=visitor.list_lead.page,
        calendar_lead=visitor.calendar_lead.page,
        parts=parts.texts,
    )
    data = work.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    return json.dumps(data, separators=(",", ":")), parts.unpacked_bytes <= MOST_UNPACKED_BYTES


def _page(state: PageState, parts: PartWriter, steps: int) -> SavedPage:
    history = state.history
    earlier, later = (thinned(own, history.current, steps) for own in (history.earlier, history.later))
    return _workspace(history.current, parts).with_fields(
        shown=state.shown,
        shares_jobs=state.shares_jobs,
        compared_baseline=state.baselines.compared.value,
        risk_spread=state.risk_spread.value or 0,
        shop_name=state.schedule.shop_name.value or "",
        earlier=[_workspace(workspace, parts) for workspace in earlier],
        later=[_workspace(workspace, parts) for workspace in later],
    )


def _workspace(workspace: Workspace, parts: PartWriter) -> SavedPage:
    limits, own_order = workspace.limits, workspace.own_order
    return SavedPage(
        **_inputs(workspace.inputs, parts),
        options=dict(limits.options),
        time_limit=limits.seconds,
        slow_time_limit=limits.slow_seconds,
        shows_saved_plan=workspace.follows == SAVED,
        picked_method=None if workspace.follows == SAVED else workspace.follows,
        followed_before=workspace.followed_before,
        plan=_followed(workspace, parts),
        baselines={name: _plan(plan, parts) for name, plan in workspace.baselines.items()},
        own_order=_plan(own_order, parts) if own_order else None,
        replan=_replan(workspace, parts),
    )


def _inputs(inputs: Inputs, parts: PartWriter) -> dict[str, Any]:
    tunings = inputs.tunings.items()
    return {
        "source": inputs.source,
        "sample": inputs.sample_name,
        "upload": _upload(inputs.upload, parts) if inputs.upload else None,
        "habits": [
            SavedHabit(header=header, choices=_choices(habit.answers, habit.further, parts))
            for header, habit in inputs.habits.items()
        ],
        "awaited": SavedAwaited(**inputs.awaited._asdict()) if inputs.awaited else None,
        "scenario": _scenario(inputs.scenario, parts) if inputs.scenario else None,
        "remark": inputs.remark,
        "edit": _edit(inputs, parts),
        "settings": {source: own.settings for source, own in tunings if own.settings},
        "machines": {
            source: asdict(own.machines) for source, own in tunings if own.machines != MachineTables()
        },
        "typed_intervals": {
            source: own.typed_intervals for source, own in tunings if own.typed_intervals is not None
        },
        "set_aside": {source: own.set_aside for source, own in tunings if own.set_aside},
        "has_own_rules": inputs.has_own_rules,
        "unit": inputs.unit,
        "calendar": SavedCalendar(**vars(inputs.calendar)),
        "seed": inputs.seed,
        "lineage": inputs.lineage,
        "is_borrowed": inputs.is_borrowed,
    }


def _followed(workspace: Workspace, parts: PartWriter) -> SavedFollowed:
    if (plan := workspace.plan) is None:
        return SavedFollowed(search="first")
    result = plan.result
    blocks = parts.add(plan, lambda: json.dumps(plan_columns(result), separators=(",", ":")).encode())
    return SavedFollowed(blocks=blocks, title=plan.title, seconds=result.seconds, search=workspace.search)


def _replan(workspace: Workspace, parts: PartWriter) -> SavedReplan | None:
    corrections, drafts, held = workspace.corrections, workspace.drafts, workspace.corrections.held
    entered = {
        name: own
        for name, own in (vars(corrections) | vars(drafts)).items()
        if name in SavedEntries.model_fields
    }
    files: dict[FileUse, Upload] = {"export": corrections.export} if corrections.export else {}
    files.update(drafts.files.items())
    saved = SavedReplan(
        entries=SavedEntries.model_construct(**entered),
        files={use: _upload(upload, parts) for use, upload in files.items()},
        held=_plan(held.result, parts) if held else None,
        held_title=held.title if held else "",
    )
    return None if saved == SavedReplan() else saved


def _file(file: File, parts: PartWriter) -> SavedFile:
    return SavedFile(name=file.name, content=parts.add(file.content, lambda: file.content))


def _choices(options: ReadOptions, further: Iterable[File], parts: PartWriter) -> SavedChoices:
    return SavedChoices(
        answers={option: answer for option, answer in vars(options).items() if isinstance(answer, str)},
        alike=options.alike,
        columns=dict(options.columns),
        further=[_file(file, parts) for file in further],
    )


def _upload(upload: Upload, parts: PartWriter) -> SavedUpload:
    return SavedUpload(
        file=_file(upload.files[0], parts),
        choices=_choices(upload.answers, upload.further, parts),
        header=upload.header,
        dates=list(upload.dates_seen),
    )


def _scenario(problem: Problem, parts: PartWriter) -> int:
    return parts.add(problem, lambda: _with_all_dates(problem))


def _plan(plan: Result, parts: PartWriter) -> int:
    return parts.add(plan, lambda: _with_all_dates(plan.scenario, plan))


def _with_all_dates(problem: Problem, plan: Result | None = None) -> bytes:
    """A scenario file drops the dates that have no calendar, but here that may be switched on again."""
    if problem.calendar:
        return scenario_bytes(problem, plan)
    data = problem.model_dump(mode="json", by_alias=True) | ({"plan": plan.to_dict()} if plan else {})
    content = json.dumps(data, separators=(",", ":"), ensure_ascii=False).encode()
    check_file_size(len(content))
    return content


def _edit(inputs: Inputs, parts: PartWriter) -> SavedEdit | None:
    """Where the base breaks the rules, the cells still have its times."""
    if (edit := inputs.edit) is None:
        return None
    base, has_own_times = edit.valid_base
    saved = SavedEdit(base=_scenario(base, parts), has_own_times=has_own_times, came_from=edit.came_from)
    if edit.cells is None and has_own_times:
        return saved
    return saved.with_fields(**inputs.job_cells._asdict(), is_edited=True)
