"""Saved work, read back into pages. It is checked like any upload, wherever it was kept."""

import functools
import json
from dataclasses import fields, replace
from typing import Any, NamedTuple, get_args

from pydantic import ValidationError

from msched.catalog.family import Family
from msched.catalog.parameters import find
from msched.files.editable import EditableList
from msched.files.editable_steps import editable_list
from msched.files.machine_tables import parse_machine_tables
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.files.roles import ROLES
from msched.files.scenarios import parse_scenario
from msched.model.errors import InputError
from msched.model.fields import explain
from msched.model.limits import check_file_size
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.text import quoted
from msched.problems import family_named
from msched.studies.solving import saved_plan
from msched.ui.visitor.links import goes_beyond_one_plan
from msched.ui.visitor.page_state import RISK_SPREAD, PageState
from msched.ui.visitor.plan_columns import plan_from_columns
from msched.ui.visitor.saved_work.parts import PartReader
from msched.ui.visitor.saved_work.records import (
    WORK_FORMAT,
    SavedChoices,
    SavedEdit,
    SavedFile,
    SavedFollowed,
    SavedPage,
    SavedReplan,
    SavedUpload,
    SavedWork,
)
from msched.ui.workspace.applying import with_plan_in_place
from msched.ui.workspace.calendars import CalendarChoice
from msched.ui.workspace.corrections import Corrections, Drafts
from msched.ui.workspace.history import History, lean
from msched.ui.workspace.inputs import SEED, Inputs, JobEdit, JobSource, Tuning
from msched.ui.workspace.list_settings import AwaitedList
from msched.ui.workspace.plans import OWN, SAVED, TITLES, Plan, bare
from msched.ui.workspace.reconciling import reconciled
from msched.ui.workspace.uploads import Habit, Upload
from msched.ui.workspace.workspace import Limits, Workspace, allowed_seconds

_TEXT_OPTIONS = {field.name for field in fields(ReadOptions)} - {"calendar", "alike", "columns"}


class NewerWork(InputError):
    """Saved by a later version, which can still open it."""


class Reopened(NamedTuple):
    pages: dict[str, PageState]
    list_lead: str | None
    calendar_lead: str | None
    faults: list[str]
    """What could not be opened. One damaged page or baseline does not cost the others."""


def is_saved_work(content: bytes) -> bool:
    return b'"work_format"' in content[:100]


def reopened_work(content: bytes) -> Reopened:
    work = _parsed(content)
    parts, reopened = PartReader(work.parts), Reopened({}, work.list_lead, work.calendar_lead, [])
    for name, saved in work.pages.items():
        family = family_named(name)
        try:
            reopened.pages[name] = _PageReader(family, parts, reopened.faults).page(saved)
        except InputError as fault:
            reopened.faults.append(f"The page {quoted(family.description.title)} was not reopened. {fault}")
    return reopened


def _parsed(content: bytes) -> SavedWork:
    check_file_size(len(content))
    try:
        data = json.loads(content)
        json.dumps(data, ensure_ascii=False, allow_nan=False).encode()  # Refuses NaN and broken Unicode.
        version = data["work_format"]
    except (ValueError, RecursionError, KeyError, TypeError):
        raise InputError("It is cut short or altered.") from None
    if isinstance(version, int) and version > WORK_FORMAT:
        raise NewerWork(
            f"It has format {version}, and this version of msched reads format {WORK_FORMAT}. Update msched."
        )
    try:
        return SavedWork.model_validate(data)
    except ValidationError as error:
        raise InputError(explain(error, {})) from None


