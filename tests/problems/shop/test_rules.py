"""Each rule on a case small enough to work out by hand."""

import math

import pytest

import msched
from tests.problems.shop.shops import TWO_SHIFTS, clock, job, once, one_machine, running, shifts, spans, step
from tests.support import AMPLE

DONE = step(9, actual={"machine": "M", "start": 0, "end": 5})
MORNINGS = {"calendar": TWO_SHIFTS, "shifts": shifts("06:00", "14:00")}
CASES = {
    "a set-up starts only when the job is there": (
        one_machine(job("A", step(2, setup=1), release=3)),
        "setup A 3-4, A 4-6",
    ),
    "a family is set up once, and a stop does not undo it": (
        one_machine(*(job(n, step(2, setup=1), family="F") for n in "AB"), maintenance=running(1, 2)),
        "setup A 0-1, A 1-3, stop 3-4, B 4-6",
    ),
    "jobs without a family each need their set-up": (
        one_machine(*(job(n, step(1, setup=1)) for n in "AB")),
        "setup A 0-1, A 1-2, setup B 2-3, B 3-4",
    ),
    "a changeover replaces the set-up": (
        one_machine(
            job("A", step(1, setup=5), family="G"),
            family="F",
            changeovers=[{"from": "F", "to": "G", "time": 2}],
        ),
        "setup A 0-2, A 2-3",
    ),
    "work does not straddle downtime": (
        one_machine(job("A", step(2, setup=1)), downtime=[[2, 4]]),
        "down 2-4, setup A 4-5, A 5-7",
    ),
    "resumable work pauses": (
        one_machine(job("A", step(2, setup=1)), downtime=[[2, 4]], resumable=True),
        "setup A 0-1, A 1-2, down 2-4, A 4-5",
    ),
    "a stop may lie inside downtime": (
        one_machine(job("A", 2), job("B", 2), downtime=[[2, 5]], maintenance=running(2, 3)),
        "A 0-2, stop 2-4, down 2-5, B 5-7",
    ),
    "set-ups do not count as running time": (
        one_machine(job("A", step(3, setup=4)), maintenance=running(1, 3)),
        "setup A 0-4, A 4-7",
    ),
    "running time may already be past the limit": (
        one_machine(job("A", 1), maintenance=running(2, 3, used_time=7)),
        "stop 0-2, A 2-3",
    ),
    "a long resumable run is cut at each limit": (
        one_machine(job("A", 5), maintenance=running(1, 2), resumable=True),
        "A 0-2, stop 2-3, A 3-5, stop 5-6, A 6-7",
    ),
    "the one stop comes even after the work": (
        one_machine(job("A", 1), maintenance=once(5, 9, 2)),
        "A 0-1, stop 5-7",
    ),
    "stops on the clock go on through idle time": (
        one_machine(job("A", 2, release=9), maintenance=clock(3, 4, 1)),
        "stop 3-4, stop 7-8, A 9-11",
    ),
    "an overdue stop starts at once": (
        one_machine(job("A", 1), now=10, maintenance=clock(3, 4, 1, last=-2)),
        "stop 10-11, A 11-12",
    ),
    "an actual step is a fact, and holds its machine": (
        one_machine(job("A", DONE), job("B", 1), now=2, downtime=[[1, 3]]),
        "A 0-5, down 1-3, B 5-6",
    ),
    "a step of no length waits for no machine": (
        one_machine(job("A", step(0, setup=3, wait=1), 1), downtime=[[0, 1]]),
        "down 0-1, A 1-2",
    ),
    "work and stops pause between a machine's own shifts": (
        one_machine(job("A", 7), job("B", 9), maintenance=running(2, 9), **MORNINGS),
        "A 0-7, stop 7-8, stop 16-17, B 17-24, B 32-34",
    ),
    "the clock counts only a machine's own hours": (
        one_machine(job("A", 10), job("B", 10), maintenance=clock(10, 11, 1), **MORNINGS),
        "A 0-8, A 16-18, stop 18-19, B 19-24, B 32-37",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_listed_keeps_the_rule(name):
    shop, expected = CASES[name]
    assert ", ".join(spans(msched.solve(shop, "listed"))) == expected


@pytest.mark.parametrize(
    ("objective", "expected"),
    [("lateness", 2 * 5 + 8), ("late-jobs", 3), ("makespan", 7), ("flow-time", 2 * 4 + 7 + 7)],
)
def test_each_objective_counts_the_last_wait(objective, expected):
    jobs = job("A", step(2, wait=2), release=1, due=0, weight=2), job("B", 4, due=-1)
    shop = one_machine(*jobs, job("C", step(0, wait=7)), objective=objective)
    assert msched.solve(shop, "listed").objective == expected


def test_the_default_objective_follows_the_due_dates():
    assert [one_machine(job("A", 1, due=due)).objective_kind.name for due in (5, None)] == [
        "lateness",
        "makespan",
    ]


def test_listed_takes_the_machine_where_a_step_ends_first():
    jobs = [job("A", step(times={"M": 3, "N": 4})), job("B", step(times={"M": 2, "N": 4}))]
    result = msched.solve(msched.Shop(jobs=jobs, machines=[{"name": "M"}, {"name": "N"}]), "listed")
    assert [(block.job, block.machine) for block in result.blocks] == [("A", "M"), ("B", "N")]


def test_edd_takes_what_is_waiting_when_the_machine_is_free():
    jobs = job("A", 2), job("B", 2, due=9), job("C", 1, release=1, due=2), job("D", 1, release=4, due=1)
    assert spans(msched.solve(one_machine(*jobs), "edd")) == ["B 0-2", "C 2-3", "A 3-5", "D 5-6"]
    after_downtime = one_machine(*jobs, downtime=[[0, 4]])
    assert spans(msched.solve(after_downtime, "edd"))[1:] == ["D 4-5", "C 5-6", "B 6-8", "A 8-10"]


@pytest.mark.parametrize("method", ["listed", "edd", "cp", "best"])
def test_a_step_that_fits_only_without_its_set_up_follows_its_family(method):
    long, short = job("A", step(4, setup=2), family="F"), job("B", step(1, setup=2), family="F")
    result = msched.solve(one_machine(long, short, maintenance=clock(0, 6, 1)), method, AMPLE)
    assert spans(result) == ["setup B 0-2", "B 2-3", "stop 3-4", "A 4-8"]
    neither = one_machine(long, long | {"name": "B"}, maintenance=clock(0, 6, 1))
    with pytest.raises(msched.InputError, match=r"step 1 takes 6 with its set-up on 'M'.*resumable"):
        msched.solve(neither, method, AMPLE)


def test_best_holds_a_stop_back_where_that_saves_a_later_job():
    """A stop at 0 would end too early for B to fit before the next one."""
    jobs = job("A", 1, due=3), job("B", 3, release=3, due=6, weight=9)
    result = msched.solve(one_machine(*jobs, maintenance=clock(3, 5, 1, last=-3)), time_limit=AMPLE)
    assert (spans(result), result.status) == (["A 0-1", "stop 1-2", "B 3-6"], "optimal")


@pytest.mark.parametrize(("then", "order"), [("flow-time", "CBA"), ("lateness", "ABC")])
def test_best_breaks_ties_by_the_second_objective(then, order):
    jobs = [job("A", 3, due=3), job("B", 2, due=5), job("C", 1, due=6)]
    shop = msched.Shop(jobs=jobs, machines=[{"name": "M"}], objective="makespan", then=then)
    assert "".join(block.job for block in msched.solve(shop, time_limit=AMPLE).blocks) == order


def test_best_has_no_needless_set_ups_or_stops():
    jobs = [job(f"J{n}", step(1, setup=1), family="FG"[n % 2], release=n // 4 * 20, due=99) for n in range(6)]
    result = msched.solve(one_machine(*jobs, maintenance=running(1, 6)), time_limit=AMPLE)
    assert [sum(block.kind == kind for block in result.blocks) for kind in ("setup", "maintenance")] == [3, 0]


def test_dates_are_the_truth_and_follow_the_calendar():
    dated = (
        job("A", 1, due=1, due_at="2026-12-30", release_at="2027-01-05"),
        job("B", 1, due_at="2027-01-05T00:00"),
    )
    shop = one_machine(*dated, calendar=TWO_SHIFTS, downtime_at=[["2027-01-04T20:00", "2027-01-05T07:00"]])
    one_shift = msched.from_dict(
        shop.to_dict() | {"calendar": TWO_SHIFTS | {"shifts": shifts("06:00", "14:00")}}
    )
    assert [
        (each.jobs[0].due, each.jobs[0].release, each.jobs[1].due, each.machines[0].downtime)
        for each in (shop, one_shift)
    ] == [(-32, 16, 16, ((14, 17),)), (-16, 8, 8, ((8, 9),))]


@pytest.mark.parametrize(
    ("shop", "expected"),
    [
        (one_machine(job("A", 0.1), job("B", 0.2), maintenance=running(5, 0.3)), 0.3),
        (one_machine(job("A", 0.25), job("B", 0.5), maintenance=clock(1e14, 1e15, 3)), 0.75),
        (one_machine(job("A", 0.25), maintenance=once(1e13, 1e14, 5), downtime=[[1e14, 1e15]]), 0.25),
        (one_machine(job("A", 1e-9), job("B", 2e-9), maintenance=running(1e-9, 2e-9)), 4e-9),
        (one_machine(job("A", 0.25), maintenance=running(1, 1000, used_time=1000)), 1.25),
        (one_machine(job("A", 0.1), job("B", 0.2, due=0.1 + 0.2 - 1e-16), objective="late-jobs"), 0),
        (
            one_machine(job("A", 2**0.5), job("B", 3**0.5), maintenance=running(1, 2**0.5 + 3**0.5)),
            2**0.5 + 3**0.5,
        ),
    ],
)
@pytest.mark.parametrize("method", ["cp", "best"])
def test_very_large_very_small_and_inexact_times(shop, expected, method):
    result = msched.solve(shop, method, AMPLE)
    assert (result.objective, result.status) == (pytest.approx(expected), "optimal")


def test_a_stop_that_ends_with_the_shift_is_one_block_whatever_the_times():
    rules = MORNINGS | {"resumable": True, "maintenance": running(1, 7)}
    plan = msched.solve(one_machine(job("A", 9), job("B", math.pi), **rules), "listed")
    assert spans(plan) == ["A 0-7", "stop 7-8", "A 16-18", "B 18-21.1416"]
