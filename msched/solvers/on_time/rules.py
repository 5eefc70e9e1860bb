"""Orders of jobs for a search to start from."""

import heapq
from collections.abc import Iterator

import numpy as np

from msched.solvers.on_time.dues import Dues
from msched.solvers.ticks import Floats


def earliest_due(dues: Dues) -> list[int]:
    order: list[int] = np.argsort(dues.ticks, kind="stable").tolist()
    return order


def further_orders(dues: Dues, times: Floats) -> Iterator[list[int]]:
    """`times` are the jobs' shares of the plan's length, stops included."""
    yield np.lexsort((times, dues.ticks)).tolist()
    yield _cheapest_of_the_urgent(dues, times)
    for margin in (1.0, 1.03, 1.1):
        yield _longest_last(dues, times * margin)


def _cheapest_of_the_urgent(dues: Dues, times: Floats) -> list[int]:
    """By due date, but among jobs that can no longer be on time, the least time for its weight first."""
    due, time = dues.ticks.tolist(), times.tolist()
    ratio = (times / np.maximum(dues.weights, 1e-100)).tolist()
    by_due, by_slack = earliest_due(dues)[::-1], np.argsort(times - dues.ticks, kind="stable").tolist()
    urgent: list[tuple[float, int]] = []
    order: dict[int, None] = {}
    now = 0.0
    while len(order) < len(time):
        while by_slack and now + time[by_slack[-1]] >= due[by_slack[-1]]:
            if (job := by_slack.pop()) not in order:
                heapq.heappush(urgent, (ratio[job], job))
        job = heapq.heappop(urgent)[1] if urgent else by_due.pop()
        if job not in order:
            order[job], now = None, now + time[job]
    return list(order)


def _longest_last(dues: Dues, times: Floats) -> list[int]:
    """Smith's rule: from the end, the longest job that is on time there, or else the one due last."""
    due, time, by_due = dues.ticks.tolist(), times.tolist(), earliest_due(dues)
    in_time: list[tuple[float, int]] = []
    order, now = [], sum(time)
    while by_due or in_time:
        while by_due and (not in_time or due[by_due[-1]] >= now):
            job = by_due.pop()
            heapq.heappush(in_time, (-time[job], job))
        order.append(heapq.heappop(in_time)[1])
        now -= time[order[-1]]
    return order[::-1]
