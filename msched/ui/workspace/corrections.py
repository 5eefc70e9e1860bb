"""What a planner enters in the Replan and Promise tabs. Saved work holds the drafts as they stand, so only add to them.

Moments and durations stay text until they are used, so that a wrong one is not lost.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from pydantic import Field

from msched.files.moments import moment_of
from msched.files.progress import ProgressReading, read_progress
from msched.model.errors import InputError
from msched.model.fields import Amount, Record
from msched.model.shifts import SECONDS
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.replanning.news import Breakdown, News, Pin, StepReport, StepState
from msched.studies.replanning import Carried, carried_on, news_of, shop_of
from msched.ui.workspace.plans import Plan
from msched.ui.workspace.uploads import Upload

MOST_TYPED_STEPS = 20
OrderSource = Literal["typed", "like", "file"]
OrderUse = Literal["rush", "enquiry"]
FormName = Literal["breakdown", "report", "rush", "enquiry"]


class StepDraft(Record):
    machines: tuple[str, ...] = ()
    time: str = ""
    setup: str = ""


class OrderDraft(Record):
    source: OrderSource = "typed"
    name: str = ""
    like: str | None = None
    family: str | None = None
    steps: tuple[StepDraft, ...] = Field(default=(StepDraft(),), min_length=1, max_length=MOST_TYPED_STEPS)
    due: str = ""
    material: str = ""
    weight: Amount | None = None


class BreakdownDraft(Record):
    machine: str | None = None
    duration: str = ""
    start: str = ""


class ReportDraft(Record):
    step: tuple[str, int] | None = None
    state: StepState = "done"
    end: str = ""
    machine: str | None = None


@dataclass(frozen=True)
class Drafts:
    """The half-filled forms. They change no plan."""

    breakdown: BreakdownDraft = field(default_factory=BreakdownDraft)
    report: ReportDraft = field(default_factory=ReportDraft)
    rush: OrderDraft = field(default_factory=OrderDraft)
    enquiry: OrderDraft = field(default_factory=OrderDraft)
    files: Mapping[OrderUse, Upload] = field(default_factory=dict)


class Present(NamedTuple):
    """The shop at the moment of replanning."""

    news: News
    carried: Carried


@dataclass(frozen=True)
class Corrections:
    """What did not go as planned, until a plan that allows for it is adopted."""

    at: str = ""
    keep: float = 0.0
    """In hours, or in plain time where the list has no unit."""
    down: tuple[Breakdown, ...] = ()
    progress: tuple[StepReport, ...] = ()
    cancelled: tuple[str, ...] = ()
    added: tuple[ShopJob, ...] = ()
    pins: tuple[Pin, ...] = ()
    export: Upload | None = None
    held: Plan | None = None
    """The plan that they speak of. Another one would have another past."""

    @property
    def count(self) -> int:
        lists = self.down, self.progress, self.cancelled, self.added, self.pins
        return sum(len(own) for own in lists) + bool(self.export)

    @property
    def is_begun(self) -> bool:
        return bool(self.at or self.count)

    @cached_property
    def export_reading(self) -> ProgressReading | InputError | None:
        if self.export is None or self.held is None:
            return None
        try:
            return read_progress(self.export.files, shop_of(self.held.result), self.export.answers)
        except InputError as fault:
            return fault.with_traceback(None)

    @cached_property
    def present(self) -> Present | InputError | None:
        """None while there is nothing to replan."""
        if self.held is None:
            return None
        if isinstance(self.export_reading, InputError):
            return self.export_reading
        try:
            news = self.news(self.held, self.export_reading)
            if news.at == shop_of(self.held.result).now and not self.count:
                return None
            return Present(news, carried_on(self.held.result, news))
        except InputError as fault:
            return fault.with_traceback(None)

    def news(self, held: Plan, export: ProgressReading | None = None) -> News:
        """What the planner typed goes before what an export says of the same step or order."""
        shop = shop_of(held.result)
        at = moment_of(self.at, shop) if self.at.strip() else shop.now
        progress, cancelled, added = list(self.progress), list(self.cancelled), list(self.added)
        if export:
            reported = {(report.job, step) for report in progress for step in (report.step, None)}
            progress += [report for report in export.reports if (report.job, report.step) not in reported]
            cancelled += [name for name in export.cancelled if name not in self.cancelled]
            added += [job for job in export.added if all(job.name != own.name for own in self.added)]
        return news_of(
            at=at,
            down=self.down,
            progress=progress,
            cancelled=cancelled,
            added=[released_by(job, at) for job in added],
            pins=self.pins,
            keep=self.keep * (SECONDS["h"] / SECONDS[shop.unit] if shop.unit else 1),
        )


def released_by(job: ShopJob, at: float) -> ShopJob:
    """An order cannot have been waiting before it came in."""
    return job if job.release >= at else job.with_fields(release=at, release_at=None)
