"""Every name and argument of the released Python API."""

import inspect
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import msched
from tests.release.records import DATA, assert_holds, records

JOBS = [{"name": "A", "time": 3, "due": 3}, {"name": "B", "time": 4}]
WINDOW = {"earliest_start": 4, "latest_finish": 7, "duration": 2}
CLASSES = {
    "flexible-periodic": "FlexiblePeriodic",
    "fixed-periodic": "FixedPeriodic",
    "maintenance-window": "MaintenanceWindow",
    "flow-shop": "FlowShop",
    "due-dates": "DueDates",
}
ROW_KEYS = {"method", "objective", "lower_bound", "status", "seconds", "timed_out"}


@pytest.fixture
def problem():
    return msched.FlexiblePeriodic(jobs=JOBS, maintenance=WINDOW)


@pytest.mark.parametrize("record", records("signatures"), ids=lambda record: record["name"])
def test_a_function_keeps_its_arguments_their_order_and_their_defaults(record):
    assert record["name"] in msched.__all__
    found = inspect.signature(getattr(msched, record["name"])).parameters
    assert list(found)[: len(record["positional"])] == record["positional"]
    for name in record["positional"]:
        assert found[name].kind == inspect.Parameter.POSITIONAL_OR_KEYWORD
    assert {name: repr(found[name].default) for name in record["defaults"]} == record["defaults"]
    required = [p.name for p in found.values() if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    assert set(required) <= set(record["positional"])


@pytest.mark.parametrize("name", [*CLASSES, "shop"])
def test_a_class_takes_the_scenarios_keys_and_gives_them_back(name):
    loaded = msched.load(path=DATA / "format_1" / f"{name}.json")
    data = loaded.to_dict()
    class_name = CLASSES.get(name, "Shop")
    built = getattr(msched, class_name)(**data)
    assert class_name in msched.__all__
    assert built == loaded == msched.from_dict(data=data)
    assert type(built)(**{key: getattr(built, key) for key in data}) == built
    assert (built.problem, built.unit, built.jobs[0].name) == (name, "h", data["jobs"][0]["name"])
    with pytest.raises(ValueError, match="frozen"):
        built.unit = "min"


def test_the_errors_keep_their_bases(problem):
    assert {"InputError", "NoScheduleFound"} <= set(msched.__all__)
    assert issubclass(msched.InputError, ValueError)
    assert issubclass(msched.NoScheduleFound, RuntimeError)
    with pytest.raises(msched.InputError):
        msched.FlexiblePeriodic(jobs=JOBS)
    with pytest.raises(msched.InputError):
        msched.solve(problem, "h1")
    with pytest.raises(msched.NoScheduleFound):
        msched.solve(problem, "mip", 1e-9)


def test_solve_takes_every_argument_and_its_result_has_every_attribute(problem):
    reports = []
    result = msched.solve(
        problem=problem,
        method="best",
        time_limit=60,
        seed=1,
        options={},
        start_from=[msched.solve(problem, "listed")],
        cancel=threading.Event(),
        on_progress=reports.append,
    )
    figures = {"problem": "flexible-periodic", "method": "best", "status": "optimal", "objective": 13}
    figures |= {"lower_bound": 13, "seconds": pytest.approx(result.seconds, abs=1e-6)}
    assert isinstance(result, msched.Result)
    assert {key: getattr(result, key) for key in figures} == figures
    assert {key: result.to_dict()[key] for key in figures} == figures
    assert (result.gap, result.timed_out, result.scenario) == (0, False, problem)
    assert list(result.to_frame()) == ["kind", "job", "machine", "start", "end"]
    assert (reports[-1].objective, reports[-1].lower_bound <= 13, reports[-1].seconds >= 0) == (
        13,
        True,
        True,
    )


@pytest.mark.parametrize("name", CLASSES)
def test_a_block_is_a_tuple_of_five_named_fields(name):
    result = msched.solve(msched.load(DATA / "format_1" / f"{name}.json"), "listed")
    for block, row in zip(result.blocks, result.to_dict()["blocks"], strict=True):
        kind, job, machine, start, end = block
        fields = {"kind": kind, "job": job, "machine": machine, "start": start, "end": end}
        assert block == (block.kind, block.job, block.machine, block.start, block.end)
        assert (block._asdict(), block._fields) == (fields, tuple(fields))
        assert row == fields | {"start_at": row["start_at"], "end_at": row["end_at"]}
        assert (kind, job is None) in {("job", False), ("maintenance", True)}


def test_a_plan_is_saved_and_opened(problem, tmp_path):
    plan = msched.solve(problem, "spt")
    msched.save(path=tmp_path / "week.json", problem=problem, plan=plan)
    assert msched.saved_plan(problem=msched.load(str(tmp_path / "week.json"))).blocks == plan.blocks
    assert msched.saved_plan(problem) is None


def test_compare_gives_a_result_or_a_reason_for_each_method():
    problem = msched.generate(problem="due-dates", seed=1, second_group=0)
    ran, skipped = msched.compare(problem=problem, methods=["listed", "h1"], time_limit=9, seed=0, options={})
    assert (ran.method, ran.result.method, ran.reason) == ("listed", "listed", None)
    assert (skipped.method, skipped.result, "two due dates" in skipped.reason) == ("h1", None, True)
    assert ran.to_dict().keys() >= ROW_KEYS
    assert_holds(skipped.to_dict(), {"status": "skipped", "objective": None, "reason": skipped.reason})


def test_sweep_takes_every_argument(problem):
    seen = []
    with ThreadPoolExecutor(1) as executor:
        points = msched.sweep(
            problem=problem,
            vary={"duration": [1, 2]},
            methods=["best", "spt"],
            time_limit=60,
            seed=0,
            settings={"earliest_start": 3},
            options={},
            executor=executor,
            cancel=threading.Event(),
            on_point=seen.append,
        )
    assert [point.values for point in points] == [{"duration": 1}, {"duration": 2}]
    assert [point.result(method="best").objective for point in points] == [11, 12]
    assert [outcome.method for outcome in points[0].outcomes] == ["best", "spt"]
    assert (len(seen), points[0].to_rows()[0].keys() >= ROW_KEYS | {"duration"}) == (2, True)
    drawn = msched.sweep("fixed-periodic", {"job_count": [3, 5]}, ["dbf"])
    assert [len(point.result("dbf").scenario.jobs) for point in drawn] == [3, 5]


def test_experiment_takes_every_argument(tmp_path):
    progress = []
    with ThreadPoolExecutor(1) as executor:
        rows = msched.experiment(
            problem="fixed-periodic",
            jobs=[5],
            replicates=2,
            methods=["dbf"],
            time_limit=9,
            seed=0,
            executor=executor,
            out=tmp_path,
            on_progress=lambda done, total: progress.append((done, total)),
        )
    assert progress == [(1, 2), (2, 2)]
    assert rows[0].keys() >= ROW_KEYS | {"setting", "jobs", "replicate", "seed", "stops"}
    assert {"experiment.json", "rows.jsonl"} <= {file.name for file in tmp_path.iterdir()}
