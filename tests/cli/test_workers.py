import pytest

import msched
from msched.solvers.run import Run
from msched.studies import solving
from tests.support import run

SHOP = msched.Shop(
    machines=[{"name": "Saw"}],
    jobs=[{"name": name, "due": 9, "steps": [{"times": {"Saw": 2}}]} for name in "AB"],
)
USUAL, ASKED = 3, 5


@pytest.fixture
def threads(monkeypatch):
    """The numbers of threads that runs have been given, on a machine with three cores."""
    given, start = set(), Run.__init__

    def record(self, *arguments, **keywords):
        start(self, *arguments, **keywords)
        given.add(self.workers)

    monkeypatch.setattr(solving, "usual_workers", lambda: USUAL)
    monkeypatch.setattr(Run, "__init__", record)
    return given


@pytest.fixture
def call(tmp_path):
    msched.save(tmp_path / "shop.json", SHOP)
    msched.save(tmp_path / "plan.json", SHOP, msched.solve(SHOP, "listed", workers=1))
    (tmp_path / "rush.csv").write_text("Order,Machine,Time\nR,Saw,1")

    def in_folder(line, status=0):
        words = (tmp_path / word if word.endswith((".json", ".csv")) else word for word in line.split())
        return run(*words, "--time-limit", 0.1, status=status)

    return in_folder


@pytest.mark.parametrize("line", ["solve shop.json", "compare shop.json --method best", "risk shop.json"])
@pytest.mark.parametrize(("flag", "expected"), [("", USUAL), (f"--workers {ASKED}", ASKED)])
def test_a_solve_gets_the_threads_asked_for(call, threads, line, flag, expected):
    call(f"{line} {flag}")
    assert max(threads) == expected


@pytest.mark.parametrize(
    "line",
    [
        "solve shop.json",
        "compare shop.json",
        "risk plan.json",
        "replan plan.json --at 1",
        "promise plan.json --add rush.csv",
    ],
)
def test_no_workers_at_all_are_refused(call, line):
    assert "workers is '0'; enter a whole number" in call(f"{line} --workers 0", status=2).stderr


@pytest.mark.parametrize("line", ["replan plan.json --at 1", "promise plan.json --add rush.csv"])
def test_a_search_from_a_plan_gets_the_threads_asked_for(call, threads, line):
    call(f"{line} --workers {ASKED}")
    assert ASKED in threads


@pytest.mark.parametrize(("flag", "expected"), [("", USUAL), ("--workers 1", 1)])
def test_a_sweep_has_one_thread_for_each_process_asked_for(call, threads, flag, expected):
    call(f"sweep shop.json --vary time_percent=50,100 {flag}")
    assert max(threads) == expected


def test_an_experiment_gives_each_run_one_thread(threads):
    msched.experiment("shop", [2], 1, ["best"], 0.1)
    assert threads == {1}
