"""A job list as it was understood."""

from dataclasses import dataclass, field

from msched.model.problem import Data
from msched.model.shifts import Unit


@dataclass(frozen=True)
class Source:
    """What an uploaded list held beside the scenario's own fields, for writing it out again."""

    headings: dict[str, str] = field(default_factory=dict)
    """The file's own header for the name, time, due date and weights."""
    extras: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    """Each ignored column's header, and its cells by job name."""


@dataclass(frozen=True)
class Reading:
    jobs: list[Data]
    machines: list[str]
    notes: list[str]
    unit: Unit | None
    columns: dict[str, str]
    """The title of each column of the file, by the key that options use for it."""
    used: dict[str, str]
    """The key of the column read for each purpose."""
    source: Source

    def to_dict(self) -> Data:
        return {"jobs": self.jobs, "machines": self.machines, "notes": self.notes, "unit": self.unit}
