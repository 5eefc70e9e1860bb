"""Each job's cheapest way through the shop at given prices, by dynamic programming backwards along its route.

Unsigned indices spare the test for a negative one, which would double the time.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from msched.problems.shop.bounds.buckets import Buckets, PricedJob
from msched.problems.shop.bounds.prices import Prices, buy_span, span_price
from msched.problems.shop.bounds.workload import NO_KIND
from msched.solvers.kernels import inlined
from msched.solvers.ticks import Floats, FloatTable


class RouteScratch(NamedTuple):
    from_ready: FloatTable
    """By task of one job, and the shop's bucket in which it is ready: the least cost from there on."""
    from_start: FloatTable
    """The same by option of that job, and the machine's bucket."""
    from_end: Floats
    """For one option, by the machine's bucket in which it ends. It includes the price of all time before."""


def blank_routes(buckets: Buckets, columns: int) -> RouteScratch:
    jobs, tasks = np.asarray(buckets.jobs), np.asarray(buckets.tasks)
    firsts = np.append(tasks["first_option"], len(buckets.options))
    most_tasks = (jobs["end_task"] - jobs["first_task"]).max()
    most_options = (firsts[jobs["end_task"]] - firsts[jobs["first_task"]]).max()
    return RouteScratch(
        np.zeros((most_tasks + 1, buckets.last + 1)),
        np.zeros((most_options, buckets.last + 1)),
        np.zeros(columns),
    )


@inlined
def _price_option(
    buckets: Buckets, prices: Prices, totals: Floats, number: int, wait: int,
    later: Floats, from_end: Floats, from_start: Floats,
) -> None:  # fmt: skip
    option, last, bits = buckets.options[number], buckets.last, buckets.period_bits
    time, exits, room = (
        prices.time[option.machine],
        buckets.exits[option.machine],
        buckets.room[option.machine],
    )
    following, leading, head = option.following, option.leading, option.head
    for bucket in range(head, last + 1):
        end = uint64(bucket)
        from_end[end] = totals[end] + later[uint64(min(exits[end] + wait, last))]
    for bucket in range(last + 1, last + int(leading) + 1):
        from_end[bucket] = from_end[last]
    short, short_part, long, long_part = uint64(following), following % 1, uint64(leading), leading % 1
    least, seat, lead = np.inf, 0.0, 0.0
    for period in range(last >> bits, (head >> bits) - 1, -1):
        if option.kind != NO_KIND:
            seat, lead = prices.seats[number, period], prices.leads[option.kind, period]
        for bucket in range(min(((period + 1) << bits) - 1, last), max(period << bits, head) - 1, -1):
            start = uint64(bucket)
            if following <= room[start]:
                cost = from_end[start + short] + short_part * time[start + short]
                if leading <= room[start]:
                    cost = min(cost, from_end[start + long] + long_part * time[start + long] - lead)
                least = min(least, cost + seat - totals[start])
            from_start[start] = least


@inlined
def price_job(
    buckets: Buckets, prices: Prices, totals: FloatTable, scratch: RouteScratch, job: PricedJob
) -> float:
    last, steps = buckets.last, job.end_task - job.first_task
    for bucket in range(last + 1):
        end = max(buckets.origin + bucket * buckets.width, job.alone) if steps else job.alone
        late = max(end - job.limit, 0)
        scratch.from_ready[steps, bucket] = job.weight * (min(late, 1) if buckets.counts_jobs else late)
    for step in range(steps - 1, -1, -1):
        task, first_option = buckets.tasks[job.first_task + step], buckets.tasks[job.first_task].first_option
        costs, later = scratch.from_ready[step], scratch.from_ready[step + 1]
        ends = last + 1 if step else 1
        for ready in range(ends):
            costs[ready] = np.inf
        for number in range(task.first_option, task.end_option):
            option, from_start = buckets.options[number], scratch.from_start[number - first_option]
            if option.takes_no_time:
                for ready in range(ends):
                    costs[ready] = min(costs[ready], later[min(ready + task.wait, last)])
                continue
            _price_option(
                buckets, prices, totals[option.lane], number, task.wait, later, scratch.from_end, from_start
            )
            entries, head = buckets.entries[option.machine], option.head
            for ready in range(ends):
                costs[ready] = min(costs[ready], from_start[uint64(max(entries[ready], head))])
    return float(scratch.from_ready[0, 0])


@inlined
def buy_route(
    buckets: Buckets,
    prices: Prices,
    totals: FloatTable,
    scratch: RouteScratch,
    job: PricedJob,
    bought: Prices,
) -> None:
    """Follows the route that `price_job` has just found."""
    last, ready = buckets.last, 0
    for step in range(job.end_task - job.first_task):
        task, first_option = buckets.tasks[job.first_task + step], buckets.tasks[job.first_task].first_option
        chosen, start = -1, 0
        for number in range(task.first_option, task.end_option):
            option = buckets.options[number]
            if chosen < 0 and not option.takes_no_time:
                start = max(buckets.entries[option.machine, ready], option.head)
                if scratch.from_start[number - first_option, start] == scratch.from_ready[step, ready]:
                    chosen = number
        if chosen < 0:
            ready = min(ready + task.wait, last)
            continue
        option, costs = buckets.options[chosen], scratch.from_start[chosen - first_option]
        while start < last and costs[start + 1] == costs[start]:
            start += 1
        machine, period, length = option.machine, start >> buckets.period_bits, option.following
        if option.kind != NO_KIND:
            dearer = -prices.leads[option.kind, period]
            for sign, tried in ((1.0, option.leading), (-1.0, option.following)):
                then = min(buckets.exits[machine, min(start + int(tried), last)] + task.wait, last)
                price = span_price(prices.time[machine], totals[option.lane], start, tried)
                dearer += sign * (price + scratch.from_ready[step + 1, then])
            if dearer < 0 and option.leading <= buckets.room[machine, start]:
                length = option.leading
                bought.leads[option.kind, period] -= 1.0
            bought.seats[chosen, period] += 1.0
            buy_span(bought.time[option.lane], start, length // 1)
        buy_span(bought.time[machine], start, length)
        ready = min(buckets.exits[machine, min(start + int(length), last)] + task.wait, last)
