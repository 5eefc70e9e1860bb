import cProfile
import io
import os
import pstats
import subprocess
from contextlib import redirect_stdout

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

import msched
from msched.cli.output import print_table
from msched.cli.table_layout import table_lines
from msched.reports.schedule_table import schedule_rows
from tests.support import POSIX_ONLY, ROOT, command


def test_columns_line_up_beside_wide_letters_and_line_breaks(capsys):
    print_table([{"Job": "절단", "End": 1.5}, {"Job": "[b]A\nB", "End": None, "Done": True}])
    assert capsys.readouterr().out.splitlines() == [
        " Job    End   Done",
        "───────────────────",
        " 절단   1.5",
        " [b]A         True",
        " B",
    ]


@given(
    st.lists(st.tuples(*[st.text(letters, max_size=60) for letters in ("ab \n", "절단 ", "12")]), max_size=4)
)
def test_a_narrow_table_loses_nothing_and_stays_within_its_width(rows):
    lines = list(table_lines(["X", "Y", "Z"], rows, 30, "-"))
    assert max(map(cell_len, lines)) <= 30
    for column, letters in enumerate(("ab", "절단", "12")):
        printed = [letter for line in lines for letter in line if letter in letters]
        assert printed == [letter for row in rows for letter in row[column] if letter in letters]


@pytest.mark.parametrize("is_terminal", [False, True])
def test_printing_takes_few_calls_for_each_cell(is_terminal, monkeypatch):
    """Rich's tables took over 400, and so most of a minute for 6,000 orders."""
    rows = schedule_rows(msched.solve(msched.generate("shop", job_count=100), "listed"))
    screen, profile = io.StringIO(), cProfile.Profile()
    screen.isatty = lambda: is_terminal
    monkeypatch.setenv("COLUMNS", "60")
    with redirect_stdout(screen):
        profile.runcall(print_table, rows)
    assert len(screen.getvalue().splitlines()) > len(rows)
    assert pstats.Stats(profile).total_calls / (len(rows) * len(rows[0])) < 40


@POSIX_ONLY
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_reader_that_has_left_causes_no_message(flags):
    reader, writer = os.pipe()
    os.close(reader)
    line = command("solve", "sample_data/due_dates_example.json", "--method", "listed", *flags)
    ended = subprocess.run(line, cwd=ROOT, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert ended.stderr == b""
