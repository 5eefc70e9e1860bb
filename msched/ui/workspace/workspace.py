"""One page's work as one value. Only `apply` makes the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from msched.catalog.family import Family
from msched.model.problem import Problem
from msched.model.result import Result
from msched.ui.server.host_limits import limit
from msched.ui.workspace.corrections import Corrections, Drafts, Present
from msched.ui.workspace.inputs import Inputs, opening_inputs
from msched.ui.workspace.plans import Plan, is_about


def allowed_seconds(seconds: float) -> float:
    return float(min(seconds, limit("MAX_SECONDS")))


@dataclass(frozen=True)
class Limits:
    """What the methods get."""

    seconds: float = field(default_factory=lambda: allowed_seconds(2))
    slow_seconds: float = field(default_factory=lambda: allowed_seconds(10))
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Workspace:
    inputs: Inputs
    limits: Limits = field(default_factory=Limits)
    follows: str | None = None
    """A method, `SAVED` or `OWN`. None leaves the choice to the page."""
    plan: Plan | None = None
    """What every sentence, figure, chart and download is about."""
    search: Literal["first", "further"] | None = "first"
    """The search that a command started. Only it may replace the plan: a further one, only by a better plan."""
    own_order: Result | None = None
    followed_before: str | None = None
    """What the own order was made from."""
    baselines: Mapping[str, Result] = field(default_factory=dict)
    corrections: Corrections = field(default_factory=Corrections)
    drafts: Drafts = field(default_factory=Drafts)
    notice: str | None = field(default=None, compare=False)
    """What the last command could not do."""

    @classmethod
    def opening(cls, family: Family) -> Self:
        return cls(opening_inputs(family))

    @property
    def family(self) -> Family:
        return self.inputs.family

    def with_inputs(self, inputs: Inputs) -> Self:
        return replace(self, inputs=inputs)

    @property
    def held(self) -> Plan | None:
        """The plan that the corrections speak of, unless the list or a setting has changed since."""
        held = self.corrections.held
        return held if held and is_about(held.result, self.inputs.problem) else None

    @property
    def is_corrected(self) -> bool:
        """Whether corrections rest on the held plan, so that no other can take its place."""
        return bool(self.held and self.corrections.count)

    @property
    def holds_own_work(self) -> bool:
        inputs = self.inputs
        entries = inputs.upload, inputs.scenario, inputs.edit, inputs.tunings, self.own_order, self.baselines
        return any(entries) or self.corrections.is_begun

    @property
    def present(self) -> Present | None:
        """Where there is one, the plan allows for the corrections."""
        present = self.corrections.present if self.held else None
        return present if isinstance(present, Present) else None

    @property
    def scenario(self) -> Problem | None:
        """What the plan is for."""
        return self.present.carried.plan.scenario if self.present else self.inputs.problem
