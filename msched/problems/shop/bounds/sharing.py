"""Makespan bounds for machines that share work.

Give each machine a weight. Then the weighted time that the machines have is at least the weighted time that the
tasks take, each where that is least. The best weights solve the dual of the linear program that shares out the load.
"""

from collections.abc import Iterator

import numpy as np

from msched.problems.shop.bounds.workload import NO_KIND, Tightened, Workload
from msched.solvers.ticks import NEVER, Floats, Ints

_LEVELS = 12
_STEPS = np.geomspace(2.0, 0.02, 100).tolist()
_MOST_CLIMBS = 3


def sharing_bounds(load: Workload, known: float) -> Iterator[Tightened]:
    """`known` is a valid bound, from which the machines' time is measured."""
    groups = []
    for machines in load.groups():
        group = _Group(load, machines, known)
        groups.append(group)
        yield from group.measure()
        yield group.weigh(np.ones(len(machines)))
    for group in sorted(groups, key=lambda group: -group.bound)[:_MOST_CLIMBS]:
        yield from group.climb()


class _Group:
    """Its tables are by a least head and a least tail: they count only the tasks that have both."""

    def __init__(self, load: Workload, machines: Ints, known: float) -> None:
        self._load, self._machines, self._known, self.bound = load, machines, known, -np.inf
        options = np.flatnonzero(np.isin(load.machines, machines) & load.needs_machine[load.tasks])
        tasks, self._firsts, self._tasks = np.unique(
            load.tasks[options], return_index=True, return_inverse=True
        )
        self._places, self._lengths = (
            np.searchsorted(machines, load.machines[options]),
            load.following[options],
        )
        self._heads, self._rows = _levels(load.heads[tasks])
        self._tails, self._columns = _levels(load.tails[tasks])
        self._slope = np.zeros(len(machines))

    def measure(self) -> Iterator[Tightened]:
        """How much each machine can do in a plan that ends at the best bound so far."""
        load, self._end = self._load, int(min(max(self.bound, self._known), NEVER))
        self._room = np.zeros((len(self._heads), len(self._tails), len(self._machines)))
        for place, machine in enumerate(self._machines.tolist()):
            hours, own = load.hours[machine], load.options_on[machine]
            starts = np.maximum(hours.before(self._heads), load.starts[own].min())[:, None]
            ends = hours.before(self._end - np.maximum(self._tails, load.tails[load.tasks[own]].min()))
            earliest, latest, length = hours.stops.T[..., None, None]
            stopped = np.minimum(np.minimum(earliest + length - starts, ends - latest), length)
            self._room[..., place] = np.maximum(ends - starts - np.maximum(stopped, 0).sum(axis=0), 0)
            self._room[0, 0, place] -= self._forced_setups(machine)
            yield Tightened(0.0, 8e4 + 2 * hours.work_of(_LEVELS) + 5.0 * stopped.size)

    def _forced_setups(self, machine: int) -> int:
        load = self._load
        kinds = np.unique(load.kinds[load.forced_on(machine)])
        return int(load.least_extras[kinds[(kinds != NO_KIND) & (kinds != load.ready_kinds[machine])]].sum())

    def weigh(self, weights: Floats, follows_best: bool = False) -> Tightened:
        """Each tick more of makespan gives each machine at most one tick more.

        Notes the slope for all tasks, or for those that give the best bound.
        """
        weights = weights / weights.sum()
        costs = weights[self._places] * self._lengths
        least, (rows, columns, _) = np.minimum.reduceat(costs, self._firsts), self._room.shape
        needs = np.bincount(self._rows * columns + self._columns, least, rows * columns).reshape(
            rows, columns
        )
        needs = needs[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
        excess = needs * (1 - 1e-11) - self._room @ weights
        most = float(excess.max())
        row, column = divmod(int(excess.argmax()), columns) if follows_best else (0, 0)
        is_best = costs <= least[self._tasks] * (1 + 1e-9)
        shares = ((self._rows >= row) & (self._columns >= column)) / np.add.reduceat(is_best, self._firsts)
        loads = np.bincount(self._places, is_best * shares[self._tasks] * self._lengths, len(weights))
        self._slope = (loads - self._room[row, column] - excess[row, column]) / (1 + loads.max())
        bound = self._end * (1 - 1e-12) + most
        self.bound = max(self.bound, bound)
        return Tightened(bound if most > 0 else 0.0, 6e4 + 25.0 * len(costs))

    def climb(self) -> Iterator[Tightened]:
        weights = np.ones(len(self._machines))
        for follows_best in (False, True):
            yield from self.measure()
            for step in _STEPS:
                yield self.weigh(weights, follows_best)
                weights = weights * np.exp(step * np.clip(self._slope, -1, 1))
            # Where machines are alike, the best weights are 1 for the busiest and 0 for the rest.
            for least in np.unique(weights):
                yield self.weigh(1.0 * (weights >= least))


def _levels(times: Ints) -> tuple[Ints, Ints]:
    """A few of the times, and for each time the highest of those that it reaches."""
    levels = np.unique(np.sort(times)[(np.linspace(0, 0.97, _LEVELS) ** 2 * len(times)).astype(int)])
    return levels, np.searchsorted(levels, times, "right") - 1
