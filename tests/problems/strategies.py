"""Tiny scenarios with zeros, ties, decimals and times that share no step."""

import math

from hypothesis import strategies as st

from tests import support
from tests.problems.shop.strategies import shops


@st.composite
def _scale(draw):
    """Turns small whole numbers into times."""
    step = draw(st.sampled_from([1, 1, 0.1, 0.25, 1 / 60, 1000, None, None]))
    if step is None:
        digits = draw(st.sampled_from([4, 17]))
        return lambda count: round(count + math.sqrt(count) / 7, digits)
    return lambda count: count * step


def _numbers(low, high, fewest, most):
    return st.lists(st.integers(low, high), min_size=fewest, max_size=most)


@st.composite
def flexible_periodic(draw):
    scale = draw(_scale())
    times = [scale(n) for n in draw(_numbers(0, 9, 1, 6))]
    room = max(times) + scale(draw(st.integers(0, 9)))
    duration = scale(draw(st.integers(0, 5)))
    return support.flexible(times, min(scale(draw(st.integers(0, 15))), room), room + duration, duration)


@st.composite
def fixed_periodic(draw):
    scale = draw(_scale())
    times = [scale(n) for n in draw(_numbers(0, 12, 1, 7))]
    interval = max(times) + scale(draw(st.integers(0, 9))) or 1
    return support.fixed(times, interval, scale(draw(st.integers(0, 5))), draw(st.none() | st.integers(1, 4)))


@st.composite
def maintenance_window(draw, most_machines=3):
    scale, machines = draw(_scale()), draw(st.integers(1, most_machines))
    row = st.lists(st.integers(0, 9) | st.integers(1, 9) | st.none(), min_size=machines, max_size=machines)
    rows = draw(st.lists(row.filter(lambda times: set(times) != {None}), min_size=1, max_size=5))
    windows = []
    for _ in range(machines):
        earliest, slack, duration = map(scale, draw(_numbers(0, 12, 3, 3)))
        windows.append((earliest, earliest + slack + duration, duration) if draw(st.integers(0, 5)) else None)
    times = [[None if n is None else scale(n) for n in row] for row in rows]
    return support.parallel(times, windows, draw(st.booleans()))


@st.composite
def flow_shop(draw):
    scale, machines = draw(_scale()), draw(st.integers(1, 3))
    rows = draw(st.lists(_numbers(0, 7, machines, machines), min_size=1, max_size=3 if machines == 3 else 4))
    spans = st.lists(st.tuples(st.integers(0, 22), st.integers(0, 4)), max_size=3)
    downtime = [
        [[scale(start), scale(start + length)] for start, length in draw(spans)] for _ in range(machines)
    ]
    return support.flow([[scale(n) for n in row] for row in rows], downtime)


@st.composite
def due_dates(draw):
    scale = draw(_scale())
    dues = draw(st.lists(st.integers(0, 30) | st.just(500), min_size=1, max_size=5))
    weights = st.tuples(*[st.sampled_from([0, 1, 1, 2, 5, 0.3])] * 2).filter(any)
    if draw(st.booleans()):
        weights = st.integers(1, 5).map(lambda weight: (weight, weight))
    rows = draw(
        st.lists(st.tuples(st.integers(0, 9), st.sampled_from(dues), weights), min_size=1, max_size=5)
    )
    objective = draw(st.sampled_from(["wmad", "total"]))
    return support.due([(scale(time), scale(due), *pair) for time, due, pair in rows], objective)


shop = shops


def scenarios(problem):
    return globals()[problem.replace("-", "_")]()
