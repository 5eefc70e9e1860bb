"""A column with no role belongs to the order or to its steps, and stays there wherever the plan is shown."""

import io

import openpyxl
import pytest

import msched
from msched.charts.gantt import gantt
from msched.exports.csv_files import job_list_csv
from msched.exports.plan_workbook import workbook_bytes
from msched.files.editable_steps import editable_steps, with_what_cells_lack
from msched.files.meaning.job_lists import read_edited_list
from msched.files.options import ReadOptions
from msched.problems import family_named
from msched.reports.schedule_table import schedule_rows
from msched.reports.work_lists import work_lists
from tests.files.reading import read, workbook
from tests.files.shops import shop_from

LIST = """Order,Customer,Step,Operation,Machine,Time,Program
A,North,10,Turn,Lathe,1,O1001
A,North,20,Bore,Lathe,2,O1002
A,North,30,Drill,Drill,3,O2001
B,South,10,Turn,Lathe,1,O7
"""
SHOP = shop_from(LIST)
PROGRAMS = ["O1001", "O1002", "O2001"]


def programs(job):
    return [step.info.get("Program") for step in job.steps]


def test_a_column_in_which_steps_differ_is_the_steps():
    assert [job.info for job in SHOP.jobs] == [{"Customer": "North"}, {"Customer": "South"}]
    assert [programs(job) for job in SHOP.jobs] == [PROGRAMS, ["O7"]]


@pytest.mark.parametrize(
    ("rows", "of_order", "of_steps"),
    [
        ("A,9,1,M,1,P\nA,9,2,N,1,P", "P", [None, None]),
        ("A,9,1,M,1,P\nA,,2,N,1,", "P", [None, None]),
        ("A,9,1,M,1,P\n,,2,N,1,", "P", [None, None]),
        ("A,9,1,M,1,P\nA,9,2,N,1,", None, ["P", None]),
        ("A,9,1,M,1,\nA,,2,N,1,P", None, [None, "P"]),
        ("A,9,1,M,1,P\nA,,2,N,1,-", None, ["P", None]),
        ("A,9,2,M,1,Q\nA,9,1,N,1,P", None, ["P", "Q"]),
        ("A,9,1,M,1,P\nA,9,1,N,2,Q\nA,9,2,N,1,R", None, ["P; Q", "R"]),
    ],
)
def test_whose_a_column_is_and_that_it_stays_so_in_a_download(rows, of_order, of_steps):
    shop = shop_from(f"Order,Due,Step,Machine,Time,Program\n{rows}")
    assert (shop.jobs[0].info.get("Program"), programs(shop.jobs[0])) == (of_order, of_steps)
    assert shop_from(job_list_csv(shop).decode("utf-8-sig")).jobs == shop.jobs


def test_a_routings_columns_go_to_its_steps():
    book = workbook(
        Orders=[["Order", "Part", "Qty", "Customer"], ["W1", "Hub", 2, "North"]],
        Routings=[
            ["Part", "Step", "Machine", "Min per piece", "Program"],
            ["Hub", 10, "Saw", 1, "O1"],
            ["Hub", 20, "Mill", 1, None],
        ],
    )
    [job] = read(book, "shop").jobs
    assert job["info"] == {"Part": "Hub", "Qty": "2", "Customer": "North"}
    assert [step.get("info") for step in job["steps"]] == [{"Program": "O1"}, None]


def test_it_survives_saving_and_replanning(tmp_path):
    msched.save(tmp_path / "shop.json", msched.replan(msched.solve(SHOP, "listed"), 2))
    assert programs(msched.load(tmp_path / "shop.json").jobs[0]) == PROGRAMS


def test_each_view_of_a_step_shows_its_own_text_alone():
    plan = msched.solve(SHOP, "listed")
    entries = [entry for days in work_lists(plan).values() for day in days for entry in day.entries]
    assert [dict(entry.info) for entry in entries if entry.order == "A"] == [
        {"Customer": "North", "Program": program} for program in PROGRAMS
    ]
    assert [row["Program"] for row in schedule_rows(plan) if row["Job"] == "A"] == PROGRAMS
    hovers = [text for trace in gantt([("", plan)]).data for text in trace.hovertext or ()]
    assert ["O1002" in text for text in hovers if text.startswith("A, step")] == [False, True, False]
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(plan, [])))
    assert {cell for row in book["2 Drill"].values for cell in row} & set(PROGRAMS) == {"O2001"}


def test_it_does_not_replace_a_column_of_the_schedule():
    job = {"name": "A", "steps": [{"times": {"M": 1}, "info": {"Machine": "old one"}}]}
    [row] = schedule_rows(msched.solve(msched.Shop(jobs=[job], machines=[{"name": "M"}]), "listed"))
    assert (row["Machine"], row["Machine (listed)"]) == ("M", "old one")


def _with_cells(rows, column, *texts):
    return [[*row[:column], text, *row[column + 1 :]] for row, text in zip(rows, texts, strict=True)]


@pytest.mark.parametrize(
    ("edit", "kept"),
    [
        (lambda rows: rows, PROGRAMS),
        (lambda rows: _with_cells(rows, 4, "5", "6", "7"), PROGRAMS),
        (lambda rows: _with_cells(rows, 0, *"ZZZ"), PROGRAMS),
        (lambda rows: _with_cells(rows, 1, *"321"), PROGRAMS[::-1]),
        (lambda rows: _with_cells(rows[1:], 4, "6", "7"), PROGRAMS[1:]),
        (lambda rows: [*rows, ["A", "0", "Cut", "Saw", "1", *[""] * 6]], [None, *PROGRAMS]),
    ],
    ids=["nothing", "times", "name", "turn", "removed", "added"],
)
def test_it_follows_its_step_through_the_editor(edit, kept):
    table = editable_steps(SHOP.orders(), with_dates=True)
    table = table._replace(rows=edit(table.rows[:3])).table()
    edited = read_edited_list(table, family_named("shop").columns, ReadOptions(unit="h")).orders
    assert programs(SHOP.with_orders(with_what_cells_lack(edited, SHOP.orders())).jobs[0]) == kept
