"""What the visitor has entered for a page's scenario, and the scenario that follows from it."""

import contextlib
import functools
import hashlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

from msched.catalog.family import Family
from msched.catalog.parameters import Intervals, Parameter
from msched.files.editable import EditableList, editable_downtime
from msched.files.editable_steps import editable_list, with_what_cells_lack
from msched.files.machine_tables import MachineTables, Rows
from msched.files.meaning.downtime import read_downtime_table
from msched.files.meaning.job_lists import read_edited_list
from msched.files.meaning.reading import Reading
from msched.files.options import ReadOptions
from msched.files.samples import load_sample
from msched.model.clock import Clock
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.shifts import Unit
from msched.problems import family_named
from msched.problems.shop.problem import Shop
from msched.studies.other_hours import on_calendar
from msched.studies.variants import RandomJobs, Variant
from msched.ui.workspace.calendars import CalendarChoice
from msched.ui.workspace.list_settings import AwaitedList
from msched.ui.workspace.uploads import Attempt, Habit, Header, Upload

JobSource = Literal["sample", "random", "upload", "edit"]
SEED = Parameter("seed", "Seed", "count", 0, allowed=(0, 2**31 - 1))


@functools.cache
def sample(problem: str, name: str) -> Problem:
    return load_sample(family_named(problem), name)


@dataclass(frozen=True)
class Tuning:
    """What is set on one list."""

    settings: Mapping[str, Any] = field(default_factory=dict)
    machines: MachineTables = field(default_factory=MachineTables)
    typed_intervals: Rows | None = None
    """The table of a flow shop's downtime. The settings have it as it last was valid."""
    set_aside: Mapping[str, Any] = field(default_factory=dict)
    """Each machine's own settings, while all machines are set at once."""


@dataclass(frozen=True)
class JobEdit:
    base: Problem
    """The scenario whose jobs the table replaces."""
    cells: EditableList | None = None
    """None until one is changed."""
    came_from: JobSource | None = None

    @cached_property
    def valid_base(self) -> tuple[Problem, bool]:
        """Only a valid scenario can be saved. The flag is False where that took setting its times to 0."""
        with contextlib.suppress(InputError):
            return self.base.checked(), True
        return self.base.with_orders(self.base.orders().with_times(lambda time: 0)), False


class Built(NamedTuple):
    """How far the inputs lead."""

    listed: Problem | None = None
    """The list on the calendar that it came with. None for random jobs."""
    unset: Variant | None = None
    """Before the tables of machines and the settings."""
    variant: Variant | None = None
    problem: Problem | None = None
    fault: InputError | None = None
    """Why they lead no further. An upload that is missing or cannot be read has none."""


