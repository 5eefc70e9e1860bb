"""Carrying on: every machine keeps its queue, and new orders join at the back."""

import math
from typing import NamedTuple

from msched.model.schedule import Block, Schedule
from msched.problems.shop.arranging import arrangement_of
from msched.problems.shop.blocks import blocks_of
from msched.problems.shop.floor import STOP_IF_FREE
from msched.problems.shop.heuristics import by_due_date, ends_first
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.activities import StepKey, activities_of
from msched.problems.shop.replanning.news import News
from msched.problems.shop.timetable import Builder, best_feasible
from msched.problems.shop.true_timing import shop_for_rules


class Turn(NamedTuple):
    """Sorts the steps: those to run next, those that are kept, and then the rest."""

    next_place: float
    is_loose: bool
    start: float


class OldOrder:
    def __init__(self, problem: Shop, ahead: Schedule, news: News) -> None:
        """`ahead` is the part of the old plan that has not begun."""
        self._shop = shop = shop_for_rules(problem)
        self._keys = [(problem.jobs[index].name, number) for index, number in shop.places]
        self._old = {activity.step: activity for activity in activities_of(problem, ahead)}
        self._arrangement = arrangement_of(shop, ahead)
        self._turns = self._turns_under(news)
        self.has_fallen_back = False
        """Whether a step no longer fits between two stops with the set-up that the old order now gives it."""

    @property
    def held(self) -> set[StepKey]:
        """The steps that a search must leave where they are. They come first on their machines."""
        return {key for key, turn in zip(self._keys, self._turns, strict=True) if turn[:2] < (math.inf, True)}

    def blocks(self) -> list[Block]:
        """Each step as early as its turn allows. Stops stay before the same steps, unless moving them is better."""
        shop = self._shop
        builders = [self._built(keeps_stops) for keeps_stops in (True, False)]
        if (table := best_feasible(shop, builders)) is None:
            self.has_fallen_back = True
            table = (builders[0] if self.held else by_due_date(shop)).timetable()
        return blocks_of(shop, table)

    def _turns_under(self, news: News) -> list[Turn]:
        problem, added = self._shop.problem, {job.name for job in news.added}
        wished = {(pin.job, pin.step) for pin in news.pins}
        next_steps = [(pin.job, pin.step) for pin in news.pins if pin.is_next]
        turns: list[Turn] = []
        for task, key in zip(self._shop.floor.tasks, self._keys, strict=True):
            before = Turn(0, not news.keep, 0) if task.is_first else turns[-1]
            old = self._old[key].start if key in self._old else math.inf if key[0] in added else 0
            start = max(old, problem.jobs[task.job].steps[key[1] - 1].not_before, before.start)
            # The steps before one that is to run next must run next too.
            places = (n for n, (job, step) in enumerate(next_steps) if job == key[0] and step >= key[1])
            is_loose = before.is_loose or key in wished or start >= news.at + news.keep
            turns.append(Turn(next(places, math.inf), is_loose, start))
        return turns

    def _built(self, keeps_stops: bool) -> Builder:
        floor, builder = self._shop.floor, Builder(self._shop)
        names = [*self._shop.problem.machine_names, None]
        for number in sorted(range(len(floor.tasks)), key=self._turns.__getitem__):
            task, option = floor.tasks[number], self._arrangement.options[number]
            old = self._old.get(self._keys[number])
            if old and names[floor.options[option].machine] == old.machine:
                stays = keeps_stops and self._turns[number].next_place == math.inf
                stop_mode = self._arrangement.stop_modes[number] if stays else STOP_IF_FREE
                builder.commit(builder.trial(number, option, stop_mode))
            else:
                builder.commit(ends_first(builder, number, range(task.first_option, task.end_option)))
        return builder
