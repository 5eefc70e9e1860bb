import ast
import re

import pytest

import msched
from msched.cli.hints import with_hint
from msched.files.meaning.job_lists import ListReader
from msched.files.meaning.sources import File
from msched.files.options import ReadOptions
from msched.problems import family_named
from msched.studies.variants import Variant
from msched.ui.visitor.link_reading import state_of
from tests.files.reading import read
from tests.support import ROOT, flexible

SHOP = family_named("shop")


def test_a_single_changeover_is_told_in_the_singular():
    files = [
        File("jobs.csv", b"Job,Machine,Time (h),Family\nA,Mill,1,Red\nB,Mill,1,Blue\n"),
        File("changeovers.csv", b"From,To,Time (h)\nRed,Blue,2\n"),
    ]
    notes = ListReader(SHOP.columns, ReadOptions()).read(files).notes
    assert "1 changeover between the list's families was read." in " ".join(notes.cautions)


def test_a_link_with_damaged_machines_does_not_blame_its_job_list():
    assert "Its table of machines is cut short" in state_of(SHOP, {"machines": "eNo"}).workspace.notice


_FOREIGN = re.compile(
    r"(?<![\w-])--?[a-z]|\b[a-z]+_[a-z_]+\b|\w=\S|\w\(\)|\bmsched(\.\w| (solve|sweep|experiment|compare)\b)"
    r"|\b(method|problem) '[a-z-]+'|\b[Ss]et [a-z]+ to\b"
)
"""A flag, a scenario's key, a setting as flags spell it, a Python call, a command, or a name that only those take."""
_NEVER_ON_A_PAGE = ("cli/", "studies/executors.py", "studies/journal.py", "studies/warming.py")
_FOR_THOSE_WHO_WROTE_THE_KEYS = (
    # A scenario file.
    "has a due date (due_at)",
    "has a release date (release_at)",
    "has dates under downtime_at",
    "needs either weight, or both",
    "has no limit; give it",
    # A call from Python.
    "Expected a ",
    "run_next takes",
)


def _texts_of(tree):
    """Each text in a module but its docstrings, with X for what is filled in."""
    inner = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            inner |= set(map(id, node.values))
            yield "".join(part.value if isinstance(part, ast.Constant) else "X" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in inner:
            yield node.value


def test_no_sentence_that_can_reach_a_page_has_the_command_lines_syntax():
    package = ROOT / "msched"
    sentences = [
        text
        for path in package.rglob("*.py")
        if not path.relative_to(package).as_posix().startswith((*_NEVER_ON_A_PAGE, "ui/"))
        for text in _texts_of(ast.parse(path.read_text("utf-8")))
        if re.search(r"[a-z]+ [a-z]+ [a-z]+", text) and not re.search(r"[<{]|^from ", text)
    ]
    assert len(sentences) > 500
    assert [
        text
        for text in sentences
        if _FOREIGN.search(text) and not any(part in text for part in _FOR_THOSE_WHO_WROTE_THE_KEYS)
    ] == []


def _shop(step, **machine):
    return msched.Shop(jobs=[{"name": "A", "steps": [step]}], machines=[{"name": "M", **machine}])


@pytest.mark.parametrize(
    ("fault", "hints"),
    [
        (
            lambda: _shop({"times": {"M": 5}}, maintenance={"kind": "running", "max_time": 2}),
            ["--max-time", "--resumable"],
        ),
        (lambda: _shop({"times": {"M": 0}, "not_before": 1}), ["not_before"]),
        (lambda: Variant(_shop({"times": {"M": 5}}), {"used_time": 1}).build(), ["--max-time"]),
        (lambda: Variant(_shop({"times": {"M": 5}}), {"duration": 1}).build(), ["--earliest-start"]),
        (lambda: read("Job,Machine,Time\nA,Saw,1\nA,Mill,2"), ["--problem shop"]),
        (lambda: msched.solve(flexible([1], 4, 7, 2), "on-time"), ["--method best"]),
        (lambda: msched.sweep(flexible([1], 4, 7, 2), {}), ["--vary"]),
    ],
)
def test_only_the_command_line_adds_its_flags(fault, hints):
    with pytest.raises(msched.InputError) as refusal:
        fault()
    assert not _FOREIGN.search(str(refusal.value))
    assert [hint for hint in hints if hint not in with_hint(refusal.value)] == []
