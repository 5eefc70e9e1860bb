"""One worker's graph and walk, as Python steers them between two rounds."""

from typing import Any, cast

import numpy as np

from msched.problems.shop.tabu.graph import blank_graph, load
from msched.problems.shop.tabu.neighbours import Move
from msched.problems.shop.tabu.plain_shop import PlainShop, Plan
from msched.problems.shop.tabu.walking import TABU_ENTRIES, Progress, Walk, advance
from msched.solvers.kernels import Random
from msched.solvers.records import blank_array
from msched.solvers.ticks import NEVER, Ints

_LONGER_THAN_ANY_TABU = 1000


class Walker:
    def __init__(self, shop: PlainShop, random: Random) -> None:
        self.graph, self._random = blank_graph(shop), random
        self._walk = Walk(
            blank_array(Progress, 1),
            blank_array(Move, 4 * shop.size + len(shop.lengths)),
            blank_array(int, TABU_ENTRIES),
            *np.zeros((4, shop.size), np.int64),
        )
        self._progress: Progress = cast(Any, self._walk.progress).view(np.recarray)[0]
        self.set_style(tenure=5, thrift=1)

    def start_at(self, order: Ints, options: Ints) -> Plan:
        """Begins a new walk, and returns this plan with its makespan."""
        graph, progress = self.graph, self._progress
        graph.order[:], graph.options[:] = order, options
        progress.iteration += _LONGER_THAN_ANY_TABU
        progress.best, progress.guided_moves = NEVER, 0
        return Plan(load(graph), order, options)

    def head_for(self, order: Ints, options: Ints, moves: int) -> None:
        """The walk's first moves lead towards this guide, whose order need not be feasible."""
        self._walk.guide_positions[order] = np.arange(len(order))
        self._walk.guide_options[:] = options
        self._progress.guided_moves = moves

    def set_style(self, tenure: int, thrift: int) -> None:
        self._progress.tenure, self._progress.thrift = tenure, thrift

    def advance(self, work: int) -> int:
        return advance(self.graph, self._walk, work, self._random)

    @property
    def makespan(self) -> int:
        """The least of this walk; NEVER while it follows its guide."""
        return int(self._progress.best)

    @property
    def stalled_for(self) -> int:
        """The iterations since it found its best plan."""
        progress = self._progress
        return 0 if progress.best == NEVER else int(progress.iteration - progress.improved_at)

    def best(self) -> Plan:
        return Plan(self.makespan, self._walk.best_order.copy(), self._walk.best_options.copy())
