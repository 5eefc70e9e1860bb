"""What a planner types in the Replan and Promise tabs. Saved work holds it as it stands, so only add to it.

Moments and durations stay text until they are used, so that a wrong one is not lost.
"""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from msched.model.fields import Amount, Name
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.replanning.news import Breakdown, Pin, StepReport, StepState

MOST_TYPED_STEPS = 20
OrderSource = Literal["typed", "like", "file"]


class _Entered(BaseModel):
    model_config = ConfigDict(extra="forbid")


class StepDraft(_Entered):
    machines: list[str] = Field(default_factory=list)
    time: str = ""
    setup: str = ""


class OrderDraft(_Entered):
    source: OrderSource = "typed"
    name: str = ""
    like: str | None = None
    family: str | None = None
    steps: list[StepDraft] = Field(
        default_factory=lambda: [StepDraft()], min_length=1, max_length=MOST_TYPED_STEPS
    )
    due: str = ""
    material: str = ""
    weight: Amount | None = None


class BreakdownDraft(_Entered):
    machine: str | None = None
    duration: str = ""
    start: str = ""


class ReportDraft(_Entered):
    step: tuple[str, int] | None = None
    state: StepState = "done"
    end: str = ""
    machine: str | None = None


class Entries(_Entered):
    at: str = ""
    keep: Amount = 0.0
    """In hours, or in plain time where the list has no unit."""
    down: list[Breakdown] = Field(default_factory=list)
    progress: list[StepReport] = Field(default_factory=list)
    cancelled: list[Name] = Field(default_factory=list)
    added: list[ShopJob] = Field(default_factory=list)
    pins: list[Pin] = Field(default_factory=list)

    breakdown: BreakdownDraft = Field(default_factory=BreakdownDraft)
    report: ReportDraft = Field(default_factory=ReportDraft)
    rush: OrderDraft = Field(default_factory=OrderDraft)
    enquiry: OrderDraft = Field(default_factory=OrderDraft)
