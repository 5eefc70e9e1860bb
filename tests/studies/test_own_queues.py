import pytest
from hypothesis import given
from hypothesis import strategies as st

import msched
from msched.model.schedule import in_time_order, runs_of
from msched.reports.plan_totals import late_jobs
from msched.studies.own_queues import EVERY_MACHINE, OwnQueues
from tests import support
from tests.problems import strategies
from tests.support import AMPLE, PAPERS

PASSING = support.flow([[1, 4, 4, 1], [4, 1, 1, 4], [9, 1, 1, 1], [10, 1, 1, 1]], [[]] * 4)


def lanes(plan):
    runs = list(runs_of(in_time_order(plan.blocks)))
    return {
        machine: " ".join(dict.fromkeys(job for job, block in runs if block.machine == machine))
        for machine in plan.scenario.machine_names
    }


def moved(plan, machine, positions, machines=None, **keywords):
    queues = OwnQueues(plan.scenario, plan.blocks, **keywords)
    return queues.rearranged(machine, positions, machines or [machine] * len(positions)).plan


@pytest.mark.parametrize("name", PAPERS)
@given(data=st.data())
def test_the_best_plans_queues_are_timed_to_its_objective(name, data):
    problem = data.draw(strategies.scenarios(name))
    best = msched.solve(problem, time_limit=AMPLE)
    assert OwnQueues(problem, best.blocks).plan().objective == pytest.approx(best.objective, abs=1e-9)


def test_a_job_keeps_its_machine_until_it_is_given_another():
    problem = support.parallel([[1, 5], [2, 9], [3, 1], [4, None]], [None, None])
    listed = msched.solve(problem, "listed")
    assert lanes(listed) == {"M1": "J1 J2 J4", "M2": "J3"}
    assert OwnQueues(problem, listed.blocks).choices("M1") == [["M1", "M2"], ["M1", "M2"], ["M1"]]
    on_the_slow_one = moved(listed, "M1", [0, 1, 2], ["M1", "M2", "M1"])
    assert lanes(on_the_slow_one) == {"M1": "J1 J4", "M2": "J3 J2"}
    assert lanes(moved(on_the_slow_one, "M1", [1, 0])) == {"M1": "J4 J1", "M2": "J3 J2"}


def test_each_machine_of_a_line_has_its_own_order():
    passing = moved(msched.solve(PASSING, "listed"), "M3", [1, 0, 2, 3])
    assert list(lanes(passing).values()) == ["J1 J2 J3 J4", "J1 J2 J3 J4", "J2 J1 J3 J4", "J1 J2 J3 J4"]
    everywhere = moved(passing, EVERY_MACHINE, [0, 1, 3, 2])
    assert list(lanes(everywhere).values()) == ["J1 J2 J4 J3", "J1 J2 J4 J3", "J2 J1 J4 J3", "J1 J2 J4 J3"]


def test_a_job_that_skips_the_first_machine_keeps_its_place_in_the_line():
    problem = support.flow([[1, 1], [0, 1], [1, 1]], [[], []])
    queue = OwnQueues(problem, msched.solve(problem, "listed").blocks).queue(EVERY_MACHINE)
    assert [step.job for step in queue] == ["J1", "J2", "J3"]


def test_an_order_is_timed_for_its_due_dates_on_request():
    plan = msched.solve(support.due([(2, 10, 5, 1), (2, 10, 5, 1)], "total"), "listed")
    assert [entry.job for entry in late_jobs(moved(plan, "Machine", [1, 0]))] == ["J1"]
    punctual = moved(plan, "Machine", [1, 0], dues_first=True)
    assert [(block.job, block.end) for block in punctual.blocks] == [("J2", 8), ("J1", 10)]
