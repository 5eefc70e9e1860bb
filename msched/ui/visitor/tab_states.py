"""What each tab of a problem's page remembers."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field

from msched.charts.gantt_look import ColourBy
from msched.model.result import Result
from msched.studies.own_order import QueuedStep
from msched.studies.settling import Settling
from msched.studies.sweeping import Sweep
from msched.ui.elements.edited_table import EditedTable
from msched.ui.elements.study_controls import Switch
from msched.ui.elements.widgets import Choice
from msched.ui.visitor.trials import Trials


@dataclass
class HeldComparison:
    pinned: Result
    key: Hashable
    settling: Settling[str]


@dataclass
class BaselinesState:
    plans: dict[str, Result] = field(default_factory=dict)
    new_name: Choice[str] = field(default_factory=Choice)
    compared: Choice[str] = field(default_factory=Choice)
    comparison: HeldComparison | None = None


@dataclass
class OwnOrderState:
    start_from: str | None = None
    machine: Choice[str] = field(default_factory=Choice)
    table: EditedTable = field(default_factory=EditedTable)
    queue: list[QueuedStep] | None = None
    """What the table started with."""
    plan: Result | None = None
    """None until the visitor changes something."""
    digest: str = ""
    """Of the scenario that the plan was timed for."""
    pulled: list[QueuedStep] = field(default_factory=list)

    def discard(self) -> None:
        self.plan, self.queue, self.pulled, self.table.edited = None, None, [], False


@dataclass
class GanttState:
    rows: Choice[str] = field(default_factory=Choice)
    colour_by: Choice[ColourBy] = field(default_factory=Choice)
    period: Choice[str] = field(default_factory=Choice)
    first_row: Choice[int] = field(default_factory=Choice)
    lit: str | None = None
    paged_for: str | None = None
    """The lit order that last turned the page of rows."""


@dataclass
class ScheduleState:
    method: Choice[str] = field(default_factory=Choice)
    european: Choice[bool] = field(default_factory=Choice)
    with_plan: Choice[bool] = field(default_factory=Choice)


@dataclass
class RangeChoice:
    low: Choice[float] = field(default_factory=Choice)
    high: Choice[float] = field(default_factory=Choice)
    step: Choice[float] = field(default_factory=Choice)


@dataclass
class HeldSweep:
    key: str
    sweep: Sweep
    switch: Switch = field(default_factory=Switch)


@dataclass
class WhatIfState:
    trials: Trials | None = None
    axes: tuple[Choice[str], Choice[str]] = field(default_factory=lambda: (Choice(), Choice()))
    ranges: defaultdict[str, RangeChoice] = field(default_factory=lambda: defaultdict(RangeChoice))
    """By setting and slider, so that another list starts from a range that suits it."""
    methods: Choice[list[str]] = field(default_factory=Choice)
    sweep: HeldSweep | None = None
