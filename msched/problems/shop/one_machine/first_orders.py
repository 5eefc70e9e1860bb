"""Orders to start from: by sorting, and by apparent tardiness cost with set-ups (Lee, Bhaskaran and Pinedo)."""

from collections.abc import Iterator

import numpy as np

from msched.problems.shop.one_machine.backlog import Backlog
from msched.problems.shop.one_machine.line import Line, at, copy_slot, setup_between, unsigned
from msched.solvers.kernels import inner_kernel
from msched.solvers.ticks import Floats, Ints


def worth_of(backlog: Backlog) -> Floats:
    """For each job, the logarithm of its weight for a tick of its time. For makespan all are worth the same."""
    slots = backlog.slots
    if backlog.is_makespan:
        return np.zeros(len(slots))
    return np.asarray(np.log(np.maximum(slots["weight"], 1e-100) / np.maximum(slots["time"], 1)))


def sorted_orders(backlog: Backlog) -> Iterator[Ints]:
    """By worth and by due date: as they are, and cut into parts in which each family runs once."""
    queued, size = backlog.slots[1:-1], backlog.size
    by_worth = np.argsort(-worth_of(backlog)[1:-1], kind="stable")
    dues = np.where(queued["weight"] > 0, queued["due"], np.inf)
    for jobs in (by_worth, by_worth[np.argsort(dues[by_worth], kind="stable")]):
        yield backlog.with_ends(jobs + 1)
        families, part_size = queued["family"][jobs], size
        while backlog.longest_setup and part_size > 2:
            parts = np.arange(size) // part_size
            # Every other part runs backwards, to begin with the family that the one before ends with.
            yield backlog.with_ends(jobs[np.lexsort((np.where(parts % 2, -families, families), parts))] + 1)
            part_size = -(-part_size // 3)


@inner_kernel
def dispatch(
    line: Line, worth: Floats, slack_price: float, setup_price: float, place: int, work: float
) -> int:
    """Fills the places from `place` on until the tally comes to this work, and returns the next. O(jobs) each.

    The next job is the one whose `worth` is highest, less the prices of its slack and its set-up.
    """
    tally, last = line.tally[0], len(line.slots) - 1
    while place < last and tally.work < work:
        before = at(line, place - 1)
        now, chosen, highest = before.start + before.time, place, -np.inf
        for other in range(place, last):
            slot = at(line, other)
            urgency = worth[unsigned(slot.job)] - slack_price * max(slot.due - slot.time - now, 0.0)
            if urgency > highest:
                urgency -= setup_price * setup_between(line, before, slot)
                if urgency > highest:
                    chosen, highest = other, urgency
        slot, spare = at(line, place), line.spare[0]
        copy_slot(at(line, chosen), spare)
        copy_slot(slot, at(line, chosen))
        copy_slot(spare, slot)
        slot.start = now + setup_between(line, before, slot)
        tally.work += 40 + 1.5 * (last - place)
        place += 1
    return place
