"""The steps that a new plan moves: to another machine, or out of their turn on the same one.

A step that only starts earlier or later has not moved, since its machine's list still reads the same.
"""

from typing import NamedTuple

from msched.model.ordering import longest_in_order
from msched.model.schedule import Schedule
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.activities import Activity, StepKey, activities_of


class Move(NamedTuple):
    job: str
    step: int
    machine: str
    start: float
    old_machine: str
    old_start: float


def queues_of(shop: Shop, blocks: Schedule) -> dict[str, dict[StepKey, Activity]]:
    """The steps that have yet to begin, by machine and in turn. The blocks may be of an earlier scenario."""
    queues: dict[str, dict[StepKey, Activity]] = {name: {} for name in shop.machine_names}
    for activity in activities_of(shop, blocks):
        if activity.step:
            queues[activity.machine][activity.step] = activity
    return queues


def moved_steps(shop: Shop, old: Schedule, new: Schedule) -> list[Move]:
    """The fewest that explain the new queues, by machine and in turn."""
    old_queues = queues_of(shop, old)
    before = {key: activity for queue in old_queues.values() for key, activity in queue.items()}
    moves = []
    for machine, queue in queues_of(shop, new).items():
        staying = longest_in_order(
            [key for key in queue if key in old_queues[machine]], list(old_queues[machine])
        )
        moves += [
            Move(*key, machine, activity.start, before[key].machine, before[key].start)
            for key, activity in queue.items()
            if key in before and key not in staying
        ]
    return moves
