"""The check refuses each kind of broken plan."""

import pytest

from msched.model.errors import BrokenRule
from msched.model.schedule import StepBlock
from tests.problems.shop.shops import TWO_SHIFTS, blocks, clock, job, once, one_machine, running, shifts, step

A, B = job("A", 2), job("B", 2)
SET_UP = job("A", step(2, setup=1), release=1)
FACT = job("A", step(2, actual={"machine": "M", "start": 0, "end": 3}))
MORNINGS = {"calendar": TWO_SHIFTS, "shifts": shifts("06:00", "14:00")}


@pytest.mark.parametrize(
    ("shop", "good", "bad", "fault"),
    [
        (one_machine(A, B), "A 0-2, B 2-4", "A 0-2", "job 'B' never runs"),
        (one_machine(A, B), "A 0-2, B 2-4", "A 0-2, B 1-3", "overlaps"),
        (one_machine(A), "A 0-2", "A 0-1.9", "needs a run of 2"),
        (one_machine(A), "A 0-2", "A 0-1, A 2-3", "not resumable"),
        (one_machine(A), "A 0-2", "A 0-2, stop 2-3", "no maintenance"),
        (one_machine(A), "A 0-2", "A 0-2, down 2-3", "not in the scenario"),
        (one_machine(A, now=1), "A 1-3", "A 0-2", "before the machine is free"),
        (one_machine(SET_UP), "setup A 1-2, A 2-4", "A 2-4", "needs a set-up of 1"),
        (one_machine(SET_UP), "setup A 1-2, A 2-4", "setup A 0-1, A 1-3", "before the job is there"),
        (one_machine(SET_UP), "setup A 1-2, A 2-4", "setup A 1-2, A 3-5", "not resumable"),
        (one_machine(SET_UP), "setup A 1-2, A 2-4", "A 1-3, setup A 3-4", "no run after it"),
        (one_machine(SET_UP | {"family": "F"}, family="F"), "A 1-3", "setup A 1-2, A 2-4", "set-up of 0"),
        (one_machine(A, downtime=[[1, 2]]), "A 2-4", "A 0-2", "runs into downtime"),
        (one_machine(A, downtime=[[1, 1]]), "A 1-3", "A 0-2", "runs into downtime"),
        (
            one_machine(A, downtime=[[1, 2]], resumable=True),
            "A 0-1, A 2-3",
            "A 0-1, A 3-4",
            "machine is there",
        ),
        (one_machine(A, maintenance=once(2, 4, 1)), "A 0-2, stop 3-4", "A 0-2", "0 stops"),
        (one_machine(A, maintenance=once(3, 5, 1)), "A 0-2, stop 3-4", "A 0-2, stop 2-3", "too early"),
        (one_machine(A, maintenance=once(2, 4, 1)), "A 0-2, stop 3-4", "A 0-2, stop 4-5", "too late"),
        (one_machine(A, maintenance=once(2, 4, 1)), "A 0-2, stop 3-4", "A 0-2, stop 3-3.5", "does not last"),
        (one_machine(A, now=5, maintenance=once(0, 2, 1)), "stop 5-6, A 6-8", "A 5-7, stop 7-8", "too late"),
        (one_machine(A, B, maintenance=clock(2, 4, 1)), "A 0-2, stop 2-3, B 3-5", "A 0-2, B 2-4", "is due"),
        (
            one_machine(A, maintenance=clock(2, 4, 1)),
            "stop 3-4, stop 6-7, A 7-9",
            "stop 3-4, A 7-9",
            "is due",
        ),
        (one_machine(A, maintenance=clock(2, 4, 1, last=-2)), "stop 0-1, A 1-3", "A 0-2", "is due"),
        (
            one_machine(A, B, maintenance=running(1, 3)),
            "A 0-2, stop 2-3, B 3-5",
            "A 0-2, B 5-7",
            "running time",
        ),
        (one_machine(A, maintenance=running(1, 3, used_time=2)), "stop 0-1, A 1-3", "A 0-2", "running time"),
        (
            one_machine(A, maintenance=running(0, max_jobs=1, used_jobs=1)),
            "stop 0-0, A 0-2",
            "A 0-2",
            "of jobs",
        ),
        (one_machine(FACT, B), "A 0-3, B 3-5", "A 0-2, B 3-5", "actually happened"),
        (one_machine(FACT, B), "A 0-3, B 3-5", "B 3-5", "has no block"),
        (one_machine(FACT, B), "A 0-3, B 3-5", "A 0-3, B 2-4", "before the machine is free"),
        (one_machine(A, **MORNINGS), "A 7-8, A 16-17", "A 7-9", "outside the machine's shifts"),
        (one_machine(A, **MORNINGS), "A 7-8, A 16-17", "A 7-8, A 17-18", "not resumable"),
    ],
)
def test_a_broken_plan_is_refused(shop, good, bad, fault):
    shop.check(blocks(good))
    with pytest.raises(BrokenRule, match=fault):
        shop.check(blocks(bad))


@pytest.mark.parametrize(
    ("second", "fault"),
    [
        (("N", 2, 3, 2), "before the job is there"),
        (("M", 3, 4, 2), "cannot run"),
        (("N", 3, 4, 3), "never runs"),
    ],
)
def test_a_broken_route_is_refused(second, fault):
    routed = one_machine(A).with_fields(jobs=[job("A", step(2, wait=1), step(times={"N": 1}))])
    shop = routed.with_fields(machines=[{"name": "M"}, {"name": "N"}]).checked()
    shop.check([*blocks("A 0-2"), StepBlock("job", "A", "N", 3, 4, 2)])
    with pytest.raises(BrokenRule, match=fault):
        shop.check([*blocks("A 0-2"), StepBlock("job", "A", *second)])
