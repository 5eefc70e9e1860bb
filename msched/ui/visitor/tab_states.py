"""What each part of a problem's page remembers. None of it changes a plan."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from msched.charts.gantt_look import ColourBy
from msched.model.errors import InputError
from msched.model.result import Result
from msched.studies.own_order import QueuedStep
from msched.studies.settling import Settling
from msched.studies.sweeping import Sweep
from msched.ui.elements.study_controls import Switch
from msched.ui.elements.widgets import Choice
from msched.ui.visitor.trials import Trials
from msched.ui.workspace.uploads import Upload

Form = Literal["down", "step", "cancel", "rush", "export"]


@dataclass
class InputsState:
    machine: Choice[str] = field(default_factory=Choice)
    job: Choice[str] = field(default_factory=Choice)
    due_date: Choice[int] = field(default_factory=Choice)
    """Those that have sliders."""
    table: Choice[str] = field(default_factory=Choice)
    """The one of an upload whose roles are shown."""
    waiting_intervals: tuple[Upload, InputError] | None = None
    """A list of downtime that was refused, or waits for the answer to a question."""
    interval_notes: list[str] = field(default_factory=list)


@dataclass
class HeldComparison:
    pinned: Result
    key: Hashable
    settling: Settling[str]


@dataclass
class BaselinesState:
    new_name: Choice[str] = field(default_factory=Choice)
    compared: Choice[str] = field(default_factory=Choice)
    comparison: HeldComparison | None = None


@dataclass
class RefusedEdit:
    queue: list[QueuedStep]
    """What the table started with."""
    rows: list[list[str]]
    reason: str


@dataclass
class OwnOrderState:
    machine: Choice[str] = field(default_factory=Choice)
    refused: RefusedEdit | None = None
    pulled: tuple[Hashable, list[QueuedStep]] = (None, [])
    """The blocks of the latest own order, and the steps that had to move forward for it."""


@dataclass
class ReplanState:
    form: Form | None = "down"
    """The one that is open."""
    to_cancel: Choice[str] = field(default_factory=Choice)
    chosen_step: Choice[tuple[str, int]] = field(default_factory=Choice)
    pinned_machine: Choice[str] = field(default_factory=Choice)
    not_before: Choice[str] = field(default_factory=Choice)
    pressed: str | None = None
    """The button of a form, until a run has dealt with it."""
    answers: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    """The latest of each kind, with what it was made from. It is the same after a visit to another tab."""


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
    european: Choice[bool] = field(default_factory=Choice)
    with_plan: Choice[bool] = field(default_factory=Choice)
    shop_name: Choice[str] = field(default_factory=Choice)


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
    """The latest that was started. It waits while the choices describe another."""
    proposed_sweep: HeldSweep | None = None
