import math

import pytest

import msched
from tests import support
from tests.support import flexible, named, window


@pytest.mark.parametrize(
    ("build", "mentions"),
    [
        (lambda: flexible([1, "two"], 4, 7, 2), ["J2", "entry 2", "'two'", "enter a number"]),
        (lambda: flexible([1, -2], 4, 7, 2), ["J2", "-2", "0 or more"]),
        (lambda: flexible([math.nan], 4, 7, 2), ["J1", "NaN"]),
        (lambda: flexible([math.inf], 4, 7, 2), ["J1", "limit"]),
        (lambda: flexible([True], 4, 7, 2), ["J1", "True"]),
        (lambda: flexible([], 4, 7, 2), ["empty"]),
        (lambda: flexible([1, 6], 4, 7, 2), ["J2", "v − w = 5", "Raise"]),
        (lambda: flexible([1], 6, 7, 2), ["u = 6", "w = 2", "v = 7", "Raise v to 8"]),
        (lambda: flexible([1], 4, 7, 2, colour="red"), ["unknown key 'colour'"]),
        (lambda: flexible([1], 4, 7, 2, format=2), ["format '2'"]),
        (lambda: flexible([1], 4, 7, 2, calendar={"start": "2027-01-04T06:00"}), ["needs a unit"]),
        (lambda: flexible([1] * 10_001, 4, 7, 2), ["10,000 jobs"]),
        (
            lambda: msched.FlexiblePeriodic(jobs=named("time", [1]) * 2, maintenance=window(4, 7, 2)),
            ["'J1'", "entries 1 and 2"],
        ),
        (lambda: support.fixed([9], 5, 1), ["J1", "Raise the interval to 9"]),
        (lambda: support.fixed([1], 5, 1, max_jobs=0), ["max_jobs", "1 or more"]),
        (lambda: support.parallel([[None]], [None]), ["J1", "any machine"]),
        (lambda: support.parallel([[1]], [(5, 5, 1)]), ["M1", "u = 5"]),
        (lambda: support.parallel([[1] * 51], [None] * 51), ["50 machines"]),
        (lambda: support.flow([[1] * 10] * 5001, [[]] * 10), ["50,000"]),
        (lambda: support.flow([[1, 2]], [[]]), ["J1", "one time per machine"]),
        (lambda: support.flow([[1]], [[[5, 4]]]), ["M1", "5 to 4"]),
        (lambda: support.due([(1, 5, 0, 0)]), ["J1", "weight of 0"]),
        (lambda: msched.DueDates(jobs=named("time", [1])), ["J1", "due is missing"]),
        (lambda: msched.from_dict({"problem": "job-shop"}), ["'job-shop'", "flow-shop"]),
        (lambda: msched.from_dict({"format": 7, "problem": "job-shop"}), ["format '7'"]),
        (lambda: msched.from_dict([]), ["object"]),
    ],
)
def test_bad_input_is_named(build, mentions):
    with pytest.raises(msched.InputError) as refusal:
        build()
    assert [text for text in mentions if text not in str(refusal.value)] == []


@pytest.mark.parametrize(
    ("problem", "method", "reason"),
    [
        (support.due([(1, 1, 1, 1), (1, 2, 1, 1), (1, 3, 1, 1)]), "h1", "exactly two due dates"),
        (support.due([(1, 1, 1, 2), (1, 2, 1, 1)]), "h3", "equal early and late"),
        (flexible([1] * 400, 4, 7, 2), "mip", "too large"),
        (support.parallel([[1]], [None], resumable=True), "mip-position", "cannot pause"),
        (flexible([1], 4, 7, 2), "neh", "no method 'neh'"),
    ],
)
def test_a_method_that_does_not_fit_says_why(problem, method, reason):
    with pytest.raises(msched.InputError, match=reason):
        msched.solve(problem, method)
