"""The prices on one set of buckets, and the steps that improve them."""

import math
from collections.abc import Iterator

import numpy as np

from msched.problems.shop.bounds.batches import blank_batches
from msched.problems.shop.bounds.buckets import Buckets
from msched.problems.shop.bounds.dual import Climb, Scratch, climb
from msched.problems.shop.bounds.prices import Prices
from msched.problems.shop.bounds.routes import blank_routes
from msched.problems.shop.bounds.workload import NO_KIND, Tightened, Workload
from msched.solvers.ticks import Floats
from msched.solvers.turns import SLICE

ROUNDS_AT_ONE_STEP = 20


class Market:
    def __init__(self, load: Workload, buckets: Buckets) -> None:
        self._load, self.buckets = load, buckets
        options, kinds, machines = np.asarray(buckets.options), len(buckets.kinds), len(load.hours)
        longest = np.asarray(buckets.stops)["length"].max(initial=options["leading"].max())
        columns, periods = buckets.last + int(longest) + 2, (buckets.last >> buckets.period_bits) + 1
        self._shapes = [
            (machines + kinds, columns),
            (len(options) if kinds else 0, periods),
            (kinds, periods),
        ]
        self._state = Climb(*np.zeros((5, sum(map(math.prod, self._shapes)))))
        self._prices, self._bought, _, self.average, self._scales = map(self._tables, self._state)
        self._scratch = Scratch(
            np.zeros(self._shapes[0]), blank_routes(buckets, columns), blank_batches(buckets, periods)
        )
        self._round_work = (
            3.5 * float((buckets.last + 1 - options["head"]).sum())
            + 1.5 * len(buckets.jobs) * buckets.last
            + 13.0 * self._prices.time.size
            + 11.0 * self._prices.seats.size
            + 1.5 * kinds * periods**2
            + 80.0 * len(options)
        )

    def start_from(self, coarser: "Market") -> Iterator[Tightened]:
        own, other = self.buckets, coarser.buckets
        buckets = np.arange(own.last) * own.width // other.width
        periods = buckets[:: 1 << own.period_bits] >> other.period_bits
        tables = zip(self._prices, self.average, coarser.average, (buckets, periods, periods), strict=True)
        for prices, average, known, columns in tables:
            share = own.width / other.width if columns is buckets else 1.0
            prices[:, : len(columns)] = average[:, : len(columns)] = share * known.take(
                columns, 1, mode="clip"
            )
            yield Tightened(0.0, 2e4 + 10.0 * prices.size)

    def climb(self, step: float) -> Iterator[Tightened]:
        """Takes `ROUNDS_AT_ONE_STEP` steps of this size."""
        self._set_scales()
        yield Tightened(0.0, 5e4 + 2.0 * len(self._state.scales))
        at_once = math.ceil(SLICE / self._round_work)
        for done in range(0, ROUNDS_AT_ONE_STEP, at_once):
            yield self._rounds(self._prices, step, min(at_once, ROUNDS_AT_ONE_STEP - done))
        yield self._rounds(self.average, 0.0, 1)  # The steps zigzag, so their average is the better bound.

    def _rounds(self, prices: Prices, step: float, rounds: int) -> Tightened:
        bound = climb(self.buckets, prices, self._bought, self._scratch, self._state, step, rounds)
        return Tightened(bound, 2e4 + rounds * self._round_work)

    def _tables(self, values: Floats) -> Prices:
        parts = np.split(values, np.cumsum([math.prod(shape) for shape in self._shapes[:-1]]))
        return Prices._make(part.reshape(shape) for part, shape in zip(parts, self._shapes, strict=True))

    def _set_scales(self) -> None:
        """Steps go by how dear each machine has become, and at first by what a bucket's delay costs a job."""
        load, buckets, scales = self._load, self.buckets, self._scales
        machines, delay = len(load.hours), load.weights.mean() * buckets.width
        if buckets.counts_jobs:
            delay *= 0.05 / load.leading.mean()
        levels = self.average.time[:machines, : buckets.last].mean(axis=1)
        levels = 0.8 * levels + 0.2 * levels.mean() + 0.25 * delay
        by_kind = np.repeat(levels, np.diff(load.first_kinds))[:, None]
        scales.time[:machines, : buckets.last] = levels[:, None]
        if len(by_kind):
            setup = (load.leading - load.following)[load.kinds != NO_KIND].mean() / buckets.width
            scales.time[machines:, : buckets.last] = 0.5 * by_kind
            scales.seats[:, :-1] = 1.2 * setup * by_kind[load.kinds]
            scales.leads[:, :-1] = 0.8 * setup * by_kind
