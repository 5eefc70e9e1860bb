"""The released Python API for a whole shop: its plans, and replanning, promising and risk."""

import json
import threading
from datetime import datetime

import pytest

import msched
from tests.release.records import DATA, assert_holds, assert_same_blocks, records

CALENDAR = {"start": "2027-01-04T06:00", "shifts": []}
RUSH = {"name": "R", "due": 5, "weight": 9, "steps": [{"times": {"Saw": 1}}]}


@pytest.fixture
def plan():
    """The only one with no order late: the saw cuts A, B and C for 2 h each, and the mill follows."""
    steps = [{"times": {"Saw": 2}}, {"times": {"Mill": 2}}]
    jobs = [{"name": name, "due": due, "steps": steps} for name, due in (("A", 4), ("B", 6), ("C", 8))]
    shop = msched.Shop(machines=[{"name": "Saw"}, {"name": "Mill"}], jobs=jobs, unit="h", calendar=CALENDAR)
    return msched.solve(shop, "best", 60, workers=1, any_size=False)


def ends(result):
    return {block.job: block.end for block in result.blocks if block.kind == "job"}


@pytest.mark.parametrize("name", ["shop", "replanned-shop"])
def test_a_stored_shop_opens_whole_with_its_plan(name, tmp_path):
    path = DATA / "format_1" / f"{name}.json"
    stored, shop = json.loads(path.read_text("utf-8")), msched.load(path)
    opened = msched.saved_plan(shop)
    msched.save(tmp_path / "again.json", shop, opened)
    again = json.loads((tmp_path / "again.json").read_text("utf-8"))
    assert_same_blocks(again.pop("plan")["blocks"], stored["plan"]["blocks"])
    assert opened.objective == stored.pop("plan")["objective"]
    assert_holds(again, stored)


def test_a_shops_block_unpacks_to_five_fields_and_has_a_step():
    result = msched.saved_plan(msched.load(DATA / "format_1" / "shop.json"))
    for block, row in zip(result.blocks, result.to_dict()["blocks"], strict=True):
        kind, job, machine, start, end = block
        assert_holds(row, {"kind": kind, "job": job, "machine": machine, "start": start, "end": end})
        assert job is None or block.step == row["step"]
    assert {block.kind for block in result.blocks} == {"job", "setup", "maintenance", "downtime"}
    assert set(result.to_frame()) >= {"kind", "job", "machine", "start", "end", "step"}


@pytest.mark.parametrize("record", records("as_shops"), ids=lambda record: record["file"])
def test_to_shop_gives_the_released_shop(record):
    shop = msched.to_shop(problem=msched.load(DATA / "format_1" / record["file"]))
    assert isinstance(shop, msched.Shop)
    assert_holds(shop.to_dict(), record["shop"])


@pytest.mark.parametrize("at", [3, "2027-01-04T09:00", datetime(2027, 1, 4, 9)], ids=repr)
def test_replan_takes_every_argument(plan, at):
    report = {"job": "A", "step": 2, "state": "running", "end": 5, "machine": "Mill"}
    later = msched.replan(result=plan, at=at, down={"Saw": 1}, progress=[report], cancelled=["C"], add=[RUSH])
    assert (type(later), later.now, [job.name for job in later.jobs]) == (msched.Shop, 3, ["A", "B", "R"])
    assert later.to_dict()["jobs"][0]["steps"][1]["actual"] == {"machine": "Mill", "start": 2, "end": 5}
    assert ends(msched.saved_plan(later)) == {"A": 5, "B": 7, "R": 6}


def test_revise_takes_every_argument(plan):
    later = msched.replan(plan, 3, add=[RUSH])

    def revised(**wishes):
        found = msched.revise(
            problem=later, time_limit=0.3, seed=1, cancel=threading.Event(), workers=1, **wishes
        )
        assert isinstance(found, msched.Result)
        return ends(found)["R"]

    assert (revised(), revised(keep=2), revised(run_next=[("C", 1)])) == (5, 7, 7)


def test_a_promise_has_every_attribute(plan):
    enquiry = {"name": "E", "steps": [{"times": {"Saw": 1}}]}
    answer = msched.promise(
        result=plan, add=[enquiry], time_limit=60, seed=1, cancel=threading.Event(), workers=1
    )
    dates = {"end_at": "2027-01-04T13:00:00", "first_end_at": "2027-01-04T07:00:00"}
    assert_holds(answer.rows, [{"job": "E", "end": 7, "first_end": 1, **dates}])
    assert_holds(
        sorted(answer.payers, key=lambda row: row["job"]),
        [{"job": job, "end_before": end, "end": end + 1, "late_by": 1} for job, end in ends(plan).items()],
    )
    assert (answer.is_earliest, ends(answer.plan)["E"], ends(answer.first)["E"]) == (True, 7, 1)


def test_risk_takes_every_argument(plan):
    assert_holds(
        sorted(msched.risk(result=plan, spread=0, runs=5, seed=1), key=lambda row: row["job"]),
        [{"job": job, "late_chance": 0, "p50": end, "p90": end} for job, end in ends(plan).items()],
    )
    varied = msched.risk(plan, 0.3, 200, 1)
    assert varied == msched.risk(plan, 0.3, 200, 1)
    assert all(0 < row["late_chance"] < 1 and row["p50"] < row["p90"] for row in varied)
