"""What had to be assumed about the past, beyond the plan and the reports."""

from collections import defaultdict
from enum import Enum

from msched.model.text import listing, quoted
from msched.problems.shop.jobs import ShopJob

_MOST_NAMED = 8


class Assumption(Enum):
    HELD_UP = "Taken not to have begun, since the work before was held up: {}."
    DONE_EARLY = "Taken to be done by now, earlier than planned, since later work has begun: {}."
    WHOLE_RUN = (
        "Running, with no word on how far along, so taken to need the whole run time from now: {}. Give an "
        "expected end to correct that."
    )
    UNFINISHED = (
        "Expected to be done by now, but reported as unfinished, and so planned again in full: {}. The steps before "
        "them are taken as done. Report how far each order is to correct that."
    )
    WAITING = "Reported as running on a machine that is busy with another step, so taken to be waiting: {}."


class Assumptions:
    def __init__(self) -> None:
        self._steps: dict[Assumption, list[str]] = defaultdict(list)

    def add(self, assumption: Assumption, job: ShopJob, number: int) -> None:
        self._steps[assumption].append(step_name(job, number))

    def sentences(self) -> list[str]:
        return [kind.value.format(listing(steps, most=_MOST_NAMED)) for kind, steps in self._steps.items()]


def step_name(job: ShopJob, number: int) -> str:
    return f"step {number} of {quoted(job.name)}" if len(job.steps) > 1 else quoted(job.name)
