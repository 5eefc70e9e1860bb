"""A first plan for the makespan. On a large shop it is better than what many seconds of single moves reach."""

from collections.abc import Generator
from heapq import heapify, heappop, heappush

import numpy as np

from msched.problems.shop.tabu.plain_shop import PlainShop
from msched.solvers.ticks import Ints
from msched.solvers.turns import SLICE

_ARRIVES, _IS_FREE = range(2)
_EVENT_WORK, _OPTION_WORK = 1500, 700


def most_work_first(shop: PlainShop, thrift: int) -> Generator[float, None, tuple[Ints, Ints]]:
    """The order and options when each free machine takes the waiting step whose job has most to do after it.

    A step queues where it would end first, with its own length there counted `thrift` times.
    On the way, the work is yielded in slices.
    """
    lengths, machines = shop.lengths.tolist(), shop.machines.tolist()
    releases, waits, is_last = shop.releases.tolist(), shop.waits.tolist(), shop.is_last.tolist()
    first_options, end_options = shop.first_options.tolist(), shop.end_options.tolist()
    left = [0] * shop.size
    for step in reversed(range(shop.size)):
        left[step] = waits[step]
        if not is_last[step]:
            left[step] += min(lengths[first_options[step + 1] : end_options[step + 1]]) + left[step + 1]
    busy_until = shop.first_free.tolist()
    events = [(releases[step], _ARRIVES, step) for step in np.flatnonzero(shop.is_first).tolist()]
    events += [(free, _IS_FREE, machine) for machine, free in enumerate(busy_until)]
    heapify(events)
    queues: list[list[tuple[int, int]]] = [[] for _ in busy_until]
    idle, order, options = set[int](), list[int](), first_options.copy()
    work = _OPTION_WORK * shop.size
    while events:
        if work > SLICE:
            yield work
            work = 0
        work += _EVENT_WORK
        now, kind, number = heappop(events)
        if kind == _ARRIVES:
            if len(own := range(first_options[number], end_options[number])) > 1:
                work += _OPTION_WORK * len(own)
                ends = [max(busy_until[machines[n]], now) + thrift * lengths[n] for n in own]
                options[number] = own[ends.index(min(ends))]
            machine = machines[options[number]]
            busy_until[machine] = max(busy_until[machine], now) + lengths[options[number]]
            heappush(queues[machine], (-left[number], number))
            if machine in idle:
                idle.remove(machine)
                heappush(events, (now, _IS_FREE, machine))
        elif queues[number]:
            _, step = heappop(queues[number])
            order.append(step)
            end = now + lengths[options[step]]
            heappush(events, (end, _IS_FREE, number))
            if not is_last[step]:
                heappush(events, (max(end + waits[step], releases[step + 1]), _ARRIVES, step + 1))
        else:
            idle.add(number)
    return np.array(order, np.int64), np.array(options, np.int64)
