"""The shop at a later moment, on tiny named cases."""

import re

import pytest

import msched
from msched.problems.shop.replanning.news import News
from msched.studies.replanning import carried_on
from tests.problems.shop.shops import TWO_SHIFTS, clock, job, once, one_machine, running, shifts, spans, step
from tests.support import flexible


def listed(shop):
    return msched.solve(shop, "listed")


def three(**machine):
    """A 0-2, B 2-6 and C 6-9."""
    return listed(one_machine(job("A", 2), job("B", 4), job("C", 3), **machine))


def routed():
    """A on M 0-2 and on N 3-6; B on M 2-4 and on N 6-7."""
    jobs = [job("A", step(2, wait=1), step(times={"N": 3})), job("B", 2, step(times={"N": 1, "M": 9}))]
    return listed(msched.Shop(jobs=jobs, machines=[{"name": "M"}, {"name": "N"}]))


def later(result, at, **news):
    return spans(msched.saved_plan(msched.replan(result, at, **news)))


def actuals(shop):
    return {
        f"{job.name}{number}": (step.actual.start, step.actual.end)
        for job in shop.jobs
        for number, step in enumerate(job.steps, 1)
        if step.actual
    }


@pytest.mark.parametrize(
    ("at", "begun"), [(0, ""), (2, "A1"), (2.5, "A1 B1"), (6, "A1 B1"), (99, "A1 B1 C1")]
)
def test_what_began_before_the_moment_is_actual(at, begun):
    shop = msched.replan(three(), at)
    assert (shop.now, " ".join(actuals(shop))) == (at, begun)
    assert spans(msched.saved_plan(shop)) == ["A 0-2", "B 2-6", "C 6-9"]


def test_a_step_has_begun_with_its_setup_and_leaves_its_family():
    plan = listed(one_machine(job("A", step(2, setup=1), family="X"), job("B", step(1, setup=1), family="X")))
    shop = msched.replan(plan, 0.5)
    assert (actuals(shop), shop.machines[0].family) == ({"A1": (0, 3)}, "X")
    assert spans(msched.solve(shop)) == ["A 0-3", "B 3-4"]


@pytest.mark.parametrize(
    ("at", "state"), [(1, (0, 3, 3)), (5, (0, 7, 4)), (6, (0, 7, 4)), (6.5, (8, 0, 0)), (9, (8, 3, 1))]
)
def test_the_meter_and_the_count_carry_forward(at, state):
    plan = three(maintenance=running(2, 7, max_jobs=9, used_time=1, used_jobs=2))
    assert spans(plan) == ["A 0-2", "B 2-6", "stop 6-8", "C 8-11"]
    rule = msched.replan(plan, at).machines[0].maintenance
    assert (rule.last, rule.used_time, rule.used_jobs) == state


def test_a_stop_still_to_come_in_a_running_steps_pause_is_counted():
    plan = three(maintenance=running(1, 5), resumable=True)
    assert spans(plan)[:4] == ["A 0-2", "B 2-5", "stop 5-6", "B 6-7"]
    rule = msched.replan(plan, 3).machines[0].maintenance
    assert (rule.last, rule.used_time) == (6, 1)
    rule = msched.replan(plan, 3, down={"M": 2}).machines[0].maintenance
    assert (rule.last, rule.used_time) == (8, 1)


def test_a_single_stop_is_not_made_twice_and_still_blocks_while_it_lasts():
    plan = three(maintenance=once(2, 5, 3))
    assert later(plan, 2) == ["A 0-2", "stop 2-5", "B 5-9", "C 9-12"]
    assert spans(listed(msched.replan(plan, 3))) == ["A 0-2", "down 2-5", "B 5-9", "C 9-12"]
    assert msched.replan(plan, 5).machines[0].maintenance is None


def test_a_stop_on_the_clock_that_fell_due_after_the_last_work_comes_first():
    plan = listed(one_machine(job("A", 2), maintenance=clock(4, 6, 1)))
    assert later(plan, 20, add=[job("R", 1)]) == ["A 0-2", "stop 20-21", "R 21-22"]


