"""The prices that tie the jobs' routes to what the machines can do. Any that are not negative give a bound."""

from typing import NamedTuple

from msched.solvers.kernels import inlined
from msched.solvers.ticks import Floats, FloatTable


class Prices(NamedTuple):
    """Such tables also hold what is bought beyond what is sold, which is the slope of the bound."""

    time: FloatTable
    """By lane and bucket. The machines' lanes come first. Each kind has one too, for a surcharge on the whole
    buckets in which its machine is set up for it. Rows go on with zeros, so that a step may pass the last bucket."""
    seats: FloatTable
    """By option and period: what a step pays for its place in a batch. The endless bucket is a period of its own."""
    leads: FloatTable
    """By kind and period: what a step earns for leading a batch."""


@inlined
def span_price(time: Floats, totals: Floats, start: int, length: float) -> float:
    end = start + int(length)
    return float(totals[end] - totals[start] + (length - int(length)) * time[end])


@inlined
def buy_span(bought: Floats, start: int, length: float) -> None:
    end = start + int(length)
    for bucket in range(start, end):
        bought[bucket] += 1.0
    bought[end] += length - int(length)
