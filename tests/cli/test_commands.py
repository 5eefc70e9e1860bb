import json
import subprocess

import openpyxl
import pytest

from tests.support import ROOT, command, run

EXAMPLE = "sample_data/flexible_periodic_example_3.json"


def output(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def test_solving_a_job_list_with_flags_and_a_calendar(tmp_path):
    (tmp_path / "jobs.csv").write_text("job,time\nA,1\nB,1\nC,4\nD,4\n")
    flags = [
        "--problem",
        "flexible-periodic",
        "-u",
        4,
        "-v",
        7,
        "-w",
        2,
        "--start",
        "2027-01-04T06:00",
        "--shifts",
        "one",
    ]
    result = output("solve", tmp_path / "jobs.csv", *flags)
    assert (result["objective"], result["status"], result["blocks"][-1]["end_at"]) == (
        26,
        "optimal",
        "2027-01-05T10:00:00",
    )


def test_flags_for_the_other_problems(tmp_path):
    (tmp_path / "jobs.csv").write_text("job,time\nA,4\nB,4\n")
    (tmp_path / "down.csv").write_text("machine,start,end\nM1,5,7\n")

    def objective(problem, *flags):
        return output("solve", tmp_path / "jobs.csv", "--method", "listed", "--problem", problem, *flags)[
            "objective"
        ]

    assert objective("fixed-periodic", "--interval", 9, "--duration", 1, "--max-jobs", 1) == 14
    assert objective("maintenance-window", "-u", 5, "-v", 7, "-w", 2) == 7.5
    assert (
        objective("maintenance-window", "-u", 5, "-v", 7, "-w", 2, "--resumable", "--set", "duration.1=1")
        == 6.5
    )
    assert objective("flow-shop", "--downtime", tmp_path / "down.csv") == 11


def test_compare_lists_every_method_and_the_reason_for_a_skipped_one():
    assert {row["method"]: row["objective"] for row in output("compare", EXAMPLE)} == {
        "listed": 158,
        "spt": 158,
        "bh": 144,
        "mip": 140,
        "on-time": None,
        "best": 140,
    }
    (row,) = output("compare", "sample_data/due_dates_example.json", "--late-percent", 200, "--method", "h1")
    assert (row["status"], "equal early and late" in row["reason"]) == ("skipped", True)


def test_sweep_rows_carry_the_varied_settings():
    rows = output(
        "sweep", EXAMPLE, "--vary", "duration=1:3:1", "--vary", "earliest_start=7,8", "--method", "spt"
    )
    assert [(row["duration"], row["earliest_start"]) for row in rows] == [
        (w, u) for w in (1, 2, 3) for u in (7, 8)
    ]
    assert (rows[2]["objective"], rows[5]["status"]) == (158, "skipped")


@pytest.mark.parametrize(
    ("suffix", "start"), [("csv", b"\xef\xbb\xbf"), ("xlsx", b"PK"), ("html", b"<!doctype")]
)
def test_out_writes_each_kind(tmp_path, suffix, start):
    run("solve", EXAMPLE, "--method", "bh", "--out", tmp_path / f"plan.{suffix}")
    assert (tmp_path / f"plan.{suffix}").read_bytes().startswith(start)


def test_a_saved_plan_is_shown_again_without_solving(tmp_path):
    first = output("solve", EXAMPLE, "--method", "bh", "--out", tmp_path / "saved.json")
    assert output("solve", tmp_path / "saved.json", "--saved") == first


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.json"], "Cannot open 'missing.json'"),
        (["solve", "sample_data/flexible_periodic_week.csv"], "--problem"),
        (
            ["solve", "sample_data/flexible_periodic_week.csv", "--problem", "flexible-periodic", "-u", 3],
            "--latest-finish (-v)",
        ),
        (["solve", EXAMPLE, "-w", "soon"], "duration is 'soon'"),
        (["solve", EXAMPLE, "--interval", 3], "no setting 'interval'"),
        (["solve", EXAMPLE, "--out", "plan.pdf"], ".xlsx"),
        (["solve", EXAMPLE, "--start", "Monday"], "'Monday'"),
        (["sweep", EXAMPLE, "--vary", "colour=1,2"], "no setting 'colour'"),
        (["solve", "sample_data/flow_shop_example.json", "--downtime", "[[9,5,7]]"], "for machine 9"),
        (
            [
                "sweep",
                "sample_data/flow_shop_example.json",
                "--set",
                "downtime=[[9,5,7]]",
                "--vary",
                "job_count=2",
            ],
            "for machine 9",
        ),
        (["experiment", "flow-shop", "--method", "bh"], "no method 'bh'"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(arguments, cause):
    finished = run(*arguments, status=2)
    assert (cause in finished.stderr, finished.stdout, finished.stderr.count("\n")) == (True, "", 1)


def test_a_process_of_its_own_refuses_bad_input_without_a_traceback():
    finished = subprocess.run(command("solve", "missing.json"), capture_output=True, text=True, cwd=ROOT)
    assert (finished.returncode, finished.stdout, finished.stderr.count("\n")) == (2, "", 1)
    assert finished.stderr.startswith("Cannot open 'missing.json'")


def test_every_answer_says_when_jobs_are_left_out(tmp_path):
    sentence = "Only the first 4 of the 10 jobs are planned."
    cut = [EXAMPLE, "--method", "spt", "--job-count", 4]
    assert sentence in run("solve", *cut, "--out", tmp_path / "plan.xlsx").stdout
    assert sentence in run("compare", *cut, "--out", tmp_path / "plan.html").stdout
    assert sentence in (tmp_path / "plan.html").read_text("utf-8")
    assert ("Note", sentence) in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Settings"].values
    rows = [output("solve", *cut), *output("compare", *cut), *output("sweep", *cut, "--vary", "duration=1")]
    assert [row["jobs_left_out"] for row in rows] == [6, 6, 6]
    swept = output("sweep", *cut, "--vary", "job_count=1,10")
    assert [row.get("jobs_left_out") for row in swept] == [9, None]


@pytest.mark.parametrize("jobs", [[EXAMPLE, "--job-count", 10], ["--problem", "flow-shop", "--job-count", 4]])
def test_a_whole_list_or_random_jobs_leave_nothing_out(jobs):
    assert "Only the first" not in run("solve", *jobs, "--method", "listed").stdout
    assert "jobs_left_out" not in output("solve", *jobs, "--method", "listed")


def test_notes_that_change_the_meaning_come_first_and_reach_the_exports(tmp_path):
    extras = range(250)
    header = ",".join(["Job,Time", *(f"Remark {n}" for n in extras), "Material ready <b>"])
    (tmp_path / "jobs.csv").write_text(f"{header}\nA,1,{'x y,' * len(extras)}4")
    given = [tmp_path / "jobs.csv", "--problem", "fixed-periodic"]
    notes = output("read", *given)["notes"]
    assert "'Material ready <b>'" in notes[0]
    for name in ("plan.html", "plan.xlsx"):
        run("solve", *given, "--interval", 4, "-w", 1, "--method", "listed", "--out", tmp_path / name)
    assert "Material ready &lt;b&gt;" in (tmp_path / "plan.html").read_text("utf-8")
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["Notes"]["A2"].value == notes[0]
