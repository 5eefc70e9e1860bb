"""No output replaces an input."""

import json
import shutil

import pytest

from tests.support import ROOT, run

LIST = ["jobs.csv", "--problem", "flow-shop", "--method", "listed"]


@pytest.fixture
def run_here(tmp_path):
    (tmp_path / "jobs.csv").write_text("job,Saw\nA,4\nB,4\nC,1\n")
    (tmp_path / "down.csv").write_text("machine,start,end\nSaw,5,7\n")
    (tmp_path / "twin.csv").hardlink_to(tmp_path / "jobs.csv")
    (tmp_path / "inner").mkdir()
    for name in ("week.json", "week.csv"):
        shutil.copy(ROOT / "sample_data" / "flexible_periodic_week.json", tmp_path / name)

    def run_on_files(*words, status=0):
        paths = [tmp_path / word if word.endswith((".csv", ".json")) else word for word in words]
        return run(*paths, status=status)

    return run_on_files


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", *LIST, "--job-count", "2", "--jobs-out", "jobs.csv"], "replace the job list"),
        (["solve", *LIST, "--out", "inner/../jobs.csv"], "replace the job list"),
        (["solve", *LIST, "--jobs-out", "twin.csv"], "replace the job list"),
        (["solve", *LIST, "--downtime", "down.csv", "--out", "down.csv"], "replace the downtime list"),
        (["solve", *LIST, "--downtime", "down.csv", "--jobs-out", "down.csv"], "replace the downtime list"),
        (["compare", *LIST, "--downtime", "down.csv", "--out", "down.csv"], "replace the downtime list"),
        (["sweep", *LIST, "--vary", "job_count=1,2", "--out", "twin.csv"], "replace the job list"),
        (["solve", "week.json", "--job-count", "5", "--out", "week.json"], "replace the scenario"),
        (["compare", "week.json", "-w", "1", "--out", "week.json"], "replace the scenario"),
        (["solve", "week.csv", "--out", "week.csv"], "replace the scenario"),
        (["solve", *LIST, "--out", "new.csv", "--jobs-out", "inner/../new.csv"], "Two outputs"),
    ],
)
def test_a_clash_is_refused_and_nothing_is_written(run_here, tmp_path, words, cause):
    def contents():
        return {path: path.read_bytes() for path in tmp_path.glob("*.*")}

    before = contents()
    assert cause in run_here(*words, status=2).stderr
    assert contents() == before


def test_an_unchanged_scenario_takes_its_own_plan(run_here, tmp_path):
    before = json.loads((tmp_path / "week.json").read_text("utf-8"))
    for method in ("spt", "bh"):
        run_here("solve", "week.json", "--method", method, "--out", "week.json")
        after = json.loads((tmp_path / "week.json").read_text("utf-8"))
        assert (after.pop("plan")["method"], after) == (method, before)
