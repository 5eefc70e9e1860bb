import subprocess
import sys
import threading

import numpy as np
import pytest
from ortools.sat.python.cp_model import CpModel

import msched
from msched.problems import families
from msched.solvers.highs import Model
from tests import support
from tests.support import AMPLE, PROBLEMS, sample

HARD = {
    "flexible-periodic": {"job_count": 150, "max_time": 100},
    "fixed-periodic": {"job_count": 300, "max_time": 10**6, "interval": 1_400_001},
    "maintenance-window": {"job_count": 200, "machine_count": 10},
    "flow-shop": {"job_count": 30, "machine_count": 10},
    "due-dates": {"first_group": 200, "second_group": 200},
    "shop": {"job_count": 80, "machine_count": 8, "slack_percent": 20},
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_best_is_never_worse_than_a_constructive_rule(name):
    problem = msched.generate(name, 1, **HARD[name])
    quick = [m.name for m in families()[name].methods if m.pace != "slow" and m.name != "on-time"]
    objectives = {outcome.method: outcome.result.objective for outcome in msched.compare(problem, quick, 0.5)}
    assert objectives["best"] == min(objectives.values())


@pytest.mark.parametrize("name", PROBLEMS)
def test_best_reports_progress_and_can_be_cancelled(name):
    cancel, reports = threading.Event(), []

    def on_progress(progress):
        reports.append(progress)
        cancel.set()

    result = msched.solve(
        msched.generate(name, 1, **HARD[name]), time_limit=3600, cancel=cancel, on_progress=on_progress
    )
    assert (result.status, result.timed_out) == ("feasible", True)
    assert 0 <= result.lower_bound < result.objective <= reports[0].objective + 1e-6


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_same_seed_gives_the_same_schedule(name):
    problem = sample(name)
    assert (
        msched.solve(problem, seed=3, time_limit=AMPLE).blocks
        == msched.solve(problem, seed=3, time_limit=AMPLE).blocks
    )


def test_both_genetic_searches_start_alike_and_follow_their_options():
    problem = msched.generate("flow-shop", job_count=10)
    first, again, other = (
        msched.solve(problem, "ga-aggoune", seed=s, options={"generations": 40}) for s in (1, 1, 2)
    )
    assert first.blocks == again.blocks != other.blocks
    generations, values = zip(*first.details["convergence"], strict=True)
    assert (generations[-1], values[-1]) == (40, first.objective)
    assert list(values) == sorted(values, reverse=True)


def test_a_mip_that_is_cut_short_is_not_called_optimal():
    cancel = threading.Event()
    problem = msched.generate("flexible-periodic", job_count=40)
    result = msched.solve(problem, "mip", AMPLE, cancel=cancel, on_progress=lambda _: cancel.set())
    assert result.status == "feasible"
    assert result.lower_bound <= msched.solve(problem, time_limit=AMPLE).objective <= result.objective


def test_a_mip_without_a_schedule_says_so():
    with pytest.raises(msched.NoScheduleFound):
        msched.solve(msched.generate("flexible-periodic", job_count=200), "mip", 1e-4)


@pytest.mark.parametrize("method", ["mip", "cp"])
def test_running_out_of_time_is_a_time_out(method):
    [row] = msched.experiment("flow-shop", [20], 1, [method], time_limit=1e-9)
    assert (row["status"], row["timed_out"], row["seconds"]) == ("skipped", True, 1e-9)


@pytest.mark.parametrize(("method", "solver"), [("mip", "HiGHS"), ("cp", "CP-SAT")])
def test_a_solver_that_fails_has_not_timed_out(monkeypatch, method, solver):
    """Each real solver gets a model that it cannot solve, as rounding can make one."""
    minimise, minimize = Model.minimise, CpModel.minimize

    def infeasible(model, objective, unit):
        model.require(model.binary() >= 2)
        minimise(model, objective, unit)

    def overflowing(model, objective):
        minimize(model, objective + 2**40 * model.new_int_var(0, 2**40, ""))

    monkeypatch.setattr(Model, "minimise", infeasible)
    monkeypatch.setattr(CpModel, "minimize", overflowing)
    row = msched.experiment("flow-shop", [2], 1, [method], time_limit=AMPLE)[0]
    assert (row["status"], row["timed_out"], row["seconds"]) == ("skipped", False, None)
    assert row["reason"].startswith(f"{solver} ended without a schedule")


def test_a_tenth_and_two_tenths_fit_in_three_tenths():
    assert msched.solve(support.fixed([0.1, 0.2], 0.3, 5)).objective == 0.3
    assert msched.solve(support.flexible([0.1, 0.2], 0, 0.4, 0.1)).objective == 0.4


def test_a_stop_of_no_length_at_a_noisy_time_still_splits_the_day():
    assert msched.solve(support.flow([[0.4]], [[[0.1 + 0.2, 0.1 + 0.2]]])).objective == 0.7


def test_times_without_a_common_step_fit_their_own_sum():
    for times in np.random.default_rng(0).uniform(0, 9, (40, 3)).tolist():
        assert msched.solve(support.fixed([*times, *times], sum(times), 1)).objective == pytest.approx(
            2 * sum(times) + 1
        )


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (support.flexible([0.25, 0.5], 1e14, 1e15, 3), 1),
        (support.fixed([0.25, 0.5], 1e15, 1), 0.75),
        (support.parallel([[0.25, 1e14], [0.5, 1e14]], [(1e13, 1e14, 5), None]), 0.5),
        (support.flow([[0.25, 0.5]], [[[1e14, 1e15]], []]), 0.75),
        (support.due([(1, 5, 1, 1), (1, 5, 1, 1), (2, 1e12, 1, 1)], "total"), 1),
        (support.flexible([1e-9, 2e-9, 2e-9], 0, 4e-9, 1e-9), 1e-8),
    ],
)
def test_very_large_and_very_small_times(problem, expected):
    result = msched.solve(problem, time_limit=AMPLE)
    assert (result.objective, result.status) == (pytest.approx(expected), "optimal")


