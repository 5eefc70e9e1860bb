"""The columns that a problem's job list has."""

from dataclasses import dataclass
from typing import Literal

Column = Literal["time", "machine_options", "route", "steps", "due", "weight", "early_weight", "late_weight"]
"""Any list may also have a name. It gives its times in one of four ways:

- `time`: one column.
- `machine_options`: a column for each machine, of which a job needs one. Empty where it cannot run.
- `route`: a column for each machine, which a job visits in turn. Empty where it skips one.
- `steps`: a row for each step, with its machine and time, and perhaps a set-up, a wait, a family and a release.
"""
WEIGHTS: tuple[Column, ...] = ("weight", "early_weight", "late_weight")


@dataclass(frozen=True)
class ListColumns:
    required: tuple[Column, ...]
    optional: tuple[Column, ...] = ()

    def uses(self, column: Column) -> bool:
        return column in self.required or column in self.optional

    @property
    def per_machine(self) -> bool:
        return self.uses("machine_options") or self.uses("route") or self.uses("steps")
