"""The most that a machine can earn at given prices, by dynamic programming over its batches.

It sells all its time, and during a batch also that kind's surcharge. A batch pays for its leader, and sells each
option of its kind one seat, in the dearest period in which one of its steps can start. Without that limit, a
small share of one endless batch could carry a whole family, and set-ups would cost next to nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from msched.problems.shop.bounds.buckets import Buckets
from msched.problems.shop.bounds.prices import Prices
from msched.problems.shop.bounds.workload import NO_KIND
from msched.solvers.kernels import inlined
from msched.solvers.records import blank_array
from msched.solvers.ticks import FloatTable

_READY = -1
"""The first bucket of the batch that the machine starts set up for, which needs no leader."""


@dataclass(slots=True)
class Batch:
    earned: float
    kind: int
    first: int
    last: int
    """The buckets of its first start, and of the latest that its last can be."""


class BatchScratch(NamedTuple):
    sales: FloatTable
    """By kind of one machine and last period, and by first period: what the seats of a batch sell for."""
    opened: Sequence[Batch]
    """By kind and period: the best way to open a batch in it."""
    going: Sequence[Batch]
    """By kind: the best open batch. Here and above, `earned` is less the kind's price of all time before."""
    done: Sequence[Batch]
    """By bucket: the last batch of the best plan up to there; of no kind if the bucket before is idle."""


def blank_batches(buckets: Buckets, periods: int) -> BatchScratch:
    kinds = int(np.diff(buckets.first_kinds).max())
    return BatchScratch(
        np.zeros((kinds * periods, periods)),
        blank_array(Batch, kinds * periods),
        blank_array(Batch, kinds),
        blank_array(Batch, buckets.last + 1),
    )


@inlined
def _add_up_sales(buckets: Buckets, prices: Prices, kind: int, sales: FloatTable) -> None:
    """First what each last period adds to the batches that end before it."""
    periods = sales.shape[1]
    for last in range(periods):
        for first in range(last + 1):
            sales[last, first] = 0.0
    for place in range(buckets.kinds[kind].first_member, buckets.kinds[kind].end_member):
        seats = prices.seats[buckets.members[place]]
        for last in range(periods):
            more, first = seats[last], last
            while more > 0 and first >= 0:
                sales[last, np.uint64(first)] += more
                first -= 1
                more = min(more, seats[last] - seats[np.uint64(max(first, 0))])
    for last in range(1, periods):
        for first in range(last):
            sales[last, first] += sales[last - 1, first]


@inlined
def _sell(buckets: Buckets, prices: Prices, kind: int, first: int, last: int, bought: Prices) -> None:
    """The seats of one batch, with its first and last period."""
    if first != _READY:
        bought.leads[kind, first] += 1.0
    for place in range(buckets.kinds[kind].first_member, buckets.kinds[kind].end_member):
        seats, dearest = prices.seats[buckets.members[place]], last
        for period in range(max(first, 0), last):
            if seats[period] > seats[dearest]:
                dearest = period
        bought.seats[buckets.members[place], dearest] -= 1.0


@inlined
def _close(batch: Batch, bucket: int, total: float, done: Batch) -> None:
    if batch.earned + total > done.earned:
        done.earned, done.kind, done.first, done.last = batch.earned + total, batch.kind, batch.first, bucket


@inlined
def plan_batches(
    buckets: Buckets, prices: Prices, totals: FloatTable, scratch: BatchScratch, machine: int
) -> None:
    low, last, periods = buckets.first_kinds[machine], buckets.last, scratch.sales.shape[1]
    kinds, lanes = buckets.kinds[low : buckets.first_kinds[machine + 1]], totals[len(buckets.room) + low :]
    sales, done = scratch.sales, scratch.done
    for n in range(len(kinds)):
        _add_up_sales(buckets, prices, low + n, sales[n * periods : (n + 1) * periods])
    for bucket in range(last + 1):
        done[bucket].earned, done[bucket].kind = 0.0, NO_KIND
    for period in range(periods):
        for n in range(len(kinds)):
            batch, sold = scratch.going[n], sales[n * periods + period]
            batch.earned, batch.kind, batch.first = sold[0] if kinds[n].is_ready else -np.inf, low + n, _READY
            for first in range(period):
                opened = scratch.opened[n * periods + first]
                if opened.earned + sold[first] > batch.earned:
                    batch.earned, batch.first = opened.earned + sold[first], opened.first
            scratch.opened[n * periods + period].earned = -np.inf
        for bucket in range(
            period << buckets.period_bits, min((period + 1) << buckets.period_bits, last + 1)
        ):
            now = done[bucket]
            for n in range(len(kinds)):
                end = min(bucket + kinds[n].shortest, last)
                _close(scratch.going[n], bucket, lanes[n, end], done[end])
            for n in range(len(kinds)):
                earned = now.earned - lanes[n, bucket] - prices.leads[low + n, period]
                batch, opened = scratch.going[n], scratch.opened[n * periods + period]
                if earned > opened.earned:
                    opened.earned, opened.first = earned, bucket
                    earned += sales[n * periods + period, period]
                    if earned > batch.earned:
                        batch.earned, batch.first = earned, bucket
                        closes = min(bucket + kinds[n].shortest, last)
                        if closes > bucket:
                            _close(batch, bucket, lanes[n, closes], done[closes])
            if bucket < last and now.earned + prices.time[machine, bucket] >= done[bucket + 1].earned:
                done[bucket + 1].earned = now.earned + prices.time[machine, bucket]
                done[bucket + 1].kind = NO_KIND


@inlined
def sell_batches(
    buckets: Buckets, prices: Prices, scratch: BatchScratch, machine: int, bought: Prices
) -> float:
    """Those that `plan_batches` has just found. Returns all that the machine earns."""
    end, bits, periods = buckets.last, buckets.period_bits, scratch.sales.shape[1]
    earned, low = scratch.done[end].earned, buckets.first_kinds[machine]
    while end >= 0:
        batch = scratch.done[end]
        if batch.kind == NO_KIND:
            end -= 1
            continue
        _sell(buckets, prices, batch.kind, batch.first >> bits, batch.last >> bits, bought)
        for bucket in range(max(batch.first, 0), end):
            bought.time[len(buckets.room) + batch.kind, bucket] -= 1.0
        end = batch.first
    # A batch that fills no whole bucket may come anywhere. One for each period sells all the seats there are.
    for kind in range(low, buckets.first_kinds[machine + 1]):
        for period in range(0 if buckets.kinds[kind].shortest else periods):
            gain = scratch.sales[(kind - low) * periods + period, period] - prices.leads[kind, period]
            if gain > 0:
                earned += gain
                _sell(buckets, prices, kind, period, period, bought)
    return earned
