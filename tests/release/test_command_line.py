"""Every released flag, and the JSON that each command prints or writes."""

import json
import re
import shlex
import shutil
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest

from tests.release.records import DATA, RELEASED, assert_holds, records


@pytest.fixture
def msched(tmp_path, monkeypatch, capsys):
    """Runs the installed command in a folder of inputs, and returns its exit status and output."""
    for folder in (DATA / "format_1", RELEASED / "lists"):
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    [script] = entry_points(group="console_scripts", name="msched")

    def run(line):
        monkeypatch.setattr(sys, "argv", ["msched", *shlex.split(line)])
        with pytest.raises(SystemExit) as ending:
            script.load()()
        return ending.value.code, capsys.readouterr().out

    return run


@pytest.mark.parametrize("record", records("flags"), ids=lambda record: record["command"])
def test_a_command_keeps_its_flags(msched, record):
    status, text = msched(f"{record['command']} --help")
    offered = set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text))
    assert (status, set(record["flags"]) - offered) == (0, set())


@pytest.mark.parametrize("record", records("commands"), ids=lambda record: record["line"][:70])
def test_a_command_line_keeps_its_meaning(msched, record):
    status, printed = msched(record["line"])
    assert status == record["status"]
    if "printed" in record:
        assert_holds(json.loads(printed), record["printed"])
    for name, released in record.get("written", {}).items():
        text = Path(name).read_text("utf-8-sig")
        assert_holds(json.loads(text) if name.endswith(".json") else text.splitlines(), released, name)


def test_a_replans_changes_keep_their_keys(msched):
    _, printed = msched("replan replanned-shop.json --at 8 --next 4102:3 --time-limit 0.2 --json")
    [change] = json.loads(printed)["changes"]
    assert change.keys() >= {"job", "step", "machine", "start", "old_machine", "old_start"}


def test_every_flag_has_a_recorded_use():
    used = {word for record in records("commands") for word in shlex.split(record["line"])}
    released = {flag for record in records("flags") for flag in record["flags"]}
    assert released - used == {"--help"}