class _PageReader:
    def __init__(self, family: Family, parts: PartReader, faults: list[str]) -> None:
        self._family, self._parts, self._faults = family, parts, faults
        # The steps of Undo share most of these.
        self._scenario = functools.cache(self._read_scenario)
        self._plan = functools.cache(self._read_plan)
        self._uploads: dict[str, Upload] = {}

    def page(self, saved: SavedPage) -> PageState:
        current = self._workspace(saved)
        earlier = [saved.before_adoption] if saved.before_adoption else saved.earlier
        steps = (tuple(lean(self._workspace(step)) for step in own) for own in (earlier, saved.later))
        state = PageState(History(current, *steps))
        state.shown = saved.shown and [self._family.method(name).name for name in saved.shown]
        state.shared_lineage = saved.lineage if saved.shares_jobs else None
        state.baselines.compared.set(saved.compared_baseline)
        state.risk_spread.set(RISK_SPREAD.checked(saved.risk_spread))
        state.schedule.shop_name.set(saved.shop_name)
        if current.corrections.count:
            state.replan.form = None
        return state

    def _workspace(self, saved: SavedPage) -> Workspace:
        inputs, notice = reconciled(self._inputs(saved))
        options = {name: find(self._family.options, name).checked(own) for name, own in saved.options.items()}
        pinned = {
            name: self._plan(place, f"The baseline {quoted(name)}") for name, place in saved.baselines.items()
        }
        workspace = Workspace(
            inputs,
            Limits(allowed_seconds(saved.time_limit), allowed_seconds(saved.slow_time_limit), options),
            follows=self._followable(SAVED if saved.shows_saved_plan else saved.picked_method),
            own_order=None if saved.own_order is None else self._plan(saved.own_order, "Your own order"),
            followed_before=self._followable(saved.followed_before),
            baselines={name: plan for name, plan in pinned.items() if plan},
            notice=notice,
        )
        if saved.replan and goes_beyond_one_plan(self._family):
            workspace = self._with_replan(workspace, saved.replan)
        if saved.plan:
            return self._with_followed(workspace, saved.plan)
        # Older work does not say that an own order is followed.
        if workspace.own_order and not workspace.corrections.held:
            workspace = replace(workspace, follows=OWN, followed_before=workspace.follows)
        return with_plan_in_place(workspace)

    def _followable(self, name: str | None) -> str | None:
        return name if name in (*TITLES, *(method.name for method in self._family.methods)) else None

    def _inputs(self, saved: SavedPage) -> Inputs:
        if saved.sample not in self._family.samples:
            raise InputError(f"There is no sample {quoted(saved.sample)}.")
        if saved.source == "edit" and saved.edit is None:
            raise InputError("Its edited list is missing.")
        tunings = {source: self._tuning(saved, source) for source in get_args(JobSource)}
        inputs = Inputs(
            self._family.name,
            saved.sample,
            saved.source,
            upload=self._upload(saved.upload) if saved.upload else None,
            scenario=None if saved.scenario is None else self._scenario(saved.scenario),
            remark=saved.remark,
            awaited=AwaitedList(**dict(saved.awaited)) if saved.awaited else None,
            habits={habit.header: self._habit(habit.choices) for habit in saved.habits},
            edit=self._edit(saved.edit) if saved.edit else None,
            lineage=saved.lineage,
            is_borrowed=saved.is_borrowed,
            has_own_rules=saved.has_own_rules,
            tunings={source: own for source, own in tunings.items() if own != Tuning()},
            unit=saved.unit,
            calendar=CalendarChoice(**dict(saved.calendar)),
            seed=SEED.checked(saved.seed),
        )
        if inputs.upload and (reading := replace(inputs, source="upload").reading):
            # It was read before, so its settings and tables are for this very list.
            inputs = replace(inputs, upload=replace(inputs.upload, last_read=reading.orders))
        return inputs

    def _tuning(self, saved: SavedPage, source: JobSource) -> Tuning:
        """A list's own settings are checked when the list has been read."""
        settings, rows = dict(saved.settings.get(source, {})), saved.typed_intervals.get(source)
        drawn = self._family.random_inputs if source == "random" else ()
        settings |= {p.name: p.checked(settings[p.name]) for p in drawn if p.name in settings}
        tables = saved.machines.get(source, {}) if self._family.layers_settings else {}
        if any(len(row) != 3 for row in rows or ()):
            raise InputError("Its table of downtime is cut short or altered.")
        return Tuning(
            settings, parse_machine_tables(json.dumps(tables).encode()), rows, saved.set_aside.get(source, {})
        )

    def _with_replan(self, workspace: Workspace, saved: SavedReplan) -> Workspace:
        entered, files = dict(saved.entries), {use: self._upload(file) for use, file in saved.files.items()}
        forms = {field.name: entered.pop(field.name) for field in fields(Drafts) if field.name in entered}
        held = None if saved.held is None else self._plan(saved.held, "The plan that you were correcting")
        return replace(
            workspace,
            corrections=Corrections(
                **entered, export=files.get("export"), held=Plan(held, saved.held_title) if held else None
            ),
            drafts=Drafts(**forms, files={use: file for use, file in files.items() if use != "export"}),
        )

    def _with_followed(self, workspace: Workspace, saved: SavedFollowed) -> Workspace:
        if saved.blocks is None:
            return with_plan_in_place(workspace)
        try:
            if (scenario := workspace.scenario) is None:
                raise InputError("Its list cannot be planned as it stands.")
            stored = plan_from_columns(self._parts.content(saved.blocks), scenario).with_fields(
                seconds=saved.seconds
            )
            result = saved_plan(scenario.with_fields(plan=stored))
        except InputError as fault:
            notice = f"The plan that you were following was not reopened. {fault}"
            return with_plan_in_place(replace(workspace, notice=notice))
        assert result
        return replace(workspace, plan=Plan(bare(result, scenario), saved.title), search=saved.search)

    def _read_plan(self, place: int, subject: str) -> Result | None:
        try:
            scenario = self._scenario(place)
            result = saved_plan(scenario)
        except InputError as fault:
            self._faults.append(f"{subject} was not reopened. {fault}")
            return None
        return result and bare(result, scenario.without_plan())

    def _read_scenario(self, place: int) -> Problem:
        problem = parse_scenario(self._parts.content(place))
        if problem.problem != self._family.name:
            raise InputError("Its scenario belongs to another page.")
        return problem

    def _file(self, saved: SavedFile) -> File:
        return File(saved.name, self._parts.content(saved.content))

    def _habit(self, saved: SavedChoices) -> Habit:
        if unknown := (saved.answers.keys() - _TEXT_OPTIONS) | (saved.columns.keys() - ROLES.keys()):
            raise InputError(f"There is no choice {quoted(min(unknown))} for reading a file.")
        answers: dict[str, Any] = saved.answers
        options = ReadOptions(**answers, alike=saved.alike, columns=saved.columns)
        return Habit(options, tuple(map(self._file, saved.further)))

    def _upload(self, saved: SavedUpload) -> Upload:
        file, habit = self._file(saved.file), self._habit(saved.choices)
        upload = Upload(*file, habit.answers, habit.further, saved.header, tuple(saved.dates))
        return self._uploads.setdefault(saved.model_dump_json(), upload)

    def _edit(self, saved: SavedEdit) -> JobEdit:
        base, cells = self._scenario(saved.base), EditableList(saved.header, saved.purposes, saved.rows)
        if saved.has_own_times and not saved.is_edited:
            return JobEdit(base, came_from=saved.came_from)
        is_square = all(len(row) == len(saved.header) for row in (saved.purposes, *saved.rows))
        if not is_square or not _has_the_columns_of(saved.purposes, base):
            raise InputError("Its edited list is cut short or altered.")
        return JobEdit(base, cells, saved.came_from)


def _has_the_columns_of(purposes: list[str], base: Problem) -> bool:
    shape = family_named(base.problem).columns
    return purposes == editable_list(base.orders(), shape, with_dates=False).purposes
