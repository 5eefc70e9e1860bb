"""Work that a file of progress does not call done is never booked as done, whatever the plan expected."""

import pytest

import msched
from msched.files.progress import read_progress
from msched.problems.shop.replanning.news import News
from msched.studies.replanning import carried_on
from tests.files.shops import files, noted, shop_from

SHOP = shop_from("Order,Step,Machine,Time (h)\nA,10,Saw,1\nA,20,Mill,2\nB,10,Saw,2")
PLAN = msched.solve(SHOP, "listed")  # A on the saw 0-1 and on the mill 1-3; B on the saw 1-3.
STATUSES = [
    "Late",
    "On hold",
    "In progress",
    "Released",
    "Open",
    "Not done",
    "Verspätet",
    "Zork",
    "50%",
    "S7",
]
HEADER = "Order,Step,Machine,Time (h),"
SHAPES = {
    "order": "Order,Status\nA,{0}\nB,Done",
    "step": "Order,Step,Status\nA,20,{0}\nB,10,Done",
    "every row": HEADER + "Status\nA,10,Saw,1,{0}\nA,20,Mill,2,{0}\nB,10,Saw,2,Done",
    "first row": HEADER + "Status\nA,10,Saw,1,{0}\nA,20,Mill,2,\nB,10,Saw,2,Done",
    "last step": HEADER + "Status\nA,10,Saw,1,Done\nA,20,Mill,2,{0}\nB,10,Saw,2,Done",
    "order's column": HEADER + "Order status\nA,10,Saw,1,{0}\nA,20,Mill,2,{0}\nB,10,Saw,2,Done",
    "two columns": HEADER
    + "Order status,Operation status\nA,10,Saw,1,{0},Done\nA,20,Mill,2,{0},\nB,10,Saw,2,Done,",
    "odd steps": HEADER + "Status\nA,7,Oven,1,Done\nA,8,Oven,1,Done\nA,9,Saw,2,{0}\nB,10,Saw,2,Done",
    "two files": "Order,Step,Machine,Time (h)\nA,10,Saw,1\nA,20,Mill,2\nB,10,Saw,2|Order,Status\nA,{0}\nB,Done",
}


def carried(text, at, plan=PLAN):
    reading = read_progress(files(*text.split("|")), plan.scenario)
    return carried_on(plan, News(at=at, progress=reading.reports, cancelled=reading.cancelled))


def done(plan):
    shop = plan.scenario
    steps = ((f"{job.name}{n}", step.actual) for job in shop.jobs for n, step in enumerate(job.steps, 1))
    return {name for name, actual in steps if actual and actual.end <= shop.now}


@pytest.mark.parametrize("shape", SHAPES)
def test_an_order_that_the_plan_expected_finished_still_has_work_to_do(shape):
    for status in STATUSES:
        plan = carried(SHAPES[shape].format(status), 6).plan
        assert (status, done(plan) - {"A1"}) == (status, {"B1"})
        assert plan.scenario.job_ends(plan.blocks)["A"] > 6


@pytest.mark.parametrize("shape", ["order", "first row", "order's column", "two columns", "two files"])
@pytest.mark.parametrize("status", ["Late", "On hold", "In progress", "Zork"])
def test_an_order_that_the_plan_has_under_way_goes_on_as_planned(shape, status):
    plan = carried(SHAPES[shape].format(status), 2).plan
    assert (done(plan), plan.scenario.job_ends(plan.blocks)["A"]) == ({"A1", "B1"}, 3)


def test_the_notes_say_what_was_assumed():
    text = "Order,Status\nA,On hold\nB,Zork"
    reading = read_progress(files(text), SHOP)
    assert noted(reading, "On hold", "'A'")
    assert noted(reading, "'Zork'", "replace it with 'Done'")
    assert noted(carried(text, 6), "planned again", "step 2 of 'A'", "'B'")
    assert noted(read_progress(files(SHAPES["every row"].format("")), SHOP), "no status", "'A'")


def test_what_shows_that_work_is_done_goes_before_a_vague_status():
    assert done(carried("Order,Step,Status\nA,10,Late\nA,20,Done", 6).plan) == {"A1", "A2", "B1"}
    assert done(carried("Order,Status\nA,Late\nA,Done\nB,Completed late", 6).plan) == {"A1", "A2", "B1"}
    assert done(carried("Order,Status,Actual end\nA,Late,4\nB,Late,", 6).plan) == {"A1", "A2"}


def test_an_export_with_no_actual_end_for_a_step():
    text = HEADER + "Actual end\nA,10,Saw,1,2027-01-04 07:00\nA,20,Mill,2,\nB,10,Saw,2,"
    assert done(carried(text, 6).plan) == {"A1"}


def test_it_undoes_what_an_earlier_replan_booked():
    earlier = msched.saved_plan(msched.replan(PLAN, 5))
    assert done(carried("Order,Status\nA,Late", 6, earlier).plan) == {"A1", "B1"}


def test_it_is_not_taken_as_done_early_because_its_machine_has_moved_on():
    assert done(carried("Order,Step,Status\nA,10,Late\nB,10,Running", 0.5).plan) == set()


@pytest.mark.parametrize(("at", "steps"), [(3, {"A1"}), (7, set())])
def test_an_order_is_unfinished_while_it_waits_after_its_last_work(at, steps):
    job = {"name": "A", "steps": [{"times": {"M": 1}, "wait": 5}, {"times": {"M": 0}}]}
    plan = msched.solve(msched.Shop(jobs=[job], machines=[{"name": "M"}]), "listed")
    assert done(carried("Order,Status\nA,In progress", at, plan).plan) == steps
