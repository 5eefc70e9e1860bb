"""The earliest harmless finish, against a search of every tick."""

import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import msched
from msched.files.added_orders import read_added_orders
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.problems.shop.replanning import fitting_in, making_way
from msched.reports.promise_answer import payer_rows, promise_sentences, promise_tables
from msched.studies.promising import accepted
from tests.problems.shop.brute_force import optimum
from tests.problems.shop.shops import TWO_SHIFTS, job, one_machine, spans, step
from tests.problems.shop.strategies import scenarios
from tests.support import AMPLE, ROOT, sample

FORBIDDING = 1000
"""The brute force looks fewer ticks ahead than this."""


def limits_of(plan):
    ends = plan.scenario.job_ends(plan.blocks)
    return {job.name: max(job.due, ends[job.name]) for job in plan.scenario.jobs if job.due is not None}


def harms(plan, before):
    ends = plan.scenario.job_ends(plan.blocks)
    return sorted(name for name, limit in limits_of(before).items() if ends[name] > limit + 1e-9)


def delays(plan, before):
    ends, old = plan.scenario.job_ends(plan.blocks), before.scenario.job_ends(before.blocks)
    return {name: ends[name] - end for name, end in old.items() if ends[name] > end + 1e-9}


@settings(max_examples=40)
@given(scenarios(), st.sampled_from(["listed", "best"]))
def test_it_equals_a_brute_force(data, method):
    *others, enquiry = data["jobs"]
    assume(others)
    enquiry["steps"][0].pop("actual", None)
    before = msched.solve(msched.from_dict(data | {"jobs": others}), method, AMPLE)
    answer, limits = msched.promise(before, [enquiry], AMPLE), limits_of(before)
    jobs = [own | {"due": limits.get(own["name"]), "weight": FORBIDDING} for own in others]
    strict = data | {"objective": "lateness", "jobs": [*jobs, enquiry | {"due": 0, "weight": 1}]}
    [row] = answer.rows
    assert row["end"] == pytest.approx(optimum(msched.from_dict(strict)))
    assert (answer.is_earliest, harms(answer.plan, before)) == (True, [])
    assert row["first_end"] <= row["end"]
    assert sorted(payer["job"] for payer in answer.payers) == harms(answer.first, before)
    for rows, plan in ((answer.moved_back, answer.plan), (answer.first_moved_back, answer.first)):
        assert {row["job"]: row["by"] for row in rows} == pytest.approx(delays(plan, before))


def busy(calendar=None):
    """A 0-3 is just on time, B 3-5 is late, C 5-6 has room, and D 6-8 has no date."""
    jobs = job("A", 3, due=3), job("B", 2, due=4), job("C", 1, due=7), job("D", 2)
    return msched.solve(one_machine(*jobs, calendar=calendar), "listed")


@pytest.mark.parametrize("most_tasks_to_prove", [0, 25])
def test_it_waits_only_for_the_orders_that_it_would_harm(monkeypatch, most_tasks_to_prove):
    monkeypatch.setattr(fitting_in, "_MOST_TASKS_TO_PROVE", most_tasks_to_prove)
    answer = msched.promise(busy(), [job("E", 2)], AMPLE)
    assert answer.rows == [{"job": "E", "end": 8, "first_end": 2}]
    assert spans(answer.plan) == ["A 0-3", "B 3-5", "C 5-6", "E 6-8", "D 8-10"]
    assert answer.is_earliest == bool(most_tasks_to_prove)


def test_it_is_proven_where_the_times_have_no_common_step():
    jobs = job("A", math.pi, due=math.pi), job("B", math.e, due=4), job("C", 2**0.5, due=7.5), job("D", 2)
    answer = msched.promise(msched.solve(one_machine(*jobs), "listed"), [job("E", 3**0.5)], 20)
    assert answer.rows[0]["end"] == pytest.approx(math.pi + math.e + 2**0.5 + 3**0.5)
    assert answer.is_earliest


def test_it_says_who_pays_for_going_first():
    answer = msched.promise(busy(TWO_SHIFTS), [job("E", 1, due=5)], AMPLE)
    assert answer.payers == [
        {"job": "B", "end_before": 5, "end": 6, "late_by": 2},
        {"job": "A", "end_before": 3, "end": 4, "late_by": 1},
    ]
    assert promise_sentences(answer) == [
        "Order 'E' can be done by Mon 4 Jan 12:00, if 2 other orders move back.",
        "Moved back, but not made late: 'C' by 1 h and 'D' by 1 h.",
        "That is 1 h after the date that was asked for.",
        "Going first gives Mon 4 Jan 07:00, and makes 2 orders late or later: 'B' and 'A'.",
        "Then 2 further orders move back without getting late.",
        "It is proven that no harmless plan is sooner.",
    ]
    assert [row["Was to end"] for row in payer_rows(answer)] == ["Mon 4 Jan 11:00 (late)", "Mon 4 Jan 09:00"]


