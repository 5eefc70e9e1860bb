import importlib
import random
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

import msched
from msched.problems import families
from msched.reports.plan_totals import late_jobs
from msched.solvers.on_time.standing import Standing
from msched.solvers.run import Run
from tests import support
from tests.problems import strategies
from tests.problems.lateness_brute_force import late_weight, optima
from tests.support import AMPLE, PAPERS


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-8)


def with_dues(problem, dues):
    jobs = tuple(job.with_fields(due=due) for job, due in zip(problem.jobs, dues, strict=True))
    return problem.with_fields(jobs=jobs).checked()


def lateness_of(result):
    weights = {job.name: late_weight(job) for job in result.scenario.jobs}
    return sum(weights[entry.job] * entry.amount for entry in late_jobs(result))


def search_of(name):
    family = families()[name]
    return importlib.import_module(family.module_of(family.method("on-time"))).OnTimeSearch


@st.composite
def tiny(draw, name):
    """Due dates are missing, anywhere, or exactly where some plan ends the job."""
    problem = draw(strategies.scenarios(name))
    problem = problem.with_fields(jobs=problem.jobs[:5])
    if name == "due-dates":
        return problem
    shuffled = problem.with_fields(jobs=tuple(draw(st.permutations(problem.jobs))))
    ends = problem.job_ends(msched.solve(shuffled, "listed").blocks)
    finish = max(ends.values(), default=1)
    anywhere = st.integers(0, 20).map(lambda part: part * finish / 20)
    dues = [draw(st.just(ends.get(name, 0)) | anywhere | st.none()) for name in problem.job_names]
    return with_dues(problem, [dues[0] or 0, *dues[1:]])


def drawn(name, count, seed=0, tightness=1.0):
    """Due dates around the ends of a shuffled list, so that they bind."""
    size = {"first_group": count, "second_group": 0} if name == "due-dates" else {"job_count": count}
    problem, draw = msched.generate(name, seed, **size), random.Random(seed)
    if name == "due-dates":
        problem = with_dues(problem, [0] * count)
    shuffled = problem.with_fields(jobs=tuple(draw.sample(problem.jobs, count)))
    ends = problem.job_ends(msched.solve(shuffled, "listed").blocks)
    return with_dues(problem, [round(tightness * ends[name]) for name in problem.job_names])


@pytest.mark.parametrize("name", PAPERS)
@given(data=st.data())
def test_it_finds_the_least_lateness_and_then_the_best_objective(name, data):
    problem = data.draw(tiny(name))
    least, punctual, optimum = optima(problem)
    result = msched.solve(problem, "on-time", AMPLE)
    assert (lateness_of(result), result.objective) == (close(least), close(punctual))
    assert result.details["lateness"] == result.details["lateness_bound"] == close(least)
    assert result.lower_bound == close(optimum)
    assert (result.status == "optimal") == (punctual == close(optimum))
    assert not result.timed_out


@pytest.mark.parametrize("name", PAPERS)
@given(data=st.data())
def test_the_proof_and_the_bound_are_sound_without_a_good_plan(name, data):
    problem = data.draw(tiny(name))
    least, punctual, _ = optima(problem)
    search = search_of(name)(problem)
    first = search.plans_in(range(len(problem.jobs)))[0]
    standing = Standing(search.score, first, search.unit, search.noise(first))
    for _ in search.prove(standing, Run()):
        pass
    blocks = search.blocks(standing.plan)
    problem.check(blocks)
    assert standing.proven
    assert (search.dues.lateness_of(blocks), problem.evaluate(blocks)) == (close(least), close(punctual))
    assert search.dues.bound_in_time(search.lateness_bound()) <= least * (1 + 1e-9) + 1e-8


def test_the_milling_week_has_no_late_order():
    result = msched.solve(support.sample("flexible-periodic", "week"), "on-time", AMPLE)
    assert (late_jobs(result), result.details) == ([], {"lateness": 0, "lateness_bound": 0})


def test_a_job_passes_another_to_be_on_time():
    problem = with_dues(support.flow([[1, 4, 4, 1], [4, 1, 1, 4]], [[]] * 4), [11, 12])
    result = msched.solve(problem, "on-time", AMPLE)
    assert (lateness_of(result), result.objective) == optima(problem)[:2] == (1, 12)


def test_an_overdue_job_is_late_from_its_date():
    jobs = [{"name": "Old", "time": 3, "due_at": "2026-12-30"}, {"name": "New", "time": 1, "due": 1}]
    problem = msched.FlexiblePeriodic(
        jobs=jobs, maintenance=support.window(5, 9, 1), unit="h", calendar=support.ONE_SHIFT
    )
    result = msched.solve(problem, "on-time", AMPLE)
    assert lateness_of(result) == 2 * 8 + 4
    assert result.details == {"lateness": 20, "lateness_bound": 20}


def test_a_list_without_due_dates_is_refused():
    with pytest.raises(msched.InputError, match="No job has a due date"):
        msched.solve(support.fixed([1, 2], 5, 1), "on-time")


@pytest.mark.parametrize("name", PAPERS)
def test_a_cancelled_run_is_no_later_than_the_list_or_the_due_dates_order(name):
    problem, cancel = drawn(name, 60, tightness=0.8), threading.Event()
    cancel.set()
    result = msched.solve(problem, "on-time", AMPLE, cancel=cancel)
    by_due = problem.with_fields(jobs=tuple(sorted(problem.jobs, key=lambda job: job.due)))
    assert result.timed_out
    assert 0 < result.details["lateness_bound"] < result.details["lateness"] == close(lateness_of(result))
    assert lateness_of(result) <= min(lateness_of(msched.solve(p, "listed")) for p in (problem, by_due))


@pytest.mark.parametrize("name", PAPERS)
def test_a_seed_gives_the_same_plan_again(name):
    problem = drawn(name, 8, tightness=0.8)
    first, second = (msched.solve(problem, "on-time", AMPLE, seed=3) for _ in range(2))
    assert not first.timed_out
    assert first.blocks == second.blocks


@pytest.mark.parametrize("name", [name for name in PAPERS if name != "due-dates"])
def test_loose_due_dates_give_the_best_plan(name):
    problem = with_dues(drawn(name, 8), [1e6] * 8)
    result = msched.solve(problem, "on-time", AMPLE)
    assert (result.objective, result.status) == (msched.solve(problem, "best", AMPLE).objective, "optimal")


@pytest.mark.parametrize("name", PAPERS)
def test_annealing_alone_finds_the_plan_that_the_proof_confirms(name, monkeypatch):
    problem = drawn(name, 7, tightness=0.7)
    proven = msched.solve(problem, "on-time", AMPLE)
    monkeypatch.setattr(search_of(name), "prove", lambda *_: iter(()))
    found = msched.solve(problem, "on-time", AMPLE)
    assert found.details["lateness_bound"] < proven.details["lateness_bound"] == close(lateness_of(found))
    assert found.objective == close(proven.objective)


def test_a_tiny_line_whose_times_share_no_step_is_proven():
    times = [[1.1428571428571428], [2.2020305089104424], [6.349927106111883], [4.285714285714286]]
    problem = support.flow(times, [[[7.377964473009227, 8.404061017820885], [16.571428571428573] * 2]])
    assert msched.solve(with_dues(problem, [99] * 4), "on-time", AMPLE).status == "optimal"