def test_an_interrupted_step_goes_on_after_the_breakdown():
    assert later(three(), 3, down={"M": 3}) == ["A 0-2", "B 2-9", "down 3-6", "C 9-12"]


def test_it_also_pauses_for_planned_downtime_and_a_second_breakdown():
    shop = msched.replan(three(downtime=[(8, 10)]), 3, down={"M": 3})
    assert actuals(shop)["B1"] == (2, 11)
    assert actuals(msched.replan(msched.saved_plan(shop), 5, down={"M": 2}))["B1"] == (2, 12)


def test_it_also_pauses_between_the_machines_own_shifts():
    plan = three(calendar=TWO_SHIFTS, shifts=shifts("06:00", "14:00"))
    assert actuals(msched.replan(plan, "2027-01-04T09:00", down={"M": 3}))["B1"] == (2, 17)


def test_a_breakdown_joins_downtime_that_has_dates():
    plan = three(calendar=TWO_SHIFTS, downtime_at=[("2027-01-05T06:00", "2027-01-05T08:00")])
    assert msched.replan(plan, 3, down={"M": 1}).machines[0].downtime == ((16, 18), (3, 4))


def test_a_breakdown_that_began_earlier_holds_up_the_past():
    carried = carried_on(routed(), News(at=5, down=[{"machine": "M", "duration": 3, "start": 1}]))
    assert actuals(carried.plan.scenario) == {"A1": (0, 5)}
    assert carried.notes == [
        "Taken not to have begun, since the work before was held up: step 1 of 'B' and step 2 of 'A'."
    ]


@pytest.mark.parametrize(
    ("at", "report", "wanted"),
    [
        (5, {"job": "B", "end": 4}, ["A 0-2", "B 2-4", "C 5-8"]),
        (5, {"job": "B"}, ["A 0-2", "B 2-5", "C 5-8"]),
        (8, {"job": "B", "end": 7}, ["A 0-2", "B 2-7", "C 7-10"]),
        (8, {"job": "B", "state": "running", "end": 10}, ["A 0-2", "B 2-10", "C 10-13"]),
        (8, {"job": "B", "state": "running"}, ["A 0-2", "B 8-12", "C 12-15"]),
        (5, {"job": "B", "state": "running"}, ["A 0-2", "B 2-6", "C 6-9"]),
        (5, {"job": "B", "state": "not-begun"}, ["A 0-2", "B 5-9", "C 9-12"]),
        (7, {"job": "A", "state": "not-begun"}, ["B 2-6", "C 6-9", "A 9-11"]),
        (5, {"job": "C", "state": "running"}, ["A 0-2", "B 2-5", "C 5-8"]),
    ],
)
def test_a_step_that_went_otherwise(at, report, wanted):
    assert later(three(), at, progress=[report]) == wanted


def test_the_meter_counts_what_a_step_really_took():
    plan = three(maintenance=running(1, 50))
    rule = msched.replan(plan, 7, progress=[{"job": "B", "end": 7}]).machines[0].maintenance
    assert rule.used_time == 7


def test_a_late_step_holds_up_its_route_and_its_machine():
    shop = msched.replan(routed(), 6, progress=[{"job": "A", "step": 1, "end": 4}])
    assert actuals(shop) == {"A1": (0, 4), "A2": (5, 8), "B1": (4, 6)}


def test_a_finished_order_has_finished_all_its_steps():
    shop = msched.replan(routed(), 3, progress=[{"job": "B"}])
    assert set(actuals(shop)) == {"A1", "B1", "B2"}
    assert max(end for _, end in actuals(shop).values()) == 3


def test_a_step_that_ran_on_another_machine():
    shop = msched.replan(routed(), 20, progress=[{"job": "B", "step": 2, "machine": "M", "end": 15}])
    assert dict(shop.jobs[1].steps[1].actual) == {"machine": "M", "start": 6, "end": 15}


