"""A problem with steps, set-ups and downtime, and without a paper, needs no change to shared code."""

import json
import subprocess

import openpyxl
import pytest

from tests.support import command, copy_with_a_sixth_problem

SAMPLE = "sample_data/toy_shop_example.json"


@pytest.fixture(scope="module")
def product(tmp_path_factory):
    return copy_with_a_sixth_problem(tmp_path_factory.mktemp("sixth"))


def run(product, *arguments, status=0):
    finished = subprocess.run(command(*arguments), cwd=product, capture_output=True, text=True)
    assert finished.returncode == status, finished.stderr
    return finished.stdout or finished.stderr


def test_its_plan_keeps_set_ups_and_steps_through_a_scenario_file(product):
    plan = json.loads(run(product, "solve", SAMPLE, "--json", "--out", "saved.json"))
    assert (plan["objective"], plan["blocks"][:2]) == (
        0,
        [
            {"kind": "downtime", "job": None, "machine": "Saw", "start": 0, "end": 1},
            {"kind": "setup", "job": "B", "machine": "Saw", "start": 1, "end": 2, "step": 1},
        ],
    )
    assert json.loads(run(product, "solve", "saved.json", "--saved", "--json")) == plan


def test_it_reads_a_list_takes_its_own_flag_and_writes_a_workbook(product):
    (product / "jobs.csv").write_text("Job,Saw,Mill,Due\nA,2,3,8\nB,,1,20\n")
    flags = ["--problem", "toy-shop", "--changeover", 2, "--out", "plan.xlsx", "--jobs-out", "again.csv"]
    printed = run(product, "solve", "jobs.csv", *flags)
    assert "Total lateness: 2" in printed
    assert printed.endswith("1 of 2 jobs with a due date will be late.\n")
    book = openpyxl.load_workbook(product / "plan.xlsx")
    assert [row[3] for row in book["2 Mill"].values if row[0] == "☐"] == ["A", "A", "B", "B"]
    assert [row for row in book["Schedule"].values if row[3] != "Saw" and row[0]] == [
        ("Job", "Step", "Activity", "Machine", "Start", "End", "Duration", "Due", "Late by"),
        ("A", 2, "Set-up", "Mill", 5, 7, 2, None, None),
        ("A", 2, "Job", "Mill", 7, 10, 3, 8, 2),
        ("B", 1, "Set-up", "Mill", 10, 12, 2, None, None),
        ("B", 1, "Job", "Mill", 12, 13, 1, 20, None),
    ]
    assert (product / "again.csv").read_text("utf-8-sig").split()[-1] == '"B","0","1","20"'


def test_its_report_draws_set_ups_and_downtime(product):
    printed = run(product, "compare", SAMPLE, "--out", "report.html")
    assert "Best plan: 0 h late in all, not proven, 100% less than your order." in printed
    report = (product / "report.html").read_text("utf-8")
    assert [
        text for text in ("Set-up for B, step 2", "2 h set-up", "1 h downtime") if text not in report
    ] == []


def test_the_shared_settings_sweep_it(product):
    rows = json.loads(run(product, "sweep", SAMPLE, "--vary", "time_percent=100,200", "--json"))
    assert [row["objective"] for row in rows] == [0, 6]


def test_it_has_no_experiment(product):
    assert run(product, "experiment", "toy-shop", status=2).startswith("toy-shop has no experiment.")
