"""What the tabs of a problem page draw from."""

from dataclasses import dataclass

from msched.core.problem import Problem
from msched.core.result import Result
from msched.studies.comparing import Outcome, leader
from msched.studies.setups import Setup
from msched.ui.board import Board
from msched.ui.desk import Desk

WORKING = "Working…"


@dataclass(frozen=True)
class View:
    desk: Desk
    board: Board
    setup: Setup
    problem: Problem
    digest: str
    outcomes: list[Outcome]
    """A method that is still running has the reason WORKING."""
    is_saved_plan: bool = False

    @property
    def results(self) -> list[Result]:
        return [outcome.result for outcome in self.outcomes if outcome.result]

    @property
    def finished(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.reason != WORKING]

    @property
    def leader(self) -> Result:
        return leader(self.results)

    def result(self, method: str) -> Result | None:
        return next((result for result in self.results if result.method == method), None)

    def is_running(self, method: str) -> bool:
        return any(outcome.method == method and outcome.reason == WORKING for outcome in self.outcomes)
