"""What a planner knows at the moment of replanning. All times are working time, in the scenario's unit."""

from typing import Literal

from msched.model.fields import Amount, Count, Name, Record
from msched.problems.shop.jobs import ShopJob

StepState = Literal["done", "running", "not-begun", "unfinished"]
"""Unfinished work has gone as planned, unless the plan has it done."""


class Breakdown(Record):
    machine: Name
    duration: Amount
    start: Amount | None = None
    """By default the moment of replanning. It may be earlier or later."""


class StepReport(Record):
    job: Name
    step: Count | None = None
    """None for the whole order: its last step if it is done or unfinished, and its first if it has not begun."""
    state: StepState = "done"
    end: Amount | None = None
    """When it ended or is expected to, if that is known."""
    machine: Name | None = None
    """Where it ran, if that is known."""


class Pin(Record):
    """A planner's wish for one step that has not begun."""

    job: Name
    step: Count = 1
    is_next: bool = False
    machine: Name | None = None
    """The only one that may do it."""
    not_before: Amount | None = None


class News(Record):
    at: Amount
    down: tuple[Breakdown, ...] = ()
    progress: tuple[StepReport, ...] = ()
    cancelled: tuple[Name, ...] = ()
    added: tuple[ShopJob, ...] = ()
    pins: tuple[Pin, ...] = ()
    keep: Amount = 0
    """The steps that were to start within this time keep their machine and their turn."""
