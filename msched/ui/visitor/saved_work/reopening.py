"""Saved work, read back into pages. It is checked like any upload, wherever it was kept."""

import json
from dataclasses import fields
from typing import Any, NamedTuple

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
from msched.studies.variants import Variant
from msched.ui.visitor.input_states import CalendarState, JobEdit
from msched.ui.visitor.page_state import RISK_SPREAD, SEED, PageState
from msched.ui.visitor.replan_state import ReplanState
from msched.ui.visitor.saved_work.parts import PartReader
from msched.ui.visitor.saved_work.records import (
    WORK_FORMAT,
    SavedChoices,
    SavedEdit,
    SavedFile,
    SavedPage,
    SavedReplan,
    SavedUpload,
    SavedWork,
)
from msched.ui.visitor.upload_state import Habit, Upload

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

    def page(self, saved: SavedPage) -> PageState:
        state = PageState(self._family, time_limit=saved.time_limit, slow_time_limit=saved.slow_time_limit)
        if saved.sample not in self._family.samples:
            raise InputError(f"There is no sample {quoted(saved.sample)}.")
        state.choose_sample(saved.sample)
        self._read_jobs(state, saved)
        self._read_settings(state, saved)
        self._read_plans(state, saved)
        if saved.replan:
            state.replan = self._replan(saved.replan)
        if saved.before_adoption:
            state.before_adoption = self.page(saved.before_adoption.with_fields(before_adoption=None))
        state.following.lineage = saved.lineage
        state.following.borrowed = state.list_version if saved.is_borrowed else None
        return state

    def _read_jobs(self, state: PageState, saved: SavedPage) -> None:
        if saved.source == "edit" and saved.edit is None:
            raise InputError("Its edited list is missing.")
        state.source, state.remark, state.share_jobs = saved.source, saved.remark, saved.shares_jobs
        state.upload = self._upload(saved.upload) if saved.upload else None
        state.habits = {habit.header: self._habit(habit.choices) for habit in saved.habits}
        state.scenario = None if saved.scenario is None else self._scenario(saved.scenario)
        state.show_saved_plan = saved.shows_saved_plan
        state.job_edit = self._edit(saved.edit) if saved.edit else None

    def _read_settings(self, state: PageState, saved: SavedPage) -> None:
        """A list's own settings are checked when the list has been read."""
        family = self._family
        state.settings_by_source = dict(saved.settings)
        drawn = state.settings_by_source.get("random", {})
        drawn.update({p.name: p.checked(drawn[p.name]) for p in family.random_inputs if p.name in drawn})
        if family.layers_settings:
            state.machines_by_source = {
                source: parse_machine_tables(json.dumps(tables).encode())
                for source, tables in saved.machines.items()
            }
        state.unit, state.calendar = saved.unit, CalendarState(**dict(saved.calendar))
        state.seed = SEED.checked(saved.seed)
        state.risk_spread.set(RISK_SPREAD.checked(saved.risk_spread))
        state.options = {name: find(family.options, name).checked(v) for name, v in saved.options.items()}
        state.shown = saved.shown and [family.method(name).name for name in saved.shown]

    def _read_plans(self, state: PageState, saved: SavedPage) -> None:
        for name, place in saved.baselines.items():
            if plan := self._plan(place, f"The baseline {quoted(name)}"):
                state.baselines.plans[name] = plan
        state.baselines.compared.set(saved.compared_baseline)
        state.schedule.method.set(saved.picked_method)
        if saved.own_order is not None:
            state.own_order.plan = self._plan(saved.own_order, "Your own order")

    def _replan(self, saved: SavedReplan) -> ReplanState:
        state = ReplanState(saved.entries, {use: self._upload(file) for use, file in saved.files.items()})
        if saved.held is not None:
            state.held = self._plan(saved.held, "The plan that you were correcting")
        if state.correction_count:
            state.form = None
        return state

    def _plan(self, place: int, subject: str) -> Result | None:
        try:
            scenario = self._scenario(place)
            return saved_plan(scenario)
        except InputError as fault:
            self._faults.append(f"{subject} was not reopened. {fault}")
            return None

    def _scenario(self, place: int) -> Problem:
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
        return Upload(
            *file, habit.answers, habit.further, header=saved.header, dates_seen=saved.dates, is_reopened=True
        )

    def _edit(self, saved: SavedEdit) -> JobEdit:
        base, cells = self._scenario(saved.base), EditableList(saved.header, saved.purposes, saved.rows)
        is_square = all(len(row) == len(saved.header) for row in (saved.purposes, *saved.rows))
        if not is_square or not _has_the_columns_of(saved.purposes, base):
            raise InputError("Its edited list is cut short or altered.")
        edit = JobEdit(Variant(base) if saved.has_own_times else None, base)
        edit.table.restart(cells)
        edit.table.edited = saved.is_edited
        return edit


def _has_the_columns_of(purposes: list[str], base: Problem) -> bool:
    shape = family_named(base.problem).columns
    return purposes == editable_list(base.orders(), shape, with_dates=False).purposes
