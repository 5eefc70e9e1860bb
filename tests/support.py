"""Small scenarios and helpers that several test files use."""

import io
import json
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

import msched
from msched.cli import main
from msched.model.shifts import SHIFT_PRESETS, Calendar
from msched.problems import families

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
PROBLEMS = list(families())
PAPERS = [name for name, family in families().items() if family.paper]
AMPLE = 120
"""A time limit that a run which must finish never reaches."""
POSIX_ONLY = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, links or permissions")


def cases(name):
    return [json.loads(line) for line in (DATA / f"{name}.jsonl").read_text("utf-8").splitlines()]


def sample(problem, name=None):
    family = families()[problem]
    return msched.load(ROOT / "sample_data" / f"{family.slug}_{name or family.default_sample}.json")


def named(key, values):
    return [{"name": f"J{number}", key: value} for number, value in enumerate(values, 1)]


def window(u, v, w):
    return {"earliest_start": u, "latest_finish": v, "duration": w}


def flexible(times, u, v, w, **rest):
    return msched.FlexiblePeriodic(jobs=named("time", times), maintenance=window(u, v, w), **rest)


def fixed(times, interval, duration, max_jobs=None):
    rule = {"interval": interval, "duration": duration, "max_jobs": max_jobs}
    return msched.FixedPeriodic(jobs=named("time", times), maintenance=rule)


def parallel(times, windows, resumable=False):
    machines = [{"name": f"M{k}", "maintenance": rule and window(*rule)} for k, rule in enumerate(windows, 1)]
    return msched.MaintenanceWindow(jobs=named("times", times), machines=machines, resumable=resumable)


def flow(times, downtime):
    machines = [{"name": f"M{k}", "downtime": spans} for k, spans in enumerate(downtime, 1)]
    return msched.FlowShop(jobs=named("times", times), machines=machines)


def due(rows, objective="wmad"):
    keys = ("time", "due", "early_weight", "late_weight")
    jobs = [{"name": f"J{n}", **dict(zip(keys, row, strict=True))} for n, row in enumerate(rows, 1)]
    return msched.DueDates(jobs=jobs, objective=objective)


def command(*arguments):
    return [sys.executable, "-m", "msched", *map(str, arguments)]


def run(*arguments, status=0, folder=ROOT):
    """The command line in this process, which spares each test a second of imports."""
    output, errors = io.StringIO(), io.StringIO()
    with (
        chdir(folder),
        redirect_stdout(output),
        redirect_stderr(errors),
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(sys, "argv", ["msched", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
    assert ending.value.code == status, errors.getvalue()
    return subprocess.CompletedProcess(arguments, status, output.getvalue(), errors.getvalue())


ONE_SHIFT = Calendar(start="2027-01-04T06:00", shifts=SHIFT_PRESETS["one"])


def copy_with_a_sixth_problem(folder):
    """The product with the toy in tests/data/sixth_problem, added as docs/adding-a-problem.md says."""
    for part in ("msched", "pages", "sample_data", ".streamlit"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "app.py", folder)
    return shutil.copytree(DATA / "sixth_problem", folder, dirs_exist_ok=True)
