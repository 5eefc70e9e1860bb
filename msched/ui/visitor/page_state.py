"""What one visitor has entered on one page. Widgets only mirror it, so it survives a change of page."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from msched.catalog.family import Family
from msched.catalog.parameters import Parameter
from msched.files.meaning.reading import Reading
from msched.files.samples import load_sample
from msched.model.clock import Clock
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.shifts import Calendar, Unit, parse_calendar
from msched.problems import family_named
from msched.studies.variants import RandomJobs, Variant
from msched.ui.server.host_limits import limit

JobSource = Literal["sample", "random", "upload", "edit"]


@dataclass
class Upload:
    name: str
    content: bytes
    answers: dict[str, Any] = field(default_factory=dict)


@functools.cache
def sample(problem: str, name: str) -> Problem:
    return load_sample(family_named(problem), name)


@dataclass
class PageState:
    family: Family
    source: JobSource = "sample"
    sample_name: str = ""
    seed: int = 0
    settings_by_source: dict[JobSource, dict[str, Any]] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    unit: Unit | None = None
    calendar: dict[str, Any] | None = None
    calendar_on: bool = False
    time_limit: float = 2.0
    slow_time_limit: float = 10.0
    upload: Upload | None = None
    scenario: Problem | None = None
    """From a scenario file or a link; it stands in for an uploaded list."""
    show_saved_plan: bool = False
    share_jobs: bool = False
    shown: list[str] | None = None
    tab: str = "plan"
    baselines: dict[str, Result] = field(default_factory=dict)
    latest: Variant | None = None
    """The last list that could be read, with its settings."""
    reading: Reading | None = None
    notice: str | None = None
    kept: dict[str, Any] = field(default_factory=dict)
    """The state of tabs and editors, by their own keys."""

    def __post_init__(self) -> None:
        self.time_limit = min(self.time_limit, limit("MAX_SECONDS"))
        self.slow_time_limit = min(self.slow_time_limit, limit("MAX_SECONDS"))
        self.choose_sample(self.family.default_sample)

    @property
    def settings(self) -> dict[str, Any]:
        return self.settings_by_source.setdefault(self.source, {})

    @property
    def own_columns(self) -> Reading | None:
        """What the upload held beside the jobs, while it or an edit of it is in use."""
        return self.reading if self.source in ("upload", "edit") else None

    def forget(self, which: Callable[[Parameter], bool]) -> None:
        """Put these settings back to what the list has."""
        for parameter in filter(which, self.latest.parameters if self.latest else ()):
            self.settings.pop(parameter.name, None)

    def choose_sample(self, name: str) -> None:
        self.sample_name, self.source = name, "sample"
        self._adopt(sample(self.family.name, name))

    def open_scenario(self, problem: Problem) -> None:
        self.source, self.scenario, self.upload, self.share_jobs = "upload", problem, None, False
        self.show_saved_plan = problem.plan is not None
        self._adopt(problem)

    def open_list(self, upload: Upload) -> None:
        """The shop's rules stay as they are set; a link that awaited this list keeps all its settings."""
        awaited = (
            self.source == "upload"
            and self.upload is None
            and self.scenario is None
            and self.kept.pop("awaited", False)
        )
        rules = self.settings if awaited else self._shop_rules()
        self.source, self.upload, self.scenario, self.share_jobs = "upload", upload, None, False
        self.settings_by_source["upload"] = rules

    def _adopt(self, problem: Problem) -> None:
        self.settings.clear()
        self.unit, self.calendar_on, self.reading = problem.unit, problem.calendar is not None, None
        self.calendar = problem.to_dict().get("calendar", self.calendar)
        self.kept.pop("shift_text", None)

    def _shop_rules(self) -> dict[str, Any]:
        variant = self.latest
        return (
            {p.name: variant.value(p) for p in active_parameters(variant) if p.shop_rule} if variant else {}
        )

    def checked_calendar(self) -> Calendar | None:
        return parse_calendar(self.calendar) if self.calendar_on else None

    def clock(self) -> Clock | None:
        calendar = self.checked_calendar()
        return Clock(calendar, self.unit or "h") if calendar else None

    def variant_of(self, base: Problem | None) -> Variant:
        """The base, or else random jobs, with this page's unit, calendar and settings."""
        calendar, unit = self.checked_calendar(), self.unit
        if unit is None and base is not None and self.upload and self.source == "upload":
            unit = base.unit
        origin = base or RandomJobs(problem=self.family.name, seed=self.seed)
        inputs = {p.name: self.settings[p.name] for p in self.family.random_inputs if p.name in self.settings}
        variant = Variant(
            origin.with_fields(unit=unit or ("h" if calendar else None), calendar=calendar),
            {} if base else inputs,
        )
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
        self.latest = variant.changed(in_use)
        return self.latest

    def base_of_list(self, reading: Reading) -> Problem:
        """An uploaded list under settings that suit it, for whatever the visitor has not set."""
        return Variant(self.family.from_orders(reading.orders), self.family.suggest(reading.orders)).draft()


def machines_differ(variant: Variant) -> bool:
    """Whether the settings are made machine by machine."""
    if any("." in name for name in variant.settings):
        return True
    twins = _twins(variant)
    return any(variant.value(p) is None for p in variant.parameters if p.name in twins)


def active_parameters(variant: Variant) -> list[Parameter]:
    """Either the settings for all machines, or those for each."""
    if not machines_differ(variant):
        return [p for p in variant.parameters if p.machine is None]
    twins = _twins(variant)
    return [p for p in variant.parameters if p.name not in twins]


def _twins(variant: Variant) -> set[str]:
    """The settings for all machines that each machine also has for itself."""
    return {p.shared_name for p in variant.parameters if p.machine is not None}


SEED = Parameter("seed", "Seed", "count", 0, allowed=(0, 2**31 - 1))