def test_the_last_replan_can_be_corrected():
    first = msched.saved_plan(msched.replan(three(), 3))
    assert later(first, 4, progress=[{"job": "B", "end": 4}]) == ["A 0-2", "B 2-4", "C 4-7"]
    assert later(first, 4, progress=[{"job": "B", "state": "not-begun"}]) == ["A 0-2", "B 4-8", "C 8-11"]


def test_a_cancelled_order_frees_its_machine_and_keeps_its_past():
    plan = listed(one_machine(job("A", 2, 2, due=1), job("B", 4, due=9), job("C", 3, due=9)))
    shop = msched.replan(plan, 1.5, cancelled=["A", "B"])
    assert spans(msched.saved_plan(shop)) == ["A 0-1.5", "C 1.5-4.5"]
    assert msched.saved_plan(shop).objective == 0


def test_a_rush_order_is_last_in_the_old_order_and_first_in_the_new():
    shop = msched.replan(three(), 1, add=[job("R", 1, due=3)])
    assert spans(msched.saved_plan(shop))[-1] == "R 9-10"
    assert spans(msched.revise(shop)) == ["A 0-2", "R 2-3", "B 3-7", "C 7-10"]


def test_a_papers_plan_is_replanned_as_a_shop():
    plan = msched.solve(flexible([1, 2, 3, 4], 5, 7, 2))
    shop = msched.replan(plan, 2)
    assert isinstance(shop, msched.Shop)
    assert msched.revise(shop).objective == plan.objective


def test_it_saves_and_opens_with_its_plan(tmp_path):
    shop = msched.replan(three(maintenance=running(2, 7)), 3, down={"M": 1})
    msched.save(tmp_path / "later.json", shop)
    assert msched.load(tmp_path / "later.json") == shop


@pytest.mark.parametrize(
    ("news", "words"),
    [
        ({"at": 2}, "The time 2 is before the last replan, at 3"),
        ({"cancelled": ["Z"]}, "no order 'Z'"),
        ({"cancelled": ["A", "B"], "add": [job("A", 1)]}, "already is an order 'A'"),
        ({"down": {"Saw": 1}}, "no machine 'Saw'. Use 'M' or 'N'"),
        ({"down": {"M": -1}}, "negative"),
        ({"add": [job("R", step(times={"Saw": 1}))]}, "unknown machine 'Saw'"),
        ({"progress": [{"job": "Z"}]}, "no order 'Z'"),
        ({"progress": [{"job": "A", "step": 3}]}, "'A' has no step 3"),
        (
            {"progress": [{"job": "A", "end": 9}]},
            "Job 'A', step 2 cannot have finished at 9, since it is only 5",
        ),
        ({"progress": [{"job": "A", "end": 1}]}, "since step 1 before it ended at 2"),
        ({"progress": [{"job": "B", "step": 1, "end": 1}]}, "since it began at 2"),
        ({"progress": [{"job": "A", "step": 2, "state": "running", "end": 4}]}, "it is already 5"),
        ({"progress": [{"job": "A", "state": "running"}]}, "Say which of its steps"),
        ({"progress": [{"job": "A", "machine": "M"}]}, "step 2 cannot run on 'M'"),
        (
            {"progress": [{"job": "A"}, {"job": "A", "step": 2, "state": "not-begun"}]},
            "two reports that differ",
        ),
        (
            {"progress": [{"job": "B"}, {"job": "B", "state": "not-begun"}]},
            "while step 1 before it has not begun",
        ),
        (
            {"progress": [{"job": name, "step": 2, "state": "running", "end": 8} for name in "AB"]},
            "cannot both be running on 'N'",
        ),
    ],
)
def test_what_cannot_be_is_named(news, words):
    plan = msched.saved_plan(msched.replan(routed(), 3))
    with pytest.raises(msched.InputError, match=re.escape(words)):
        msched.replan(plan, **{"at": 5} | news)
