import csv
import io

import openpyxl
import pytest

import msched
from msched.charts.gantt import gantt
from msched.exports.csv_files import job_list_csv, records_csv
from msched.exports.html_report import report_bytes
from msched.exports.plan_workbook import workbook_bytes
from msched.files.meaning.job_lists import read_job_list
from msched.files.options import ReadOptions
from msched.problems import families
from msched.reports.schedule_table import schedule_rows
from msched.studies.variants import Variant
from tests import support
from tests.files.reading import read
from tests.support import PROBLEMS, sample

NAMES = ["=1+1", "<b>x</b>", "**a**", "@SUM(1)", "-2", "'=quoted", "007", "</script>", "<r>x</r>", "절단"]


@pytest.fixture(scope="module")
def outcomes():
    jobs = [{"name": name, "times": [1.5, 2]} for name in NAMES]
    problem = msched.FlowShop(jobs=jobs, machines=[{"name": "=A1"}, {"name": "<i>[m]/2</i>"}], unit="h")
    return msched.compare(problem, ["listed", "neh"])


def test_names_cannot_run_as_formulas_from_the_csv(outcomes):
    content = records_csv(schedule_rows(outcomes[0].result))
    assert content.startswith(b"\xef\xbb\xbf")
    cells = {cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row}
    assert {"'=1+1", "'=A1", "<b>x</b>", "절단", "1.5"} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_the_european_csv_has_semicolons_and_decimal_commas():
    assert (
        records_csv([{"Job": "A", "End": 1.5}], european=True).decode("utf-8-sig")
        == '"Job";"End"\r\n"A";"1,5"\r\n'
    )


def test_the_workbook_holds_names_as_text(outcomes):
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(outcomes[0].result, outcomes)))
    assert book.sheetnames == ["Schedule", "1 =A1", "2 <i> m  2< i>", "Comparison", "Settings"]
    assert [row[0] for row in book["Schedule"].values if row[2] == "=A1"] == NAMES
    assert [cell.value for cell in book["1 =A1"]["D"]][2:] == NAMES
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_the_report_and_the_chart_escape_names(outcomes):
    report = report_bytes(outcomes[0].result, outcomes).decode()
    assert "<td><strong>&lt;b&gt;x&lt;/b&gt;</strong></td>" in report
    assert "<b>x</b>" not in report
    assert "<script src" not in report
    assert "&lt;b&gt;x&lt;/b&gt;" in gantt([("Plan", outcomes[0].result)]).data[0].text


def test_awkward_names_upload_again_unchanged(outcomes):
    problem = outcomes[0].result.scenario
    reading = read(job_list_csv(problem), "flow-shop")
    assert (reading.jobs, reading.machines) == (problem.to_dict()["jobs"], problem.machine_names)


@pytest.mark.parametrize("name", PROBLEMS)
@pytest.mark.parametrize("key", [None, "week"])
def test_the_job_list_downloads_in_planned_order_and_reads_back(name, key):
    problem = sample(name, key)
    plan = msched.solve(problem, time_limit=0.05)
    reading = read(job_list_csv(problem, plan), name, calendar=problem.calendar)
    by_name = {job["name"]: job for job in problem.to_dict()["jobs"]}
    assert reading.jobs == [
        by_name[job] for job in dict.fromkeys(block.job for block in plan.blocks if block.kind == "job")
    ]
    assert reading.unit == "h"


def test_a_row_per_step_downloads_with_its_machines_names():
    family = families()["flow-shop"]
    upload = read_job_list(b"Job,Machine,Time\nA,Saw,1\nA,Mill,2", family.columns, ReadOptions())
    again = read(job_list_csv(family.from_orders(upload.orders), upload=upload), "flow-shop")
    assert (again.machines, again.jobs[0]["times"]) == (["Saw", "Mill"], [1, 2])


def test_the_job_list_keeps_every_input_column():
    family = families()["flexible-periodic"]
    reading = read_job_list(
        "Auftrag;Kunde;Dauer (h);Menge\nA;Süd;2,5;7\nB;Nord;1;8".encode(), family.columns, ReadOptions()
    )
    problem = Variant(family.from_orders(reading.orders), support.window(1, 9, 1)).build()
    rows = csv.reader(io.StringIO(job_list_csv(problem, msched.solve(problem), reading).decode("utf-8-sig")))
    assert list(rows) == [
        ["Auftrag", "Dauer (h)", "Kunde", "Menge"],
        ["B", "1", "Nord", "8"],
        ["A", "2.5", "Süd", "7"],
    ]


def test_a_due_date_past_the_calendars_reach_does_not_stop_the_report():
    jobs = [{"name": "A", "time": 1, "due": 1e9}]
    problem = msched.FlexiblePeriodic(
        jobs=jobs, maintenance=support.window(4, 7, 2), unit="h", calendar=support.ONE_SHIFT
    )
    plan = msched.solve(problem, "listed")
    assert b"Due 1,000,000,000 h" in report_bytes(plan, [])
    assert b'"1000000000"' in job_list_csv(problem)
