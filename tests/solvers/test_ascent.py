"""The price ascent, on concave functions whose top is known."""

import numpy as np
import pytest

from msched.solvers.ascent import MOST_DILATED, Ascent


def ridge(top, steepness):
    """100 − Σ steepness·|price − top|, and a subgradient. Unequal steepness makes plain ascent zigzag."""
    return lambda prices: (100 - (steepness * abs(prices - top)).sum(), steepness * np.sign(top - prices))


def climb(function, size, evaluations):
    ascent, values = Ascent(np.zeros(size), 1.0), []
    for _ in range(evaluations):
        value, slope = function(ascent.prices)
        values.append(value)
        ascent.advance(value, slope)
    return ascent, values


def test_it_reaches_the_top_of_a_narrow_ridge():
    top = np.linspace(-20, 30, 8)
    ascent, _ = climb(ridge(top, 3.0 ** np.arange(8)), 8, 800)
    assert ascent.best_value == pytest.approx(100, abs=1e-6)
    assert ascent.best_prices == pytest.approx(top, abs=1e-6)


def test_the_best_value_is_one_that_was_seen_at_the_best_prices_and_never_more():
    function = ridge(np.array([1e6, -1e6, 3]), np.ones(3))
    ascent, values = climb(function, 3, 90)
    ascent.advance(min(values), np.ones(3))
    assert max(values) == function(ascent.best_prices)[0]
    assert max(values) - 1e-6 < ascent.best_value < max(values)


def test_too_many_prices_for_a_matrix_still_climb_at_a_flat_cost():
    size = MOST_DILATED + 1
    ascent, values = climb(ridge(np.linspace(1, 2, size), np.ones(size)), size, 300)
    assert 100 - ascent.best_value < 0.05 * (100 - values[0])
    assert ascent.cost < Ascent(np.zeros(MOST_DILATED), 1.0).cost / 10


def test_a_flat_function_leaves_the_prices_alone():
    ascent, _ = climb(lambda prices: (7.0, np.zeros(3)), 3, 10)
    assert (ascent.prices.tolist(), ascent.best_value) == ([0, 0, 0], 7)


@pytest.mark.parametrize(("gain", "stalls"), [(0.0, True), (0.001, True), (1.0, False)])
def test_it_stalls_when_a_round_closes_too_little_of_the_gap(gain, stalls):
    ascent, verdicts = Ascent(np.zeros(2), 1.0), []
    for count in range(100):
        ascent.advance(gain * count, np.zeros(2))
        verdicts.append(ascent.stalled(target=200, share=0.1))
    assert verdicts.count(True) == stalls
