import pytest

import msched
from tests.problems.shop.shops import TWO_SHIFTS, clock, job, once, one_machine, running, shifts, step

A = job("A", 2)
FACT = step(1, actual={"machine": "M", "start": 0, "end": 1})


@pytest.mark.parametrize(
    ("jobs", "keys", "message"),
    [
        (
            [job("A", 1, step(times={"Mil": 1}, name="Face"))],
            {},
            r"'A', step 2 \('Face'\) .* machine 'Mil'. Add it",
        ),
        ([job("A", 1, FACT)], {}, "'A', step 2 is actual, but step 1 before it is not. Give"),
        (
            [job("A", step(1, actual={"machine": "M", "start": 2, "end": 1}))],
            {},
            "step 1: actual runs from 2 to 1",
        ),
        ([job("A", 1, step(-1))], {}, r"'A' \(entry 1\), step 2: times M is -1"),
        ([job("A", step(times={}))], {}, "step 1 has no machine"),
        ([job("A")], {}, "has no steps"),
        ([job("A", step(1, setups=2))], {}, "step 1 has the unknown key 'setups'"),
        ([job("A", 1, 4)], {"maintenance": running(1, 3)}, "'A', step 2 runs for 4 .* at most 3 .*resumable"),
        (
            [job("A", step(2, setup=2))],
            {"maintenance": clock(0, 4, 1)},
            "takes 4 with its set-up .* v to 5.*resumable",
        ),
        ([A], {"maintenance": running(1, 0), "resumable": True}, "Allow some time between"),
        ([A], {"maintenance": running(1, 1e-9), "resumable": True}, "limit of 100,000 stops"),
        ([A], {"maintenance": running(1)}, "has no limit"),
        ([A], {"maintenance": once(1, 2, 3)}, "does not fit its window"),
        (
            [A],
            {"maintenance": once(1, 9, 3) | {"max_time": 4}},
            "max_time, which the kind 'once' does not take",
        ),
        ([A], {"maintenance": {"kind": "weekly"}}, "'once', 'clock' or 'running'"),
        ([A], {"downtime": [[3, 2]]}, "make it end after it starts"),
        (
            [A],
            {"changeovers": [{"from": "F", "to": "G", "time": t} for t in (1, 2)]},
            "two changeovers from 'F'",
        ),
        ([A], {"shifts": shifts("06:00", "14:00")}, "own shifts, and that needs a calendar"),
        ([job("A", 1, due_at="2027-01-05")], {}, "needs a calendar"),
        ([job("A", 1, due_at="Tuesday")], {"calendar": TWO_SHIFTS}, "due_at is 'Tuesday'"),
        ([A], {"calendar": TWO_SHIFTS, "shifts": shifts("23:00", "05:00")}, "'M' never works"),
        (
            [A],
            {"calendar": TWO_SHIFTS, "shifts": shifts("06:00", "14:00"), "maintenance": once(7, 16, 2)},
            "only 1",
        ),
        ([job("A", *[1] * 50_001)], {}, "50,001 step-machine pairs; the limit is 50,000"),
        ([A], {"changeovers": [{}] * 50_001}, "changeovers; the limit is 50,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_one_message_that_names_the_cause(jobs, keys, message):
    with pytest.raises(msched.InputError, match=message) as refusal:
        one_machine(*jobs, **keys)
    assert "\n" not in str(refusal.value)


def test_a_shop_may_have_200_machines():
    assert len(msched.generate("shop", machine_count=200, job_count=300).machines) == 200
    with pytest.raises(msched.InputError, match="the limit is 200 machines"):
        msched.Shop(jobs=[A], machines=[{"name": f"M{n}"} for n in range(201)])


def test_a_step_needs_only_one_machine_that_it_fits():
    machines = [{"name": "M", "maintenance": running(1, 3)}, {"name": "N"}]
    shop = msched.Shop(jobs=[job("A", step(times={"M": 4, "N": 9}))], machines=machines)
    assert [outcome.result.objective for outcome in msched.compare(shop)] == [9] * 4


def test_countless_stops_through_idle_time_are_refused():
    with pytest.raises(msched.InputError, match="limit of 100,000 stops, many of them on 'M'"):
        msched.solve(one_machine(job("A", 1, release=1e9), maintenance=clock(1, 2, 0.5)), "edd")
