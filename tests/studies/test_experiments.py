import json
import signal
import subprocess
import time
from functools import partial
from types import SimpleNamespace

import pytest
from distributed import Client, LocalCluster

import msched
from msched.problems import families
from msched.reports import experiment_summary
from msched.studies import executors
from msched.studies.executors import open_executor
from msched.studies.experiments import Experiment
from tests import support
from tests.support import AMPLE, PAPERS, POSIX_ONLY, PROBLEMS

DESIGN = {
    "problem": "flexible-periodic",
    "jobs": [10, 20],
    "replicates": 8,
    "methods": ["spt", "bh", "best"],
    "time_limit": AMPLE,
}


def untimed(rows):
    return [{key: value for key, value in row.items() if key != "seconds"} for row in rows]


@pytest.fixture(scope="module")
def serial_rows():
    return untimed(msched.experiment(**DESIGN))


def test_a_cases_seed_depends_only_on_its_place(serial_rows):
    part = untimed(msched.experiment(**DESIGN | {"jobs": [20], "replicates": 2, "methods": ["bh"]}))
    assert len(serial_rows) == 6 * 2 * 8 * 3
    assert part == [
        row for row in serial_rows if row["jobs"] == 20 and row["replicate"] <= 2 and row["method"] == "bh"
    ]


@pytest.fixture(scope="module")
def two_workers():
    with open_executor(workers=2) as executor:
        yield executor


@pytest.mark.slow
def test_local_workers_give_the_serial_rows(serial_rows, two_workers):
    assert untimed(msched.experiment(**DESIGN, executor=two_workers)) == serial_rows


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.slow
def test_a_sweep_runs_on_local_workers(name, two_workers):
    def rows(executor):
        points = msched.sweep(
            support.sample(name), {"time_percent": [50, 100]}, ["listed"], executor=executor
        )
        return untimed(row for point in points for row in point.to_rows())

    assert rows(two_workers) == rows(None)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_serial_rows_even_if_a_worker_dies(serial_rows):
    keywords = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(**keywords) as cluster,
        Client(cluster) as client,
        open_executor(scheduler=cluster.scheduler_address) as executor,
    ):
        assert untimed(msched.experiment(**DESIGN, executor=executor)) == serial_rows
        points = msched.sweep(support.sample("flexible-periodic"), {"duration": [2, 4]}, executor=executor)
        assert [row["objective"] for point in points for row in point.to_rows()] == [140, None]

        nanny = cluster.workers[0]
        victim = nanny.worker_address

        def end_a_worker(done, total):
            if done == 20:
                nanny.process.process._process.kill()

        assert (
            untimed(msched.experiment(**DESIGN, executor=executor, on_progress=end_a_worker)) == serial_rows
        )
        assert victim not in client.scheduler_info()["workers"]


def test_windows_gets_no_more_workers_than_its_pool_allows(monkeypatch):
    monkeypatch.setattr(executors, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(executors, "local_cores", lambda: 128)
    for asked, size in ((None, 61), (62, 61), (60, 60)):
        with open_executor(asked) as pool:
            assert pool._max_workers == size


@pytest.mark.parametrize("ending", [pytest.param("Ctrl-C", marks=POSIX_ONLY), "kill"])
@pytest.mark.slow
def test_an_interrupted_run_resumes_with_no_row_lost_or_repeated(tmp_path, ending):
    arguments = [
        "experiment",
        "flexible-periodic",
        "--jobs",
        100,
        "--replicates",
        80,
        "--method",
        "bh",
        "--workers",
        2,
        "--out",
        tmp_path,
        "--json",
    ]
    rows_file = tmp_path / "rows.jsonl"
    # A test run in the background ignores Ctrl-C, and its children would inherit that.
    restore = (
        partial(signal.signal, signal.SIGINT, signal.default_int_handler) if ending == "Ctrl-C" else None
    )
    with subprocess.Popen(
        support.command(*arguments), cwd=support.ROOT, stdout=subprocess.DEVNULL, preexec_fn=restore
    ) as process:
        while process.poll() is None and not (rows_file.exists() and rows_file.stat().st_size > 1000):
            time.sleep(0.002)
        if ending == "kill":
            process.kill()
        else:
            process.send_signal(signal.SIGINT)
    kept = rows_file.read_text()
    assert 0 < kept.count("\n") < 480
    rows_file.write_text(kept + '{"setting": "Gro')

    rows = json.loads(support.run(*arguments).stdout)
    assert untimed(rows) == untimed(msched.experiment("flexible-periodic", [100], 80, ["bh"]))
    assert rows_file.read_text().startswith(kept)
    assert rows_file.read_text().count("\n") == 480


def test_a_folder_from_another_experiment_is_refused(tmp_path):
    msched.experiment("due-dates", [6], 1, ["h1"], out=tmp_path / "run")
    with pytest.raises(msched.InputError, match="seed is 0 there and 1 here"):
        msched.experiment("due-dates", [6], 1, ["h1"], seed=1, out=tmp_path / "run")
    with pytest.raises(msched.InputError, match="holds other files"):
        msched.experiment("due-dates", [6], 1, ["h1"], out=tmp_path)


@pytest.mark.parametrize(("name", "count"), list(zip(PAPERS, (240, 60, 600, 60, 48), strict=True)))
def test_the_default_design_is_the_papers_and_every_published_figure_has_a_place(name, count):
    family = families()[name]
    cases = Experiment.plan(name, methods=["best"]).cases()
    assert len(cases) == count
    measures = {measure.name for measure in family.design.measures}
    for setting, jobs, measure in experiment_summary.published_figures(family):
        assert measure in measures
        assert any(setting in ("", case.setting) and jobs in ("", str(case.jobs)) for case in cases)


def test_the_summary_has_intervals_published_figures_and_runs_cut_short():
    family = families()["flow-shop"]
    rows = [
        {
            "setting": "Type 1",
            "jobs": 10,
            "replicate": n,
            "method": method,
            "objective": value,
            "seconds": 1,
            "status": "feasible",
            "timed_out": value == 99,
        }
        for n, gain in enumerate((1, 2, 3, 4, 5))
        for method, value in (("ga-aggoune", 100), ("ga-lookahead", 100 - gain))
    ]
    (row,) = experiment_summary.summary_table(family, rows)
    assert row["Gain of the look-ahead GA (%)"] == "3 ± 2 [17]"
    assert row["Cut short"] == "ga-lookahead: 1 at limit"
    assert "differs from table 3 in 1 of 1 group " in experiment_summary.findings(family, rows)[0]


@pytest.mark.slow
def test_a_lost_scheduler_gives_a_message():
    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster,
        pytest.raises(msched.InputError, match="was lost"),
        open_executor(scheduler=cluster.scheduler_address) as executor,
    ):
        waiting = executor.submit(abs, -1)
        cluster.close()
        waiting.result(AMPLE)
