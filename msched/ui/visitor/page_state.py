"""What one visitor has entered on one page. Widgets only mirror it, so it survives a change of page."""

import functools
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from msched.catalog.family import Family
from msched.catalog.parameters import Parameter, as_text
from msched.files.editable_steps import with_what_cells_lack
from msched.files.machine_tables import MachineTables, carried_over
from msched.files.meaning.job_lists import read_edited_list
from msched.files.meaning.reading import Reading
from msched.files.options import ReadOptions
from msched.files.samples import load_sample
from msched.model.clock import Clock
from msched.model.errors import InputError
from msched.model.orders import OrderList
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.shifts import Unit
from msched.problems import family_named
from msched.problems.shop.problem import Shop
from msched.studies.variants import RandomJobs, Variant
from msched.ui.elements.widgets import Choice
from msched.ui.server.host_limits import limit
from msched.ui.visitor.input_states import (
    CalendarState,
    FollowingState,
    IntervalEdit,
    JobEdit,
    MachineEditors,
)
from msched.ui.visitor.known_plans import KnownPlans
from msched.ui.visitor.replan_state import ReplanState
from msched.ui.visitor.tab_states import (
    BaselinesState,
    GanttState,
    OwnOrderState,
    ScheduleState,
    WhatIfState,
)
from msched.ui.visitor.upload_state import Habit, Header, Upload
from msched.ui.workspace.list_settings import AwaitedList, follows_the_jobs, renumbered
from msched.ui.workspace.machine_settings import active_parameters

JobSource = Literal["sample", "random", "upload", "edit"]
SEED = Parameter("seed", "Seed", "count", 0, allowed=(0, 2**31 - 1))
RISK_SPREAD = Parameter("risk_spread", "How much times vary, in percent", "count", 20, allowed=(0, 100))


@functools.cache
def sample(problem: str, name: str) -> Problem:
    return load_sample(family_named(problem), name)


