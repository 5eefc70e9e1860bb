"""The cases that a seed gives, and the plans that the papers' methods make of them."""

import pytest

import msched
from tests.release.records import assert_holds, records

CASES = records("generated")
IDS = [f"{case['problem']}-{case['seed']}" for case in CASES]


@pytest.mark.parametrize("case", CASES, ids=IDS)
def test_a_seed_gives_the_released_case(case):
    assert_holds(
        msched.generate(case["problem"], case["seed"], **case["settings"]).to_dict(), case["scenario"]
    )


@pytest.mark.parametrize("case", CASES, ids=IDS)
def test_each_method_gives_its_released_result(case):
    """An exact method may choose among equal plans, so its record has no blocks."""
    for run in case["runs"]:
        problem = msched.from_dict(case["scenario"])
        result = msched.solve(problem, run["method"], 120, case["seed"], options=run["options"])
        assert_holds(result.to_dict(), run["result"], run["method"])
