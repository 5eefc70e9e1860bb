"""Ticks make sums and comparisons of times exact."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from msched.solvers.ticks import MOST_TICKS, NEVER, Grid


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ([10, 25, 40], Fraction(5)),
        ([0.1, 0.2, 0.3], Fraction(1, 10)),
        ([0.1 + 0.2, 0.6], Fraction(3, 10)),
        ([20 / 60, 1], Fraction(1, 3)),
        ([1 / 3600, 0.5], Fraction(1, 3600)),
        ([0, 0], Fraction(1)),
    ],
)
def test_a_tick_is_the_largest_common_step(times, step):
    assert Grid.fitting(times, 100) == Grid(step, exact=True)


@pytest.mark.parametrize(("parts", "whole"), [([0.1, 0.2], 0.3), ([20 / 60] * 3, 1), ([0.7] * 10, 7)])
def test_parts_fill_their_whole_exactly(parts, whole):
    grid = Grid.fitting([*parts, whole], 100)
    assert grid.lengths(parts).sum() == grid.instants(whole)
    assert grid.time(grid.lengths(parts).sum()) == whole


def test_a_time_past_the_horizon_neither_refines_the_grid_nor_overflows():
    grid = Grid.fitting([0.002, 0.004, 1e15 - 0.125], horizon=1)
    assert grid.step == Fraction(1, 500)
    assert grid.instants([1e15 * 1e3]).tolist() == [NEVER]


@given(st.lists(st.integers(1, 10**6), min_size=1, max_size=20), st.sampled_from([1, 10, 60, 1000, 3600]))
def test_typed_times_come_back_from_ticks_unchanged(counts, parts):
    times = [count / parts for count in counts]
    grid = Grid.fitting(times, sum(times))
    assert grid.exact
    assert grid.times(grid.lengths(times)) == times


@given(st.lists(st.floats(1, 1000), min_size=1, max_size=20))
def test_without_a_common_step_lengths_round_down_by_less_than_a_tick(drawn):
    times = [*drawn, math.pi / 1000, 1000 * math.e]
    grid = Grid.fitting(times, sum(times))
    assert not grid.exact
    assert grid.instants(sum(times)) <= MOST_TICKS
    for time, ticks in zip(times, grid.lengths(times).tolist(), strict=True):
        assert ticks * grid.step <= Fraction(time) < (ticks + 1) * grid.step


def test_many_ticks_convert_as_one_does_past_the_precision_of_floats():
    grid, ticks = Grid(Fraction(7, 9000), exact=True), [1, 2**53 + 1, 2**59 + 12345, 2**60 - 77]
    assert grid.times(np.array(ticks)) == [float(count * grid.step) for count in ticks]
