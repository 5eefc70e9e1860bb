"""With --json, standard output holds the JSON alone."""

import json
import os
import subprocess

import pytest
import typer

from msched.cli.commands import app
from msched.cli.output import reserve_for_json
from tests.support import POSIX_ONLY, ROOT, command

# As highspy 1.16.0 does, through C's own buffer.
BANNER = """import ctypes, highspy
start = highspy.Highs.__init__
def noisy(self):
    ctypes.CDLL(None).puts(b"Running HiGHS")
    start(self)
highspy.Highs.__init__ = noisy
"""
SAMPLE = "sample_data/flexible_periodic_example_1.json"


@POSIX_ONLY
@pytest.mark.parametrize(
    "words",
    [
        ["solve", SAMPLE],
        pytest.param(["sweep", SAMPLE, "--vary", "w=1,2", "--workers", "2"], marks=pytest.mark.slow),
    ],
    ids=["in the command's process", "in its workers"],
)
def test_what_a_solver_prints_goes_to_standard_error(words, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(BANNER)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    line = command(*words, "--method", "mip", "--json")
    ended = subprocess.run(line, cwd=ROOT, env=environment, capture_output=True, text=True, check=True)
    assert json.loads(ended.stdout)
    assert "Running HiGHS" in ended.stderr


def test_every_command_that_solves_does_so():
    for name, each in typer.main.get_command(app).commands.items():
        for flag in each.params:
            if "--json" in flag.opts and name != "read":
                assert flag.callback.__wrapped__ is reserve_for_json, name
