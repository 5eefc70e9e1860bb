import json

import pytest

import msched
from msched.problems import families
from tests.support import DATA, PROBLEMS, sample


@pytest.mark.parametrize("name", PROBLEMS)
def test_format_1_files_open_whole_with_their_plan(name):
    """These files stand for what users have saved. Never write them again."""
    path = DATA / "format_1" / f"{name}.json"
    stored, problem = json.loads(path.read_text("utf-8")), msched.load(path)
    plan = msched.saved_plan(problem)
    assert {key: value for key, value in problem.to_dict().items() if key != "plan"} | {
        "plan": stored["plan"]
    } == stored
    assert plan.to_dict()["blocks"] == stored["plan"]["blocks"]
    assert plan.objective == pytest.approx(stored["plan"]["objective"])


def test_a_format_1_experiment_folder_resumes(tmp_path):
    for file in (DATA / "format_1" / "experiment").iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    stored = [json.loads(line) for line in (tmp_path / "rows.jsonl").read_text().splitlines()]
    rows = msched.experiment("flow-shop", [4], 1, ["neh"], out=tmp_path)
    assert (len(stored), len(rows), rows[:2]) == (2, 3, stored)
    assert [row["objective"] for row in msched.experiment("flow-shop", [4], 1, ["neh"])] == [
        row["objective"] for row in rows
    ]


@pytest.mark.parametrize(
    ("name", "key"), [(name, key) for name in PROBLEMS for key in families()[name].samples]
)
def test_samples_survive_saving(name, key, tmp_path):
    msched.save(tmp_path / "copy.json", sample(name, key))
    assert msched.load(tmp_path / "copy.json") == sample(name, key)


def test_a_saved_plan_is_checked_and_its_claims_are_not_trusted():
    problem = sample("flexible-periodic")
    plan = msched.solve(problem, "spt").to_dict() | {"status": "optimal", "objective": 1}
    opened = msched.saved_plan(msched.from_dict(problem.to_dict() | {"plan": plan}))
    assert (opened.objective, opened.status) == (158, "feasible")
    plan["blocks"][0]["end"] = 0.5
    with pytest.raises(msched.InputError, match="job 'J1' at 0"):
        msched.saved_plan(msched.from_dict(problem.to_dict() | {"plan": plan}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"format": 1,\n oops}', "line 2"), ('{"jobs": 1, "jobs": 2}', "twice"), ("[" * 100_000, "nested")],
    ids=range(3),
)
def test_damaged_files_are_refused(tmp_path, text, cause):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(msched.InputError, match=cause):
        msched.load(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("kind", "cause"), [("job", "has a step number"), ("maintenance", "a step but no job")]
)
def test_a_saved_plan_has_no_steps_where_its_problem_has_none(kind, cause):
    problem = sample("flexible-periodic")
    plan = msched.solve(problem, "spt").to_dict()
    next(block for block in plan["blocks"] if block["kind"] == kind)["step"] = 1
    with pytest.raises(msched.InputError, match=cause):
        msched.saved_plan(msched.from_dict(problem.to_dict() | {"plan": plan}))