def test_the_result_has_the_documented_shape():
    result = msched.solve(support.flexible([1, 1], 1, 1, 0))
    assert result.to_dict() | {"seconds": 0} == {
        "problem": "flexible-periodic",
        "method": "best",
        "status": "optimal",
        "objective": 3,
        "lower_bound": 3,
        "seconds": 0,
        "blocks": [
            {"kind": "job", "job": "J1", "machine": "Machine", "start": 0, "end": 1},
            {"kind": "maintenance", "job": None, "machine": "Machine", "start": 1, "end": 1},
            {"kind": "job", "job": "J2", "machine": "Machine", "start": 1, "end": 2},
        ],
    }
    assert result.to_frame()["end"].tolist() == [1, 1, 2]


def test_a_paused_job_is_two_blocks():
    blocks = msched.solve(support.parallel([[5]], [(1, 4, 1)], resumable=True)).blocks
    assert [(block.kind, block.start, block.end) for block in blocks] == [
        ("job", 0, 3),
        ("maintenance", 3, 4),
        ("job", 4, 6),
    ]


@pytest.mark.parametrize(
    "keywords", [{"time_limit": 0}, {"time_limit": float("nan")}, {"seed": -1}, {"options": {"x": 1}}]
)
def test_bad_run_settings_are_refused(keywords):
    with pytest.raises(msched.InputError):
        msched.solve(sample("flow-shop"), **keywords)


def test_importing_msched_loads_no_solver_and_no_streamlit():
    code = (
        "import sys, msched; print(set(sys.modules) & {'streamlit', 'numba', 'pulp', 'highspy', 'ortools'})"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True, cwd=support.ROOT).strip() == "set()"
    )
