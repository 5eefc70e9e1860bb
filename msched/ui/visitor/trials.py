"""The trials of 'What matters most', as a page holds them."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from msched.solvers.run import CancelSignal
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.sensitivity import Sensitivity


class Trials(NamedTuple):
    key: Hashable
    shifts: ExtraShifts
    steps: Sensitivity

    def run(self, cancel: CancelSignal) -> Iterator[object]:
        yield from self.shifts.run(cancel)
        yield from self.steps.run(cancel)

    def progress(self) -> tuple[int, int]:
        return len(self.shifts.effects) + len(self.steps.effects), self.shifts.size + self.steps.size
