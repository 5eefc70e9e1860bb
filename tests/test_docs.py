"""The docs' examples run: `python` and `json` blocks, and each line of a `console` block."""

import inspect
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import msched
from tests.support import ROOT, run

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        code
        for page in PAGES
        for code in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
    ]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.split("\n")[2][:40])
def test_python_examples(code, folder):
    assert "assert " in code
    exec(code, {})


@pytest.mark.parametrize("line", "".join(blocks("console")).splitlines())
@pytest.mark.slow
def test_command_examples(line, folder):
    assert run(*shlex.split(line)[1:], folder=Path.cwd()).stdout


@pytest.mark.parametrize("text", blocks("json"), ids=lambda text: json.loads(text)["problem"])
def test_scenario_examples(text):
    assert msched.solve(msched.from_dict(json.loads(text)), "listed").blocks


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.M)
    texts = (re.sub(r"\]\(.*?\)", "", heading) for heading in headings)
    return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in texts}


def test_links_to_sections_find_their_heading():
    lost = [
        f"{page.name}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", page.read_text("utf-8"))
        if anchor not in anchors(page.parent / target if target else page)
    ]
    assert lost == []


def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


def test_the_api_page_calls_each_argument_by_its_name():
    calls = re.findall(r"`(\w+)\(([\w, *]+)\)`", (ROOT / "docs" / "api.md").read_text("utf-8"))
    written = {name: re.findall(r"\w+", arguments) for name, arguments in calls if name in msched.__all__}
    assert len(written) >= 10
    for name, arguments in written.items():
        assert arguments == list(inspect.signature(getattr(msched, name)).parameters)[: len(arguments)]
