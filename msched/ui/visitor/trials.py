"""The trials of 'What matters most', as a page holds them."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from msched.model.result import Result
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.sensitivity import Sensitivity
from msched.ui.server.lanes import Work


class Trials(NamedTuple):
    key: Hashable
    shifts: ExtraShifts
    steps: Sensitivity

    def run(self, others: Sequence[Result], work: Work) -> Iterator[object]:
        """The steps come first, since the shifts then start from any better plan that those find."""
        yield from self.steps.run(work, work.workers, others)
        if not work.is_set():
            yield from self.shifts.run(work, work.workers, [*others, self.steps.current])

    @property
    def is_settled(self) -> bool:
        return self.steps.is_settled and self.shifts.is_settled

    def untried(self, others: Sequence[Result]) -> list[Result]:
        settlings = (self.steps.settling, self.shifts.settling)
        return [plan for settling in settlings if settling for plan in settling.untried(others)]

    @property
    def plans(self) -> list[Result]:
        settlings = (self.steps.settling, self.shifts.settling)
        return [plan for settling in settlings if settling for plan in settling.plans.values()]

    def progress(self) -> tuple[int, int]:
        """Checking the differences counts as one more."""
        solved = len(self.shifts.effects) + len(self.steps.effects)
        return solved + self.is_settled, self.shifts.size + self.steps.size + 1