@dataclass(frozen=True)
class Inputs:
    problem_name: str
    sample_name: str
    source: JobSource = "sample"
    upload: Upload | None = None
    scenario: Problem | None = None
    """From a scenario file, a link or an adopted plan; it stands in for an uploaded list."""
    remark: str | None = None
    """Where the list came from, if the visitor did not upload it here."""
    awaited: AwaitedList | None = None
    """A link's settings, until an upload can be read."""
    habits: Mapping[Header, Habit] = field(default_factory=dict)
    edit: JobEdit | None = None
    lineage: str = ""
    """The same on all pages whose lists come from one upload."""
    is_borrowed: bool = False
    """Whether the list came from another page, and is still as it came."""
    has_own_rules: bool = True
    """False from an upload under the maintenance of a sample, until the visitor changes that."""
    tunings: Mapping[JobSource, Tuning] = field(default_factory=dict)
    unit: Unit | None = None
    calendar: CalendarChoice = field(default_factory=CalendarChoice)
    seed: int = 0

    @property
    def family(self) -> Family:
        return family_named(self.problem_name)

    @property
    def tuning(self) -> Tuning:
        return self.tunings.get(self.source) or Tuning()

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.tuning.settings

    def tuned(self, **fields: Any) -> Self:
        tunings = {**self.tunings, self.source: replace(self.tuning, **fields)}
        return replace(self, tunings={source: own for source, own in tunings.items() if own != Tuning()})

    def with_settings(self, values: Mapping[str, Any]) -> Self:
        return self.tuned(settings={**self.settings, **values})

    def without_settings(self, which: Callable[[Parameter], bool], variant: Variant | None = None) -> Self:
        """Those of the variant, by default the present one, go back to what the list has."""
        variant = variant or self.built.variant
        names = {p.name for p in variant.parameters if which(p)} if variant else set()
        return self.tuned(settings={name: own for name, own in self.settings.items() if name not in names})

    @property
    def is_own_list(self) -> bool:
        """Whether the jobs are uploaded or edited, and so private."""
        return self.source in ("upload", "edit")

    @cached_property
    def list_version(self) -> Hashable:
        """It changes with the visitor's own list, and is None while none is in use."""
        if self.source == "edit" and self.edit and self.edit.cells:
            return hash(tuple(map(tuple, self.edit.cells.rows)))
        if not self._shows_the_upload:
            return None
        if self.upload:
            return hash((*self.upload.files, repr(self.upload.answers)))
        return id(self.scenario) if self.scenario else None

    @property
    def _shows_the_upload(self) -> bool:
        """Or an edit of it. Older saved work does not say what an edit came from."""
        is_edited = self.source == "edit" and self.edit and self.edit.came_from in ("upload", None)
        return self.source == "upload" or bool(is_edited)

    def clock(self) -> Clock | None:
        calendar = self.calendar.in_use
        return Clock(calendar, self.unit or "h") if calendar else None

    def options_for(self, upload: Upload) -> ReadOptions:
        return replace(upload.answers, unit=upload.answers.unit or self.unit, calendar=self.calendar.in_use)

    @property
    def attempt(self) -> Attempt | None:
        if self.upload is None or not self._shows_the_upload:
            return None
        return self.upload.attempt(self.family, self.options_for(self.upload))

    @property
    def reading(self) -> Reading | None:
        """What the upload held beside the jobs."""
        return self.attempt.reading if self.attempt else None

    @cached_property
    def job_cells(self) -> EditableList:
        assert self.edit
        return self.edit.cells or editable_list(
            self.edit.base.orders(), self.family.columns, self.calendar.is_on
        )

    def read_intervals(self, rows: Rows, machines: list[str]) -> tuple[Intervals, list[str]]:
        """With the reader's notes."""
        cells = editable_downtime([], machines)._replace(rows=[list(row) for row in rows])
        return read_downtime_table(cells.table(), machines, self._typing_options())

    @cached_property
    def unset(self) -> Built:
        """The list with the page's unit and calendar."""
        try:
            listed = self._listed()
            if listed is None and self.source != "random":
                return Built()
            return Built(listed, self._unset_variant(listed and self._on_own_calendar(listed)))
        except InputError as fault:
            return Built(fault=fault.with_traceback(None))

    @cached_property
    def built(self) -> Built:
        built = self.unset
        if built.unset is None:
            return built
        try:
            variant = self._set(built.unset)
            built = built._replace(variant=variant)
            if self.tuning.typed_intervals is not None:
                self.read_intervals(self.tuning.typed_intervals, variant.base.machine_names)
            self.calendar.require_valid_shifts()
            return built._replace(problem=variant.build())
        except InputError as fault:
            return built._replace(fault=fault.with_traceback(None))

    @property
    def problem(self) -> Problem | None:
        return self.built.problem

    @cached_property
    def digest(self) -> str:
        """Of the problem."""
        return hashlib.sha256(self.problem.model_dump_json().encode()).hexdigest() if self.problem else ""

    def _typing_options(self) -> ReadOptions:
        return ReadOptions(self.unit, self.calendar.in_use, decimal="point")

    def _listed(self) -> Problem | None:
        if self.source == "sample":
            return sample(self.problem_name, self.sample_name)
        if self.source == "upload":
            return self.attempt.base if self.attempt else self.scenario
        if self.source == "random" or self.edit is None:
            return None
        base, cells = self.edit.base, self.edit.cells
        if cells is None:
            return base
        orders = read_edited_list(cells.table(), self.family.columns, self._typing_options()).orders
        return base.with_orders(with_what_cells_lack(orders, base.orders()))

    def _on_own_calendar(self, listed: Problem) -> Problem:
        """A replanned shop's past keeps its dates."""
        calendar = self.calendar.in_use
        if not (isinstance(listed, Shop) and listed.now and listed.calendar and calendar):
            return listed
        is_moved = calendar != listed.calendar and (self.unit or "h") == listed.unit
        return on_calendar(listed, calendar) if is_moved else listed

    def _unset_variant(self, base: Problem | None) -> Variant:
        calendar, unit = self.calendar.in_use, self.unit
        if unit is None and base is not None and self.upload and self._shows_the_upload:
            unit = base.unit
        origin = base or RandomJobs(problem=self.problem_name, seed=self.seed)
        drawn = {p.name: self.settings[p.name] for p in self.family.random_inputs if p.name in self.settings}
        return Variant(
            origin.with_fields(unit=unit or ("h" if calendar else None), calendar=calendar),
            {} if base else drawn,
        )

    def _set(self, unset: Variant) -> Variant:
        """Settings that this list does not have wait for one that does."""
        tables = self.tuning.machines
        variant = unset if tables == MachineTables() else replace(unset, edit=tables)
        in_use = {}
        for p in (p for p in variant.parameters if p.name in self.settings):
            value = self.settings[p.name]
            if variant.is_random and p.kind == "intervals" and isinstance(value, list):
                # So do the rows of a machine that a slider took away.
                value = [row for row in value if not _is_past(row, p.machine_count)]
            in_use[p.name] = value
        return variant.changed(in_use)


def _is_past(row: object, machine_count: int) -> bool:
    return isinstance(row, list) and bool(row) and isinstance(row[0], int) and row[0] > machine_count


def opening_inputs(family: Family, sample_name: str = "") -> Inputs:
    name = sample_name or family.opening_sample or family.default_sample
    problem = sample(family.name, name)
    return Inputs(
        family.name, name, unit=problem.unit, calendar=CalendarChoice().adopted(problem.calendar, False)
    )
