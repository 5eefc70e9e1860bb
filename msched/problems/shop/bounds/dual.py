"""The bound at given prices, and steps towards better ones.

The bound is what the jobs and stops cost and pay, less the most that the machines can earn.
"""

from typing import NamedTuple

import numpy as np

from msched.problems.shop.bounds.batches import BatchScratch, plan_batches, sell_batches
from msched.problems.shop.bounds.buckets import Buckets
from msched.problems.shop.bounds.prices import Prices, buy_span, span_price
from msched.problems.shop.bounds.routes import RouteScratch, buy_route, price_job
from msched.solvers.kernels import inlined, inner_kernel
from msched.solvers.ticks import Floats, FloatTable

_ROUNDING = 1e-9
"""Of the sums involved. Millions of additions of floats lose less."""
_MEMORY = 0.95
_IMPULSE = 0.2
_AVERAGING = 0.06


class Scratch(NamedTuple):
    totals: FloatTable
    """By lane: the price of all time before each bucket. A kind's includes its machine's."""
    routes: RouteScratch
    batches: BatchScratch


class Climb(NamedTuple):
    """Each array is all tables of one `Prices` in a row."""

    prices: Floats
    slope: Floats
    momentum: Floats
    average: Floats
    scales: Floats
    """0 for the prices that must stay 0."""


@inlined
def _sell_time(buckets: Buckets, prices: Prices, totals: FloatTable, machine: int, bought: Prices) -> float:
    """A step may lie up to a bucket, less a tick, later than it is charged for. Returns what that can save."""
    time, sold = prices.time[machine], bought.time[machine]
    for bucket in range(len(time) - 1):
        totals[machine, bucket + 1] = totals[machine, bucket] + time[bucket]
    for kind in range(buckets.first_kinds[machine], buckets.first_kinds[machine + 1]):
        lane, total = len(buckets.room) + kind, 0.0
        for bucket in range(len(time)):
            totals[lane, bucket] = total + totals[machine, bucket]
            total += prices.time[lane, bucket]
    slip, falls = 1 - 1 / buckets.width, 0.0
    for bucket in range(buckets.last):
        sold[bucket] -= 1.0
        if time[bucket] > time[bucket + 1]:
            falls += time[bucket] - time[bucket + 1]
            sold[bucket] -= slip
            sold[bucket + 1] += slip
    return slip * falls


@inlined
def _place_stops(buckets: Buckets, prices: Prices, totals: FloatTable, bought: Prices) -> float:
    paid = 0.0
    for index in range(len(buckets.stops)):
        stop = buckets.stops[index]
        best, least = 0, np.inf
        for start in range(stop.first, stop.last + 1):
            price = span_price(prices.time[stop.machine], totals[stop.machine], start, stop.length)
            if price <= least:
                best, least = start, price
        buy_span(bought.time[stop.machine], best, stop.length)
        paid += least
    return paid


@inner_kernel
def climb(
    buckets: Buckets, prices: Prices, bought: Prices, scratch: Scratch, state: Climb, step: float, rounds: int
) -> float:
    """Returns the best bound on the way. Subgradient steps with momentum; with a step of 0 it only looks."""
    best, totals = -np.inf, scratch.totals
    for _ in range(rounds):
        earned = 0.0
        for machine in range(len(buckets.room)):
            earned += _sell_time(buckets, prices, totals, machine, bought)
            plan_batches(buckets, prices, totals, scratch.batches, machine)
            earned += sell_batches(buckets, prices, scratch.batches, machine, bought)
        paid = _place_stops(buckets, prices, totals, bought)
        for index in range(len(buckets.jobs)):
            paid += price_job(buckets, prices, totals, scratch.routes, buckets.jobs[index])
            buy_route(buckets, prices, totals, scratch.routes, buckets.jobs[index], bought)
        best = max(best, paid - earned - _ROUNDING * (abs(paid) + earned))
        for n in range(len(state.prices)):
            state.momentum[n] = _MEMORY * state.momentum[n] + (1 - _MEMORY) * state.slope[n]
            change = step * state.scales[n] * (state.momentum[n] + _IMPULSE * state.slope[n])
            state.prices[n] = max(state.prices[n] + change, 0.0)
            state.average[n] += _AVERAGING * (state.prices[n] - state.average[n])
            state.slope[n] = 0.0
    return best
