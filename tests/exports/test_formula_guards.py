"""No CSV holds a formula, whichever delimiter a spreadsheet splits it at."""

import csv
import io

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import msched
from msched.exports.csv_files import csv_bytes, job_list_csv, records_csv
from msched.files.cells.sheets import guard_formula, unguard
from msched.reports.schedule_table import schedule_rows
from tests.files.shops import shop_from
from tests.problems.shop.shops import job, one_machine, step

TEXTS = st.text("=+-@;,\t\r\n\"' a1", max_size=8)
NOTES = [
    "ok;=1+1;x",
    "ok,@A1",
    "ok\t+A1",
    "ok\n-A1",
    'ok;"=1+1";x',
    "ok; =1",
    "ok;'=1",
    "=1;=2",
    "5, -0.1; it's",
]


def formulas_in(content):
    text = content.decode("utf-8-sig")
    readers = (csv.reader(io.StringIO(text, newline=""), delimiter=delimiter) for delimiter in ",;\t")
    cells = [cell for reader in readers for row in reader for cell in row]
    return [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


@given(TEXTS, TEXTS, st.booleans())
@example("a", "ok;=1+1;x", False)
def test_no_part_of_a_cell_can_run(heading, text, european):
    assert formulas_in(csv_bytes(["Job", heading], [["A", text], [text, "B"]], european)) == []


@given(TEXTS)
def test_the_guards_come_off_again(text):
    assert unguard(guard_formula(text)) == text


@pytest.mark.parametrize("text", ["Lathe A, Lathe B", "5, -0.1", "a-b; c", "x=1"])
def test_harmless_text_is_written_as_it_is(text):
    assert guard_formula(text) == text


@pytest.mark.parametrize("note", NOTES)
def test_a_note_is_guarded_in_every_file_and_read_back(note):
    shop = one_machine(job("A", step(1), info={"Note": note}), job("B", 2, info={"Note": "fine"}))
    rows = schedule_rows(msched.solve(shop, "listed"))
    for content in (job_list_csv(shop), records_csv(rows), records_csv(rows, european=True)):
        assert formulas_in(content) == []
    assert shop_from(job_list_csv(shop).decode(), calendar=None).jobs[0].info == {"Note": note}
