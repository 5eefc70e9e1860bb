"""Simulated runs keep every rule of the shop, and with the planned times they keep the plan's ends."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import msched
from msched.problems.shop.simulation.course import AS_PLANNED, BY_RULE, WITH_STOPS
from msched.problems.shop.simulation.simulator import Simulator
from tests import support
from tests.problems.shop.odd_plans import odd_plans
from tests.problems.shop.written_runs import written_run


def check_runs(simulator, runs):
    [factors] = simulator.factors(runs, seed=len(simulator.course.stops))
    all_ends, split_runs = simulator.run(factors)
    steps = sum(len(job.steps) for job in simulator.shop.problem.jobs)
    for row, ends in zip(factors.tolist(), all_ends, strict=True):
        problem, blocks = written_run(simulator, row)
        problem.check(blocks)
        assert list(problem.job_ends(blocks).values()) == pytest.approx(simulator.shop.grid.times(ends))
        split_runs -= sum(len(job.steps) for job in problem.jobs) > steps
    assert split_runs == 0


def keeping(simulator, levels):
    for step in simulator.course.steps:
        step.keeping = levels() if step.time else BY_RULE
    simulator.load_course()
    return simulator


@given(odd_plans(), st.sampled_from([0.02, 0.2, 1]), st.randoms(use_true_random=True))
def test_every_run_passes_the_check_with_its_own_times(plans, spread, random):
    for plan in plans:
        simulator = Simulator(plan.scenario, plan.blocks, spread)
        check_runs(simulator, 1)
        check_runs(
            keeping(simulator, lambda: random.choice([BY_RULE, WITH_STOPS, AS_PLANNED, AS_PLANNED])), 2
        )


@pytest.mark.parametrize("name", ["cnc", "week"])
def test_runs_of_the_samples_pass_the_check(name):
    plan = msched.solve(support.sample("shop", name), "edd")
    check_runs(Simulator(plan.scenario, plan.blocks, 0.4), 4)


@given(odd_plans())
def test_steps_that_all_keep_to_the_plan_repeat_it(plans):
    """So there is always a way to end no job later than planned."""
    for plan in plans:
        simulator = keeping(Simulator(plan.scenario, plan.blocks, 0), lambda: AS_PLANNED)
        for machine in range(len(plan.scenario.machines)):
            simulator._loosen_limits(machine)
        [ends], _ = simulator.run(next(simulator.factors(1, seed=0)))
        assert simulator.shop.grid.times(ends) == pytest.approx(simulator.planned_ends, rel=1e-9)