@pytest.mark.parametrize(("asked", "due"), [(None, 6), (5, 6), (30, 30)])
def test_an_accepted_order_is_due_when_it_was_promised(asked, due):
    for calendar in (None, TWO_SHIFTS):
        plan = accepted(msched.promise(busy(calendar), [job("E", 1, due=asked)], AMPLE), goes_first=False)
        assert [job.due for job in plan.scenario.jobs] == [3, 4, 7, None, due]


def test_a_whole_week_is_not_harmed_at_a_later_moment():
    week = sample("shop", "week")
    before = msched.saved_plan(msched.replan(msched.solve(week, "edd"), 20))
    enquiry = [week.jobs[n].with_fields(name=f"E{n}") for n in (3, 4)]
    answer = msched.promise(before, enquiry, 0.5)
    assert harms(answer.plan, before) == []
    assert all(20 < row["end"] < max(block.end for block in before.blocks) for row in answer.rows)


@pytest.mark.parametrize(
    ("add", "words"),
    [
        ([], "is empty"),
        ([job("A", 1)], "already is an order 'A'"),
        ([job("E", step(1, actual={"machine": "M", "start": 0, "end": 1}))], "'E' has begun"),
    ],
)
def test_a_bad_enquiry_is_named(add, words):
    with pytest.raises(msched.InputError, match=words):
        msched.promise(busy(), add)


def test_the_orders_that_move_back_are_listed():
    answer = msched.promise(busy(TWO_SHIFTS), [job("E", 1)], AMPLE)
    dates = {"end_before_at": "2027-01-04T12:00:00", "end_at": "2027-01-04T13:00:00"}
    assert answer.moved_back[0] == {"job": "C", "end_before": 6, "end": 7, "by": 1, **dates}
    tables = promise_tables(answer)
    assert {title: [row["Order"] for row in rows] for title, rows in tables.items()} == {
        "Who moves back for this date": ["C", "D"],
        "Who pays if it goes first": ["B", "A"],
        "Who else moves back if it goes first": ["C", "D"],
    }
    assert tables["Who moves back for this date"][1] == {
        "Order": "D",
        "Due": "",
        "Was to end": "Mon 4 Jan 14:00",
        "Would end": "Mon 4 Jan 15:00",
        "Moves back by": "1 h",
    }


def test_it_says_so_if_nothing_moves_back():
    answer = msched.promise(busy(), [job("E", 1, release=8)], AMPLE)
    assert promise_sentences(answer)[0] == "Order 'E' can be done by 9, and no other order moves back."
    assert (answer.moved_back, promise_tables(answer)) == ([], {})


@pytest.mark.parametrize("most_tasks_to_prove", [0, 25])
def test_no_machine_stands_idle_for_an_enquiry_that_goes_first(monkeypatch, most_tasks_to_prove):
    monkeypatch.setattr(making_way, "_MOST_TASKS_TO_PROVE", most_tasks_to_prove)
    saw, mill = ({"times": {name: 4}} for name in ("Saw", "Mill"))
    jobs = [job("A", saw, due=4), job("B", mill, due=4)]
    before = msched.solve(msched.Shop(machines=[{"name": "Saw"}, {"name": "Mill"}], jobs=jobs), "listed")
    answer = msched.promise(before, [job("E", saw, mill)], AMPLE)
    assert (answer.rows[0]["first_end"], harms(answer.first, before)) == (8, ["A"])


def test_going_first_in_a_replanned_week_costs_little():
    before = msched.saved_plan(msched.load(ROOT / "tests/data/going_first.json"))
    enquiry = read_added_orders(
        [File("enquiry.csv", (ROOT / "tests/data/going_first.csv").read_bytes())],
        before.scenario,
        ReadOptions(),
    )
    answer = msched.promise(before, enquiry.jobs, 4)
    assert (answer.rows[0]["first_end"], answer.first.objective) == (38.25, 6.5)


@settings(max_examples=40)
@given(scenarios())
def test_going_first_does_the_least_harm_that_its_date_allows(data):
    *others, enquiry = data["jobs"]
    assume(others)
    enquiry["steps"][0].pop("actual", None)
    # Every order is only just on time, so that going first does harm.
    loose = msched.solve(msched.from_dict(data | {"jobs": others}), "listed")
    ends = loose.scenario.job_ends(loose.blocks)
    others = [own | {"due": ends[own["name"]]} for own in others]
    before = msched.solve(msched.from_dict(data | {"jobs": others}), "listed")
    answer = msched.promise(before, [enquiry], AMPLE)
    firm = enquiry | {"due": answer.rows[0]["first_end"], "weight": 10 * FORBIDDING}
    strict = msched.from_dict(data | {"objective": "lateness", "jobs": [*others, firm]})
    assert strict.evaluate(answer.first.blocks) == pytest.approx(optimum(strict), abs=1e-6)
