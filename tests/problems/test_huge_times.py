"""Huge numbers beside small ones: no method crashes, and no bound or proof is false."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import msched
from msched.model.schedule import makespan
from msched.problems import families
from tests.problems import brute_force, huge_times
from tests.problems.shop import strategies
from tests.support import AMPLE, DATA, run

CASES = DATA / "huge_times"
ONCE_FAILED = {"flow-shop": [157, 179, 265, 527], "maintenance-window": [115], "due-dates": [197]}
SEARCHES = ("best", "on-time")
"""They give a plan at any limit, and may never end in a proof."""


def results_of(problem):
    for method in families()[problem.problem].methods:
        if not method.refusal(problem):
            options = {"generations": 5} if method.options else None
            yield msched.solve(
                problem, method.name, 0.3 if method.name in SEARCHES else AMPLE, options=options, workers=1
            )


def assert_honest(result, optimum):
    error = optimum * (2e-6 if result.method.startswith("mip") else 1e-9) + 1e-12
    assert (result.lower_bound or 0) <= optimum + error, result.method
    lost_in_floats = 2 * math.ulp(makespan(result.blocks)) * result.scenario.cost_of_delay
    assert result.objective >= optimum - error - lost_in_floats, result.method
    assert (result.status == "optimal") == (result.lower_bound == result.objective), result.method


def reopened(result, path):
    msched.save(path, result.scenario, plan=result)
    return msched.saved_plan(msched.load(path))


@pytest.mark.parametrize("name", list(families()))
def test_every_method_is_honest_and_its_plan_can_be_opened(name, tmp_path, monkeypatch):
    monkeypatch.setattr("msched.problems.due_dates.mip.MOST_START_VARIABLES", 500)  # More is slow.
    for seed in [*range(25), *ONCE_FAILED.get(name, [])]:
        problem = huge_times.scenario(name, seed)
        optimum = huge_times.optimum(problem)
        for result in results_of(problem):
            assert_honest(result, optimum)
            opened = reopened(result, tmp_path / "plan.json")
            assert (opened.blocks, opened.objective) == (result.blocks, result.objective)


@given(strategies.scenarios(), st.sampled_from([999_999, 1e9, 123456789012.345, 1e15]), st.randoms())
def test_a_machine_that_would_take_for_ever_changes_no_optimum(data, huge, random):
    optimum = brute_force.optimum(msched.from_dict(data))
    step = random.choice([step for job in data["jobs"] for step in job["steps"]])
    step["times"] = step["times"] | {"Never": huge}
    problem = msched.from_dict(data | {"machines": [*data["machines"], {"name": "Never"}]})
    best = msched.solve(problem, time_limit=AMPLE)
    if all(block.machine != "Never" for block in best.blocks):  # A job that does not count may go there.
        assert best.objective == pytest.approx(optimum, rel=1e-9, abs=1e-9)
        assert_honest(best, optimum)


@pytest.mark.parametrize(
    ("file", "optimum"),
    [("false_proof.json", 0), ("large_beside_decimals.csv", 0.3333333333), ("large_objective.json", 2e15)],
)
def test_known_cases_are_solved_proven_and_opened(file, optimum, tmp_path):
    run("solve", CASES / file, "--problem", "shop", "--out", tmp_path / "plan.json")
    problem = msched.load(tmp_path / "plan.json")
    assert (problem.plan.status, msched.saved_plan(problem).objective) == ("optimal", optimum)
    for result in results_of(problem):
        assert_honest(result, optimum)


def test_a_changeover_of_countless_stops_is_avoided_or_refused(monkeypatch):
    for module in ("limits", "timing"):
        monkeypatch.setattr(f"msched.problems.shop.{module}.MAX_STOPS", 100)
    machine = {
        "name": "M",
        "resumable": True,
        "changeovers": [{"from": "A", "to": "B", "time": 1e12}],
        "maintenance": {"kind": "clock", "duration": 1, "earliest_start": 5, "latest_finish": 6},
    }
    jobs = [{"name": name, "family": name, "steps": [{"times": {"M": 2}}]} for name in "AB"]
    problem = msched.Shop(machines=[machine], jobs=jobs, objective="makespan")
    assert msched.solve(problem, time_limit=AMPLE).objective == 4
    with pytest.raises(msched.InputError, match="limit of 100 stops"):
        msched.solve(problem, "listed")


def test_a_step_that_ends_past_the_limit_on_times_cannot_become_actual():
    step = {"times": {"M": 0.75}, "setup": 1e15}
    plan = msched.solve(msched.Shop(machines=[{"name": "M"}], jobs=[{"name": "A", "steps": [step]}]))
    with pytest.raises(msched.InputError, match="past the limit"):
        msched.replan(plan, 1)
