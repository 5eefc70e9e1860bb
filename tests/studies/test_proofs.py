"""A plan is optimal only if its checked objective meets a bound, whatever its method claims."""

import math
from fractions import Fraction

import pytest

import msched
from msched.model.errors import BrokenRule
from msched.solvers.run import Solution
from msched.solvers.ticks import Grid
from tests.support import flow


def solved(monkeypatch, **claims):
    """By a method that makes these claims for a plan of 10."""
    problem = flow([[4], [6]], [[]])
    solution = Solution(msched.solve(problem, "listed").blocks, **claims)
    monkeypatch.setattr("msched.problems.flow_shop.heuristics.listed", lambda problem, run: solution)
    return msched.solve(problem, "listed")


def rough(rounding):
    return Grid(Fraction(1), exact=False, is_rough=True, rounding=rounding)


@pytest.mark.parametrize(
    ("claims", "status", "bound"),
    [
        ({"proven": True}, "feasible", None),
        ({"proven": True, "bound": 9}, "feasible", 9),
        ({"proven": True, "bound": 10}, "optimal", 10),
        ({"bound": 10}, "optimal", 10),
        ({"proven": True, "bound": 9.99999}, "optimal", 10),
        ({"bound": 9.99999}, "feasible", 9.99999),
        ({"proven": True, "bound": 9.99999, "grid": rough(0)}, "feasible", 9.99999),
        ({"proven": True, "bound": 10, "grid": rough(1)}, "feasible", 9),
        ({"proven": True, "bound": 10, "grid": rough(math.inf)}, "feasible", 0),
    ],
)
def test_the_status_follows_from_the_bound(monkeypatch, claims, status, bound):
    result = solved(monkeypatch, **claims)
    assert (result.objective, result.status, result.lower_bound) == (10, status, bound)


def test_a_bound_above_the_plan_is_a_fault(monkeypatch):
    with pytest.raises(BrokenRule, match="above its own plan"):
        solved(monkeypatch, bound=11, proven=True)
