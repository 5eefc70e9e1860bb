"""A machine's working time: its own hours without its downtime. On that axis no step pauses, but for stops."""

from collections.abc import Callable

import numpy as np

from msched.problems.shop.floor import Floor, Machine
from msched.problems.shop.placing import own_time, shop_end
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.ticks import NEVER, Ints, IntTable

_MOST_STOPS = 200


class WorkingHours:
    """Counted from `origin`, or from when the machine is first free."""

    def __init__(self, shop: ShopInTicks, machine: int, origin: int) -> None:
        self._floor, self.rule, self.first = (
            shop.floor,
            shop.floor.machines[machine],
            shop.first_states[machine],
        )
        self._zero = max(self.first.free, own_time(shop.floor, self.rule, origin))
        ahead = (span for span in shop.downtime_of(machine) if span[1] > self._zero)
        spans = np.array([(self._zero, self._zero), *ahead], np.int64).clip(self._zero)
        self._starts, self._ends = spans.T
        self._lost = np.cumsum(self._ends - self._starts)
        self.cuts: Ints = self._ends - self._zero - self._lost
        """Where each downtime was taken out. The first entry is 0, and stands for none."""
        self.stops = self._forced_stops()
        """A row for each `once` or `clock` stop: its earliest start, its latest, and its least length."""

    def before(self, times: Ints) -> Ints:
        """The working time before each of these times of the shop."""
        return self._before_own(self._converted(own_time, times))

    def end_of(self, work: Ints) -> Ints:
        """The shop's time at which the machine has this much working time behind it."""
        lost = self._lost[np.maximum(np.searchsorted(self.cuts, work) - 1, 0)]
        return self._converted(shop_end, np.minimum(self._zero + work + lost, NEVER))

    def work_of(self, count: int) -> float:
        """Of `before` or `end_of` for so many times."""
        return 1e4 + count * (20.0 if self.rule.first_span == self.rule.end_span else 1000.0)

    @property
    def idle_at_first(self) -> bool:
        """Whether it has time for a stop before its working time is counted."""
        return self._zero > self.first.free

    def _converted(self, convert: Callable[[Floor, Machine, int], int], times: Ints) -> Ints:
        if self.rule.first_span == self.rule.end_span:
            return times
        converted = (convert(self._floor, self.rule, max(time, 0)) for time in times.tolist())
        return np.array([min(time, NEVER) for time in converted], np.int64)

    def _before_own(self, times: Ints) -> Ints:
        times = np.maximum(times, self._zero)
        last = np.searchsorted(self._starts, times, "right") - 1
        worked: Ints = np.maximum(times, self._ends[last]) - self._zero - self._lost[last]
        return worked

    def _forced_stops(self) -> IntTable:
        """Clock stops are taken to go on after the last work, where they are in nobody's way."""
        rule, first = self.rule, self.first
        if first.closes >= NEVER or not rule.duration:
            return np.zeros((0, 3), np.int64)
        count = 1 if rule.must_stop else min(1 + NEVER // (rule.most_gap + rule.duration), _MOST_STOPS)
        opens = first.opens + np.arange(count) * (rule.least_gap + rule.duration)
        closes = first.closes + np.arange(count) * (rule.most_gap + rule.duration)
        lengths = np.minimum(self._taken_by_stop(opens), self._taken_by_stop(closes))
        # Inside its window, a stop takes least where it starts or ends together with a downtime.
        for starts in (self._starts[1:], self._ends[1:] - rule.duration):
            taken = self._taken_by_stop(starts)
            lows, highs = np.searchsorted(starts, opens), np.searchsorted(starts, closes)
            for stop in np.flatnonzero(lows < highs):
                lengths[stop] = min(lengths[stop], taken[lows[stop] : highs[stop]].min())
        return np.column_stack([self._before_own(opens), self._before_own(closes), lengths])[lengths > 0]

    def _taken_by_stop(self, starts: Ints) -> Ints:
        return self._before_own(starts + self.rule.duration) - self._before_own(starts)
