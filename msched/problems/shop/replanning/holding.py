"""Holding the first steps of each machine in place, while the rest of a plan is searched."""

from collections.abc import Collection

from msched.model.schedule import Block, Schedule
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.activities import StepKey, activities_of
from msched.problems.shop.replanning.advancing import advanced, with_fixed_blocks
from msched.problems.shop.replanning.news import News
from msched.problems.shop.replanning.replay import Replay


class Holding:
    """To the search, the held steps have begun."""

    def __init__(self, shop: Shop, blocks: Schedule, held: Collection[StepKey]) -> None:
        self._shop, self.rest, self.start = shop, shop, blocks
        """The shop in which the held steps are actual, and the given plan as one of that shop."""
        self._held: list[Block] = []
        activities = activities_of(shop, blocks) if held else []
        if until := {own.machine: own.end for own in activities if own.step in held}:
            news = News(at=shop.now)
            replay = Replay(shop, blocks, news, until)
            self.rest = advanced(shop, replay, news)
            self.start = with_fixed_blocks(self.rest, replay.ahead)
            self._held = _planned(shop, replay.past)

    @property
    def holds_any(self) -> bool:
        return bool(self._held)

    def whole(self, blocks: Schedule) -> list[Block]:
        """From a plan of the rest to one of the whole shop."""
        return with_fixed_blocks(self._shop, [*self._held, *_planned(self.rest, blocks)])


def with_all_before(shop: Shop, blocks: Schedule, held: Collection[StepKey]) -> set[StepKey]:
    """The held steps that have yet to begin, and all that comes before them on their machines and routes."""
    found, machines, jobs = set[StepKey](), set[str](), set[str]()
    for activity in reversed(activities_of(shop, blocks) if held else []):
        if (key := activity.step) and (key in held or activity.machine in machines or key[0] in jobs):
            found.add(key)
            machines.add(activity.machine)
            jobs.add(key[0])
    return found


def _planned(shop: Shop, blocks: Schedule) -> list[Block]:
    return [block for activity in activities_of(shop, blocks) for block in activity.blocks]
