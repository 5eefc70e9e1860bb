"""What `solve` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from msched.model.problem import Problem
from msched.model.schedule import Block
from msched.model.text import plain

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class Result:
    """A schedule that has passed its problem's feasibility check. Less is better for every objective.

    Attributes:
        method: The method that made it.
        status: "optimal" with a proof, and otherwise "feasible".
        objective: Computed from the blocks, to 14 significant digits.
        lower_bound: No plan is below it. None if the method has no bound.
        seconds: The run's time, without compiling.
        timed_out: Whether the time limit or a cancellation ended the run.
        blocks: In time order, each with `kind`, `job`, `machine`, `start` and `end`.
        scenario: The problem that was solved.
        details: What a method adds for the dashboard's charts. It may change in any release.
    """

    method: str
    status: Literal["optimal", "feasible"]
    objective: float
    lower_bound: float | None
    seconds: float
    timed_out: bool = False
    blocks: tuple[Block, ...] = field(repr=False)
    scenario: Problem = field(repr=False)
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)

    @property
    def problem(self) -> str:
        """The name of the problem, such as "flow-shop"."""
        return self.scenario.problem

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better plan could save at most."""
        if self.lower_bound is None:
            return None
        return 1 - self.lower_bound / self.objective if self.objective else 0.0

    def to_dict(self) -> dict[str, Any]:
        """The result as `msched solve --json` prints it."""
        return {"problem": self.problem, **result_figures(self), "blocks": self._block_rows()}

    def to_frame(self) -> "pd.DataFrame":
        """A row for each block. With a calendar, `start_at` and `end_at` are dates."""
        import pandas as pd

        rows = self._block_rows()
        frame = pd.DataFrame(rows) if rows else pd.DataFrame(columns=list(Block._fields))
        for column in {"start_at", "end_at"} & set(frame):
            frame[column] = pd.to_datetime(frame[column])
        return frame

    def _block_rows(self) -> list[dict[str, Any]]:
        rows = [{**b._asdict(), "start": plain(b.start), "end": plain(b.end)} for b in self.blocks]
        if clock := self.scenario.clock():
            for row, block in zip(rows, self.blocks, strict=True):
                row["start_at"], row["end_at"] = (at.isoformat() for at in clock.span(block.start, block.end))
        return rows


def result_figures(result: Result) -> dict[str, Any]:
    return {
        "method": result.method,
        "status": result.status,
        "objective": plain(result.objective),
        "lower_bound": None if result.lower_bound is None else plain(result.lower_bound),
        "seconds": round(result.seconds, 6),
    }
