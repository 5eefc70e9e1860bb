"""One visitor's page: its workspace, and beside that only how it is looked at and what has been worked out."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Concatenate, NamedTuple, ParamSpec

from msched.catalog.family import Family
from msched.catalog.parameters import Parameter
from msched.model.errors import InputError
from msched.model.result import Result
from msched.ui.elements.widgets import Choice
from msched.ui.server.private_errors import without_users_text
from msched.ui.visitor.known_plans import KnownPlans
from msched.ui.visitor.tab_states import (
    BaselinesState,
    GanttState,
    InputsState,
    OwnOrderState,
    ReplanState,
    ScheduleState,
    WhatIfState,
)
from msched.ui.workspace.applying import with_found
from msched.ui.workspace.history import History
from msched.ui.workspace.inputs import Inputs
from msched.ui.workspace.workspace import Workspace

RISK_SPREAD = Parameter("risk_spread", "How much times vary, in percent", "count", 20, allowed=(0, 100))
Arguments = ParamSpec("Arguments")


class Lead(NamedTuple):
    """The page on which the visitor last changed something, and how many such changes there have been."""

    page: str | None = None
    turn: int = 0


@dataclass
class FollowingState:
    list_lead: Lead = field(default_factory=Lead)
    calendar_lead: Lead = field(default_factory=Lead)
    """The changes that this page has caught up with."""
    list_version: Hashable = None
    timing: tuple[object, ...] = ()
    """The list, and the unit and calendar, at the page's last run."""
    offer: str | None = None
    """The page with a newer list, where this one has its own."""
    refusal: str | None = None


@dataclass
class PageState:
    history: History

    tab: str = "plan"
    shown: list[str] | None = None
    """The methods whose plans are drawn."""
    shared_lineage: str | None = None
    """The list that the visitor has put into the link."""
    risk_spread: Choice[int] = field(default_factory=lambda: Choice(RISK_SPREAD.value))
    """In percent."""
    sidebar: InputsState = field(default_factory=InputsState)
    what_if: WhatIfState = field(default_factory=WhatIfState)
    baselines: BaselinesState = field(default_factory=BaselinesState)
    own_order: OwnOrderState = field(default_factory=OwnOrderState)
    gantt: GanttState = field(default_factory=GanttState)
    schedule: ScheduleState = field(default_factory=ScheduleState)
    replan: ReplanState = field(default_factory=ReplanState)

    following: FollowingState = field(default_factory=FollowingState)
    known: KnownPlans = field(default_factory=KnownPlans)
    # A run of the page that a newer one has replaced goes on for a while.
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def of(cls, workspace: Workspace) -> "PageState":
        return cls(History(workspace))

    @property
    def workspace(self) -> Workspace:
        return self.history.current

    @property
    def inputs(self) -> Inputs:
        return self.workspace.inputs

    @property
    def family(self) -> Family:
        return self.workspace.family

    @property
    def shares_jobs(self) -> bool:
        return self.shared_lineage == self.inputs.lineage

    def do(
        self,
        command: Callable[Concatenate[Workspace, Arguments], Workspace],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> None:
        """A command that is refused leaves its reason as the notice."""
        with self._lock, without_users_text():
            try:
                self.history = self.history.after(
                    lambda workspace: command(workspace, *arguments, **keywords)
                )
            except InputError as fault:
                self.history = replace(self.history, current=replace(self.workspace, notice=str(fault)))

    def action(self, command: Callable[..., Workspace], *arguments: Any) -> Callable[..., None]:
        """For a widget, which may add its value as the last argument."""
        return partial(self.do, command, *arguments)

    def step(self, move: Callable[[History], History]) -> None:
        with self._lock:
            self.history = move(self.history)

    def took(self, asked: Workspace, found: Result, is_final: bool) -> Workspace:
        """Gives `asked` with what its search has found, whether or not a command has come since."""
        with self._lock:
            is_current = self.workspace is asked
            self.history = self.history.with_found(asked, found, is_final)
            return self.workspace if is_current else with_found(asked, asked, found, is_final)

    @property
    def plans_at_hand(self) -> list[Result]:
        """The followed one, and those of the baselines, the trials and the sweep."""
        workspace, compared = self.workspace, self.baselines.comparison
        trials, held = self.what_if.trials, self.what_if.sweep
        followed = workspace.held or (workspace.plan if workspace.search != "first" else None)
        return [
            *([followed.result] if followed else ()),
            *workspace.baselines.values(),
            *(compared.settling.plans.values() if compared else ()),
            *(trials.plans if trials else ()),
            *(held.sweep.plans if held else ()),
        ]
