"""In the papers' problems too, the date is the truth."""

import csv
import io
import json
from datetime import date

import pytest

import msched
from msched.exports.csv_files import job_list_csv
from msched.reports import sentences
from msched.reports.labels import due_text
from msched.reports.plan_totals import late_jobs
from msched.reports.schedule_table import schedule_rows
from msched.studies.variants import Variant
from tests.support import PAPERS, run, sample

CALENDAR = {
    "start": "2027-01-04T06:00",
    "shifts": [{"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "from": "06:00", "to": "14:00"}],
}


def dated(problem, due_at, closed=(), **job):
    data = sample(problem).to_dict() | {"unit": "h", "calendar": CALENDAR | {"closed": list(closed)}}
    data["jobs"][0] |= {"due_at": due_at, **job}
    return msched.from_dict(data)


@pytest.mark.parametrize("problem", PAPERS)
def test_the_date_wins_and_follows_the_calendar(problem):
    assert dated(problem, "2027-01-06", due=1).jobs[0].due == 24
    closed = dated(problem, "2027-01-06", closed=["2027-01-05"], info={"Customer": "=A1"}).to_dict()
    assert (
        closed["jobs"][0].items() >= {"due": 16, "due_at": "2027-01-06", "info": {"Customer": "=A1"}}.items()
    )
    assert msched.from_dict(closed | {"calendar": CALENDAR}).jobs[0].due == 24
    assert msched.to_shop(msched.from_dict(closed)).jobs[0].due_at == "2027-01-06"


@pytest.mark.parametrize("problem", PAPERS)
def test_a_date_alone_needs_a_calendar(problem):
    data = sample(problem).to_dict()
    data["jobs"][0] = {k: v for k, v in data["jobs"][0].items() if k != "due"} | {"due_at": "2027-01-06"}
    with pytest.raises(msched.InputError, match="needs a calendar"):
        msched.from_dict(data)
    assert msched.from_dict(data | {"unit": "h", "calendar": CALENDAR}).jobs[0].due == 24


def test_an_overdue_order_is_late_from_its_own_date():
    jobs = [
        {"name": "Old", "time": 2, "due_at": "2026-12-24"},
        {"name": "New", "time": 1, "due_at": "2027-01-04"},
    ]
    plan = msched.solve(msched.DueDates(jobs=jobs, unit="h", calendar=CALENDAR), "listed")
    [late] = late_jobs(plan)
    assert (late.amount, due_text(late, plan.scenario.clock(), "h")) == (6 * 8 + 2, "Thu 24 Dec (overdue)")
    assert "1 is already overdue." in sentences.lateness_answer(plan)
    assert schedule_rows(plan)[0].items() >= {"Due": date(2026, 12, 24), "Overdue": "Yes"}.items()
    exported = csv.DictReader(io.StringIO(job_list_csv(plan.scenario).decode("utf-8-sig")))
    assert [row["Due"] for row in exported] == ["2026-12-24", "2027-01-04"]


def test_a_flow_shops_downtime_keeps_its_dates(tmp_path):
    (tmp_path / "jobs.csv").write_text("Job,Saw,Drill\nA,1,2")
    (tmp_path / "down.csv").write_text("Machine,Start,End\nSaw,2027-01-06 08:00,2027-01-06 10:00\nSaw,1,2")
    run(
        "solve", tmp_path / "jobs.csv", "--problem", "flow-shop", "--downtime", tmp_path / "down.csv", "--start",
        "2027-01-04T06:00", "--shifts", "one", "--method", "listed", "--out", tmp_path / "plan.json",
    )  # fmt: skip
    data = json.loads((tmp_path / "plan.json").read_text())
    assert data["machines"][0]["downtime"] == [[18, 20], [1, 2]]
    moved = msched.from_dict(data | {"calendar": CALENDAR | {"closed": ["2027-01-05"]}})
    assert moved.machines[0].downtime == ((10, 12), (1, 2))


def test_moving_a_due_date_on_purpose_leaves_its_date_behind(tmp_path):
    jobs = [{"name": "A", "time": 2, "due_at": "2027-01-05"}]
    problem = msched.DueDates(jobs=jobs, unit="h", calendar=CALENDAR)
    msched.save(tmp_path / "in.json", problem)
    run(
        "solve",
        tmp_path / "in.json",
        "--first-due",
        "5",
        "--method",
        "listed",
        "--out",
        tmp_path / "out.json",
    )
    assert msched.load(tmp_path / "out.json").to_dict()["jobs"] == [{"name": "A", "time": 2, "due": 5}]


def test_putting_all_due_dates_back_leaves_an_old_order_overdue():
    days = {"Old": "2026-12-24", "A": "2027-01-04", "B": "2027-01-05"}
    jobs = [{"name": name, "time": 1, "due_at": day} for name, day in days.items()]
    moved = Variant(msched.DueDates(jobs=jobs, unit="h", calendar=CALENDAR), {"due_shift": 2}).build()
    assert [(job.due, job.due_at) for job in moved.jobs] == [(0, "2026-12-24"), (10, None), (18, None)]
