"""A plan as a scenario file holds it."""

from typing import Literal

from msched.model.fields import Amount, Name, Record
from msched.model.schedule import Block


class SavedBlock(Record):
    kind: Literal["job", "maintenance"]
    job: Name | None
    machine: Name
    start: Amount
    end: Amount
    start_at: str | None = None
    end_at: str | None = None

    def to_block(self) -> Block:
        return Block(self.kind, self.job, self.machine, self.start, self.end)


class SavedPlan(Record):
    problem: str | None = None
    method: Name
    status: Literal["optimal", "feasible"] = "feasible"
    objective: Amount | None = None
    lower_bound: Amount | None = None
    seconds: Amount = 0.0
    blocks: tuple[SavedBlock, ...]
