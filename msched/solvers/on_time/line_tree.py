"""The plans of machines that stop by a rule, as a tree: one machine after the other, job by job."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from msched.solvers.on_time.enumeration import Part
from msched.solvers.on_time.lines import Lines, Queues, StopRule, advance
from msched.solvers.on_time.standing import Score
from msched.solvers.ticks import NEVER


class LineTree:
    """A part's state is its machine, the room before the next stop, and the jobs since the last."""

    def __init__(self, lines: Lines, rules: Sequence[StopRule]) -> None:
        self._lines, self._rules = lines, rules
        self._times: list[list[int]] = lines.times.tolist()
        self._dues: list[float] = lines.dues.tolist()
        # By machine and job: the job's earliest end on any later machine, and its least time from there on.
        times = np.where(lines.times < 0, math.inf, lines.times)
        waits = [[rule.min_run + rule.stop_length] for rule in rules]
        alone = times + np.where(times > [[rule.capacity] for rule in rules], waits, 0)
        later = np.vstack([alone[1:], np.full(len(self._dues), math.inf)])
        self._elsewhere: list[list[float]] = np.minimum.accumulate(later[::-1])[::-1].tolist()
        self._fastest: list[list[float]] = np.minimum.accumulate(times[::-1])[::-1].tolist()

    def root(self) -> Part:
        by_due = sorted(range(len(self._dues)), key=self._dues.__getitem__)
        return Part(tuple(by_due), (0, self._rules[0].capacity, 0), 0, Score(0, 0), ((-1, False),))

    def branches(self, part: Part) -> Iterator[Part]:
        (machine, room, used), now = part.state, int(part.clock)
        rule = self._rules[machine]
        stop_choices = (False, True) if self._lines.may_stop_early and len(part.choices) > 1 else (False,)
        for place, job in enumerate(part.left):
            if (time := self._times[machine][job]) < 0:
                continue
            left = part.left[:place] + part.left[place + 1 :]
            for stop_first in stop_choices:
                end, limit, count = advance(rule, now, now + room, used, time, stop_first)
                lateness = part.score.lateness + max(end - self._dues[job], 0)
                score = Score(lateness, 0 if self._lines.counts_finish else part.score.cost + end)
                state = (machine, NEVER if limit >= NEVER else limit - end, count)
                yield Part(left, state, end, score, (*part.choices, (job, stop_first)))
        if all(self._elsewhere[machine][job] < math.inf for job in part.left):
            state = (machine + 1, self._rules[machine + 1].capacity, 0)
            yield Part(part.left, state, 0, part.score, (*part.choices, (-2 - machine, False)))

    def bound(self, part: Part) -> Score:
        """From each job alone, and from the shortest jobs first with the earliest due dates."""
        (machine, room, used), now = part.state, int(part.clock)
        rule, times, elsewhere = self._rules[machine], self._times[machine], self._elsewhere[machine]
        alone = [
            min(advance(rule, now, now + room, used, times[job], False)[0], elsewhere[job])
            if times[job] >= 0
            else elsewhere[job]
            for job in part.left
        ]
        dues = [due for job in part.left if (due := self._dues[job]) < math.inf]  # The dated jobs lead.
        by_rank = self._ends_by_rank(part, part.left[: len(dues)])
        lateness = max(_lateness(alone, dues), _lateness(by_rank, dues))
        if len(dues) < len(part.left):
            by_rank = self._ends_by_rank(part, part.left)
        ends = list(map(max, sorted(alone), by_rank))
        cost = ends[-1] if self._lines.counts_finish else part.score.cost + sum(ends)
        return Score(part.score.lateness + lateness, cost)

    def _ends_by_rank(self, part: Part, jobs: Sequence[int]) -> list[float]:
        """No k of these jobs end before the k-th entry, even if they could pause for a stop."""
        machine, room, used = part.state
        loads = accumulate(sorted(self._fastest[machine][job] for job in jobs))
        if (machines := len(self._rules) - machine) > 1:
            return [max(load / machines, min(load / (machines - 1), part.clock)) for load in loads]
        rule, ends = self._rules[machine], []
        for count, load in enumerate(loads, used + 1):
            stops = 0 if load <= room else -(int(room - load) // rule.capacity) if rule.repeats else 1
            end = part.clock + load + stops * rule.stop_length
            if rule.max_jobs and (changes := (count - 1) // rule.max_jobs):
                first_stop = part.clock + room - rule.capacity + rule.min_run
                end = max(end, first_stop + changes * (rule.min_run + rule.stop_length) - rule.min_run)
            ends.append(end)
        return ends

    def queues(self, part: Part) -> Queues:
        unused = [(-1 - machine, False) for machine in range(part.state[0] + 1, len(self._rules))]
        entries, stop_first = np.array([*part.choices, *unused], np.int64).T
        return Queues(entries.copy(), stop_first.copy())


def _lateness(ends: Sequence[float], dues: Sequence[float]) -> float:
    return sum(end - due for end, due in zip(ends, dues, strict=False) if end > due)
