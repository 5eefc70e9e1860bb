"""Lower bounds from each job alone, and from the load on each group of machines."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from msched.problems.shop.floor import FLOW_TIME, LATE_JOBS, MAKESPAN, NO_FAMILY, State
from msched.problems.shop.placing import first_fit, job_cost, own_time, plan_cost, shop_end, shop_start
from msched.problems.shop.timing import ShopInTicks
from msched.solvers.ticks import NEVER, Floats

_MOST_GROUPS = 60
_MOST_PREFIXES = 40


class Relaxation:
    """Each job with the shop to itself, no stops, and the shortest set-ups that it could have."""

    def __init__(self, shop: ShopInTicks) -> None:
        self._shop, self._floor = shop, shop.floor
        floor = shop.floor
        self.starts: list[int] = []
        """For each task, a time before which it cannot start."""
        self.lengths: list[int] = []
        self.job_ends = [job.ready for job in floor.jobs]
        for task in floor.tasks:
            options = range(task.first_option, task.end_option)
            ready = max(self.job_ends[task.job], task.not_before)
            starts, ends = zip(*(self._alone(option, ready) for option in options), strict=True)
            self.starts.append(min(starts))
            self.lengths.append(
                min(shop.least_setups[option] + floor.options[option].time for option in options)
            )
            self.job_ends[task.job] = min(ends) + task.wait
        self.tails = [0] * len(floor.tasks)
        """For each task, the least time from its end to its job's."""
        for number in reversed(range(len(floor.tasks))):
            task = floor.tasks[number]
            later = 0 if task.is_last else self.lengths[number + 1] + self.tails[number + 1]
            self.tails[number] = task.wait + later
        self.bound = plan_cost(shop.objective, floor.jobs, self.job_ends)

    def _alone(self, number: int, ready: int) -> tuple[int, int]:
        floor, option = self._floor, self._floor.options[number]
        if option.time == 0:
            return ready, ready
        machine, first = floor.machines[option.machine], self._shop.first_states[option.machine]
        length = self._shop.least_setups[number] + option.time
        start = max(own_time(floor, machine, ready), first.free)
        start = first_fit(floor, State(downtime=first.downtime), start, 1 if machine.resumable else length)
        return shop_start(floor, machine, start), shop_end(floor, machine, start + length)

    def load_bounds(self) -> Iterator[float]:
        """One for each of the busiest groups. A group of k machines is taken as one that is k times as fast."""
        floor = self._floor
        by_group: dict[frozenset[int], list[int]] = defaultdict(list)
        for number, task in enumerate(floor.tasks):
            group = frozenset(option.machine for option in floor.options[task.first_option : task.end_option])
            if self._shop.nowhere not in group:
                by_group[group].append(number)
        loads = Counter(
            {group: sum(self.lengths[n] for n in own) // len(group) for group, own in by_group.items()}
        )
        groups = [group for group, _ in loads.most_common(_MOST_GROUPS)]
        for group in dict.fromkeys([*groups, frozenset[int]().union(*by_group)]):
            if tasks := sorted(n for other, own in by_group.items() if other <= group for n in own):
                yield (
                    self._finish_bound(group, tasks)
                    if self._shop.objective == MAKESPAN
                    else self._sum_bound(group, tasks)
                )

    def _finish_bound(self, group: frozenset[int], tasks: list[int]) -> float:
        """The tasks that cannot start before some moment must all be done after it."""
        work, tail, bound = 0, NEVER, 0.0
        for number in sorted(tasks, key=self.starts.__getitem__, reverse=True):
            work, tail = work + self.lengths[number], min(tail, self.tails[number])
            bound = max(bound, self.starts[number] + work / len(group) + tail)
        work += self._first_setups(group, tasks)
        return max(bound, min(self.starts[number] for number in tasks) + work / len(group) + tail)

    def _first_setups(self, group: frozenset[int], tasks: list[int]) -> int:
        """A family that no machine starts with needs one full set-up, which the least set-ups leave out."""
        floor, own = self._floor, set(tasks)
        if any(floor.machines[m].first_changeover < floor.machines[m].end_changeover for m in group):
            return 0
        extra = dict.fromkeys([NO_FAMILY, *(self._shop.first_states[machine].family for machine in group)], 0)
        for number, task in enumerate(floor.tasks):
            for option in floor.options[task.first_option : task.end_option]:
                if option.machine in group:
                    # Another task may have done the set-up, and none of its time is counted yet.
                    counted = self.lengths[number] - option.time if number in own else 0
                    extra[task.family] = min(
                        extra.get(task.family, NEVER), max(task.setup - max(counted, 0), 0)
                    )
        return sum(extra[family] for family in {floor.tasks[number].family for number in tasks})

    def _sum_bound(self, group: frozenset[int], tasks: list[int]) -> float:
        """Takes the jobs that are due first together, and the others alone."""
        floor, objective = self._floor, self._shop.objective
        work, tails = Counter[int](), dict[int, int]()
        for number in tasks:
            work[floor.tasks[number].job] += self.lengths[number]
            tails[floor.tasks[number].job] = self.tails[number]
        limits = {
            index: job.release
            if objective == FLOW_TIME
            else job.late_after
            if objective == LATE_JOBS
            else job.due
            for index in work
            if (job := floor.jobs[index]).weight and (job.due < NEVER or objective == FLOW_TIME)
        }
        if not limits:
            return self.bound
        jobs = sorted(limits, key=lambda index: limits[index] - tails[index])
        start = min(self.starts[number] for number in tasks)
        spans = np.array([work[index] / len(group) for index in jobs])
        slacks = np.array([limits[index] - tails[index] - start for index in jobs], np.float64)
        weights = np.array([floor.jobs[index].weight for index in jobs])
        alone = np.array([job_cost(objective, floor.jobs[index], self.job_ends[index]) for index in jobs])
        # Whichever of the first k jobs ends last has at least this lateness.
        excess = np.cumsum(spans) * (1 - 1e-12) - slacks
        if objective == LATE_JOBS:
            return self.bound + float(np.max((excess > 0) * np.minimum.accumulate(weights - alone)))
        gains = np.minimum.accumulate(weights) * excess - np.maximum.accumulate(alone)
        counts = range(len(jobs), 0, -math.ceil(len(jobs) / _MOST_PREFIXES))
        together = (_least_lateness(spans[:n], slacks[:n], weights[:n]) - alone[:n].sum() for n in counts)
        return self.bound + max(0.0, float(gains.max()), *together)


def _least_lateness(spans: Floats, slacks: Floats, weights: Floats) -> float:
    """Σ weight × (end − slack) on one machine, with early jobs counted as negative. Smith's rule gives the least."""
    order = np.argsort(spans / weights)
    return float(weights[order] @ np.cumsum(spans[order])) * (1 - 1e-12) - float(weights @ slacks)