@dataclass
class PageState:
    family: Family
    notice: str | None = None
    remark: str | None = None
    """Where the scenario in place of an upload came from."""

    source: JobSource = "sample"
    sample_name: str = ""
    upload: Upload | None = None
    habits: dict[Header, Habit] = field(default_factory=dict)
    scenario: Problem | None = None
    """From a scenario file or a link; it stands in for an uploaded list."""
    awaited: AwaitedList | None = None
    """A link's settings, until an upload can be read."""
    reading: Reading | None = None
    job_edit: JobEdit | None = None

    settings_by_source: dict[JobSource, dict[str, Any]] = field(default_factory=dict)
    shown_machine: Choice[str] = field(default_factory=Choice)
    weighted_job: Choice[str] = field(default_factory=Choice)
    weighted_due_date: Choice[int] = field(default_factory=Choice)
    """The job and the due date whose weights have sliders."""
    machines_by_source: dict[JobSource, MachineTables] = field(default_factory=dict)
    machine_editors: MachineEditors = field(default_factory=MachineEditors)
    intervals: IntervalEdit = field(default_factory=IntervalEdit)
    unit: Unit | None = None
    calendar: CalendarState = field(default_factory=CalendarState)
    following: FollowingState = field(default_factory=FollowingState)
    latest: Variant | None = None
    """The last list that could be read, with its settings."""
    latest_source: JobSource | None = None

    seed: int = 0
    options: dict[str, Any] = field(default_factory=dict)
    time_limit: float = 2.0
    slow_time_limit: float = 10.0

    known: KnownPlans = field(default_factory=KnownPlans)
    show_saved_plan: bool = False
    share_jobs: bool = False
    shown: list[str] | None = None
    tab: str = "plan"
    what_if: WhatIfState = field(default_factory=WhatIfState)
    baselines: BaselinesState = field(default_factory=BaselinesState)
    own_order: OwnOrderState = field(default_factory=OwnOrderState)
    gantt: GanttState = field(default_factory=GanttState)
    schedule: ScheduleState = field(default_factory=ScheduleState)
    risk_spread: Choice[int] = field(default_factory=lambda: Choice(RISK_SPREAD.value))
    """In percent."""
    replan: ReplanState = field(default_factory=ReplanState)
    before_adoption: "PageState | None" = None
    """What undoing the last adoption of a plan brings back."""

    def __post_init__(self) -> None:
        self.set_time_limit(self.time_limit)
        self.set_slow_time_limit(self.slow_time_limit)
        self.choose_sample(self.family.opening_sample or self.family.default_sample)

    def set_time_limit(self, seconds: float) -> None:
        self.time_limit = float(min(seconds, limit("MAX_SECONDS")))

    def set_slow_time_limit(self, seconds: float) -> None:
        self.slow_time_limit = float(min(seconds, limit("MAX_SECONDS")))

    def set_seed(self, seed: int) -> None:
        self.seed = seed % int(SEED.allowed[1] + 1)

    @property
    def settings(self) -> dict[str, Any]:
        return self.settings_by_source.setdefault(self.source, {})

    @property
    def machines(self) -> MachineTables:
        return self.machines_by_source.get(self.source, MachineTables())

    def set_machines(self, tables: MachineTables) -> None:
        self.machines_by_source[self.source] = tables

    @property
    def is_own_list(self) -> bool:
        """Whether the jobs are uploaded or edited, and so private."""
        return self.source in ("upload", "edit")

    @property
    def own_columns(self) -> Reading | None:
        """What the upload held beside the jobs, while it or an edit of it is in use."""
        return self.reading if self.is_own_list else None

    @property
    def list_version(self) -> Hashable:
        """It changes with the visitor's own list, and is None while none is in use."""
        if (
            self.source == "edit"
            and self.job_edit
            and (self.job_edit.table.edited or self.upload or self.scenario)
        ):
            return hash(tuple(map(tuple, self.job_edit.table.cells.rows)))
        if self.source != "upload":
            return None
        if self.upload:
            return hash((*self.upload.files, repr(self.upload.answers)))
        return id(self.scenario) if self.scenario else None

    @property
    def is_list_borrowed(self) -> bool:
        """Whether the list came from another page, and is still as it came."""
        return self.list_version is not None and self.list_version == self.following.borrowed

    @property
    def cautions(self) -> list[str]:
        return self.own_columns.notes.cautions if self.own_columns else []

    @property
    def plans_in_tabs(self) -> list[Result]:
        """Those of the baselines, the trials and the sweep."""
        compared, trials, held = self.baselines.comparison, self.what_if.trials, self.what_if.sweep
        return [
            *self.baselines.plans.values(),
            *(compared.settling.plans.values() if compared else ()),
            *(trials.plans if trials else ()),
            *(held.sweep.plans if held else ()),
        ]

    def forget(self, which: Callable[[Parameter], bool]) -> None:
        """Put these settings back to what the list has."""
        if self.latest is not None:
            for parameter in filter(which, self.latest.parameters):
                self.settings.pop(parameter.name, None)

    def choose_sample(self, name: str) -> None:
        self.sample_name, self.source = name, "sample"
        self._adopt(sample(self.family.name, name))

    def open_scenario(self, problem: Problem) -> None:
        self.source, self.scenario, self.upload, self.share_jobs = "upload", problem, None, False
        self.show_saved_plan, self.awaited = problem.plan is not None, None
        self.following.lineage, self.before_adoption = "", None
        self._adopt(problem)

    def open_list(self, upload: Upload) -> None:
        """The shop's rules stay as they are set, and no other setting does."""
        if self.source != "upload":
            self.awaited = None
        self.settings_by_source["upload"] = {} if self.awaited else self._shop_rules()
        self.remark, self.following.lineage, self.before_adoption = None, "", None
        self._keep_own_machines()
        self.source, self.upload, self.scenario, self.share_jobs = "upload", upload, None, False

    def reread(self, before: OrderList, after: OrderList) -> None:
        """Another sheet or column of the same file can make it another list."""
        if before.names != after.names:
            self.forget(follows_the_jobs)
        if self.latest is not None and before.machines != after.machines:
            for p in self.latest.parameters:
                if p.kind == "intervals" and p.name in self.settings:
                    self.settings[p.name] = renumbered(self.settings[p.name], before, after)

    def _adopt(self, problem: Problem) -> None:
        self.settings.clear()
        self.set_machines(MachineTables())
        self.remark = None
        self.unit, self.reading = problem.unit, None
        self.calendar.adopt(problem.calendar, is_own=self.source != "sample")

    def _keep_own_machines(self) -> None:
        """Next week's list runs on this week's machines. A sample's are no one's own."""
        shop = self.latest and self.latest.origin
        if isinstance(shop, Shop) and self.latest_source == self.source and self.is_own_list:
            self.machines_by_source["upload"] = carried_over(self.machines, shop)

    def _shop_rules(self) -> dict[str, Any]:
        variant = self.latest
        return (
            {p.name: variant.value(p) for p in active_parameters(variant) if p.shop_rule} if variant else {}
        )

    def clock(self) -> Clock | None:
        calendar = self.calendar.in_use
        return Clock(calendar, self.unit or "h") if calendar else None

    def unset_variant(self, base: Problem | None) -> Variant:
        """The base, or else random jobs, with this page's unit and calendar."""
        calendar, unit = self.calendar.in_use, self.unit
        if unit is None and base is not None and self.upload and self.source == "upload":
            unit = base.unit
        origin = base or RandomJobs(problem=self.family.name, seed=self.seed)
        inputs = {p.name: self.settings[p.name] for p in self.family.random_inputs if p.name in self.settings}
        return Variant(
            origin.with_fields(unit=unit or ("h" if calendar else None), calendar=calendar),
            {} if base else inputs,
        )

    def variant_of(self, base: Problem | None) -> Variant:
        """Likewise, with the tables of machines and the settings."""
        variant = self.unset_variant(base)
        if self.machines != MachineTables():
            variant = replace(variant, edit=self.machines)
        if self.awaited and self.source == "upload":
            from_link, self.notice = self.awaited.settings_for(variant)
            self.settings.update(from_link)
            self.awaited = None
        self._drop_unmoved_dates(variant)
        in_use = {}
        for parameter in [p for p in variant.parameters if p.name in self.settings]:
            given = self.settings[parameter.name]
            if variant.is_random and parameter.kind == "intervals":
                # The rows of a machine that a slider took away wait for its return.
                in_use[parameter.name] = [row for row in given if row[0] <= parameter.machine_count]
                continue
            try:
                # Only text from a link changes here. A run that is being replaced must not write back its value.
                if (value := parameter.checked(given)) != given:
                    self.settings[parameter.name] = value
                in_use[parameter.name] = value
            except InputError as fault:  # It was made for another list, or came from a link.
                del self.settings[parameter.name]
                self.notice = f"A setting does not suit this list and was reset: {fault}"
        self.latest, self.latest_source = variant.changed(in_use), self.source
        return self.latest

    def _drop_unmoved_dates(self, variant: Variant) -> None:
        """Set to the working time that it has anyway, a date would stop following the calendar."""
        for p in variant.parameters:
            if p.is_moment and p.name in self.settings and as_text(self.settings[p.name]) == as_text(p.value):
                del self.settings[p.name]

    def edited_base(self, edit: JobEdit) -> Problem:
        options = ReadOptions(self.unit, self.calendar.in_use, decimal="point")
        orders = read_edited_list(edit.table.cells.table(), self.family.columns, options).orders
        return edit.base.with_orders(with_what_cells_lack(orders, edit.base.orders()))

    def base_of_list(self, reading: Reading) -> Problem:
        """An uploaded list under settings that suit it, for whatever the visitor has not set."""
        return Variant(self.family.from_orders(reading.orders), self.family.suggest(reading.orders)).draft()
