"""A message gives the row number that Excel shows, also for a fault that is found after reading."""

import io

import openpyxl
import pytest

from msched.ui.elements.displays import literal
from tests.support import run
from tests.ui.driving import open_page, refusal, upload

FIXED = ("--problem", "fixed-periodic", "--interval", 10, "--duration", 1)
TEXTS = {
    "titles and empty rows": ("\nWeek 12\n\nJob,Time\nA,1\n\n,\nB,{}\nC,2\n", 8),
    "quoted line breaks": ('Job,Time,"Note\r\n(free)"\r\nA,1,"one\ntwo\nthree"\r\nB,{},\r\nC,2,\r\n', 3),
    "a sep line": ("sep=;\nJob;Time\nA;1\nB;{}\nC;2\n", 3),
    "doubled line ends": ("Job,Time\r\r\nA,1\r\r\nB,{}\r\r\nC,2\r\r\n", 5),
    "old Mac line ends": ("Job,Time\rA,1\r\r\rB,{}\rC,2\r", 5),
    "pasted cells": ('\t\t\nJob\tTime\tNote\nA\t1\t"one\ntwo"\nB\t{}\t\nC\t2\t\n', 4),
    "one column": ('"Time\n(h)"\n1\n\n{}\n2\n', 4),
}


def message(folder, content, *flags):
    path = folder / "jobs"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return run("solve", path, *flags, status=2).stderr


def workbook(sheets, hidden=()):
    """Each sheet is its rows by number."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, cells in rows.items():
            for column, cell in enumerate(cells, 2):
                sheet.cell(number, column, cell)
            sheet.row_dimensions[number].hidden = number in hidden
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(("text", "row"), TEXTS.values(), ids=TEXTS)
def test_a_text_file(tmp_path, text, row):
    assert f"Row {row}, column" in message(tmp_path, text.format(-4), *FIXED)
    assert f"(row {row}) takes 99" in message(tmp_path, text.format(99), *FIXED)


@pytest.mark.parametrize(("time", "expected"), [(-4, "Row 11, column 3"), (99, "Job 'B' (row 11) takes 99")])
def test_a_workbook_with_a_title_and_empty_and_hidden_rows(tmp_path, time, expected):
    rows = {3: ["Week 12"], 6: ["Job", "Time"], 7: ["A", 1], 8: ["Gone", 500], 11: ["B", time], 12: ["C", 2]}
    assert expected in message(tmp_path, workbook({"Jobs": rows}, hidden=[8]), *FIXED)


@pytest.mark.parametrize(("time", "expected"), [(-4, "Row 4, column 3"), (99, "Job 'B' (column 3) takes 99")])
def test_jobs_that_run_across(tmp_path, time, expected):
    assert expected in message(tmp_path, f"\n\nJob,A,B,C,D\nTime,1,{time},2,3\n", *FIXED)


def test_a_shop_on_two_sheets(tmp_path):
    orders = {2: ["Order", "Part", "Due"], 3: ["A", "Pin", 50], 4: ["B", "Hub", 60]}
    routings = {
        4: ["Part", "Step", "Machine", "Time"],
        5: ["Pin", 1, "Saw", 1],
        7: ["Hub", 1, "Saw", 2],
        8: ["Hub", 2, "Mill", 99],
    }
    content = workbook({"Orders": orders, "Routings": routings})
    text = message(tmp_path, content, "--problem", "shop", "--max-time", 10, "-w", 1)
    assert "Job 'B' (rows 7 and 8 of 'Routings'), step 2" in text


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        ("Job,Time,Due,Early weight,Late weight\nA,1,5,1,1\nB,1,5,0,0", ["due-dates"], "Row 5, column 4"),
        (
            "Job,Time,Due,Early weight,Late weight\nA,1,5,1,1\nB,1,5,0,2",
            ["due-dates", "--late-percent", 0],
            "Job 'B' (row 5) has a weight of 0",
        ),
        (
            "Job,Time\nA,1\nJo's 2' bar,9",
            ["flexible-periodic", "-u", 1, "-v", 5, "-w", 1],
            "bar' (row 5) takes",
        ),
        ("Job,Time\nA,1\nB,9", [*FIXED[1:], "--time-percent", 200], "Job 'B' (row 5) takes 18"),
        ("Job,Saw,Drill\nA,1,2\nB,-,-\nC,2,2", ["maintenance-window"], "ow 5"),
    ],
)
def test_faults_under_a_title(tmp_path, text, flags, expected):
    assert expected in message(tmp_path, f"Week 12\n\n{text}\n", "--problem", *flags)


def test_an_unclosed_quote_after_a_cell_with_line_breaks(tmp_path):
    assert "Row 3 opens a quote" in message(tmp_path, 'Job,Time\n"A\nA",1\n"B,2\nC,3\nD,4\n', *FIXED)


def test_a_damaged_character_after_a_cell_with_line_breaks(tmp_path):
    content = 'Job,Time\n"Fräse\ngrößer",1\nB'.encode() + b"\xff,2\n"
    assert "line 3 has a damaged" in message(tmp_path, content, *FIXED)


def test_a_job_without_a_time_is_no_footer_where_every_row_is_followed_by_an_empty_one(tmp_path):
    text = "Job,Time\r\r\nA,1\r\r\nB,2\r\r\nCheck the big pump housing again,\r\r\n"
    assert "Row 7, column 2" in message(tmp_path, text, *FIXED)


def test_the_page_gives_the_row_of_a_job_that_is_too_long():
    app = open_page("fixed_periodic", interval="20")
    assert literal("Job 'B' (row 5) takes 99") in refusal(upload(app, b"Week 12\n\nJob,Time\nA,1\nB,99\n"))
