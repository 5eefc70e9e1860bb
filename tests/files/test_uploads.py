"""The files in `tests/data/uploads` read as the `expected.json` beside them says."""

import json
from itertools import pairwise

import pytest

from tests.support import DATA, run

CASES = {
    path.parent / name: expected
    for path in sorted((DATA / "uploads").rglob("expected.json"))
    for name, expected in json.loads(path.read_text("utf-8")).items()
}


def rules_of(job):
    steps = [{key: value for key, value in step.items() if key != "name"} for step in job["steps"]]
    return {key: job[key] for key in ("name", "release", "due", "family") if key in job} | {"steps": steps}


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.name)
def test_a_file_reads_as_expected_and_asks_nothing(path):
    expected = CASES[path]
    flags = ["--problem", expected["problem"], *expected.get("options", [])]
    finished = run("read", path, *flags, status=2 * ("refused" in expected))
    if "refused" in expected:
        assert [text for text in expected["refused"] if text not in finished.stderr] == []
        assert [text for text in expected.get("not", []) if text in finished.stderr] == []
        return
    printed = json.loads(finished.stdout)
    jobs = printed["jobs"]
    found = {
        "names": [job["name"] for job in jobs],
        "times": [job.get("time", job.get("times")) for job in jobs],
        "due": [job.get("due") for job in jobs],
        "jobs": [rules_of(job) for job in jobs if "steps" in job],
        "notes": [word for word in expected.get("notes", []) if word in " ".join(printed["notes"])],
        "weights_fall": all(a.get("weight", 1) > b.get("weight", 1) for a, b in pairwise(jobs)),
    }
    checked = expected.keys() - {"problem", "options", "may_ask"}
    assert {key: found[key] for key in checked} == {key: expected[key] for key in checked}
