"""A plan as a scenario file holds it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from msched.model.fields import Amount, Count, Name, Record, Text
from msched.model.schedule import Block, BlockKind, StepBlock

Total = Annotated[float, Field(strict=True, ge=0, le=1e100)]
"""Times and weights are added and multiplied, so a plan's numbers may pass the limit on those entered."""


class SavedBlock(Record):
    kind: BlockKind
    job: Name | None
    machine: Name
    start: Total
    end: Total
    step: Count | None = Field(None, exclude_if=lambda step: step is None)
    start_at: Text | None = None
    end_at: Text | None = None

    @model_validator(mode="after")
    def _a_step_has_its_job(self) -> Self:
        if self.job is None and self.step is not None:
            raise ValueError("has a step but no job; remove the step")
        return self

    def to_block(self) -> Block:
        if self.job is None or self.step is None:
            return Block(self.kind, self.job, self.machine, self.start, self.end)
        return StepBlock(self.kind, self.job, self.machine, self.start, self.end, self.step)


class SavedPlan(Record):
    problem: Text | None = None
    method: Name
    status: Literal["optimal", "feasible"] = "feasible"
    objective: Total | None = None
    lower_bound: Total | None = None
    seconds: Amount = 0.0
    blocks: tuple[SavedBlock, ...]
