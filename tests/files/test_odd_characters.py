"""Half characters, noncharacters and control characters, in any text, break no file and no chart."""

import contextlib
import io
import json
import zipfile
from xml.etree import ElementTree

import pytest

import msched
from msched import InputError
from msched.charts.breakdowns import time_use_chart
from msched.charts.gantt import gantt
from msched.exports.csv_files import job_list_csv, records_csv
from msched.exports.html_report import report_bytes
from msched.exports.plan_workbook import workbook_bytes
from msched.exports.stop_calendar import stop_calendar_bytes
from msched.files.scenarios import parse_scenario, scenario_bytes
from msched.reports.schedule_table import schedule_rows
from msched.studies.comparing import Outcome
from tests.files.reading import read
from tests.support import run

HALVES = ["\ud83d", "\udc00"]
WHOLE = [
    "\ufffe",
    "\uffff",
    "\ufdd0",
    "\U0010ffff",
    "\x00",
    "\x01",
    "\x0b",
    "\x1b",
    "\x7f",
    "\x85",
    "\u2028",
    "\r",
]


def scenario(name, text):
    """`name` stands in every name, and `text` in every other text."""
    service = {"kind": "once", "earliest_start": 0, "latest_finish": 3, "duration": 1}
    step = {"name": name, "times": {name: 2}, "setup": 1, "family": name, "info": {f"{text}2": text}}
    return {
        "problem": "shop",
        "unit": "h",
        "calendar": {"start": "2027-01-04T06:00"},
        "machines": [{"name": name, "maintenance": service}],
        "jobs": [{"name": name, "due": 1, "info": {text: text}, "steps": [step]}],
    }


def assert_all_can_be_written(problem, notes=()):
    plan = msched.solve(problem, "listed")
    stored = plan.to_dict() | {"method": problem.jobs[0].name}
    plan = msched.saved_plan(msched.from_dict(problem.to_dict() | {"plan": stored}))
    outcomes = [Outcome(plan.method, plan)]
    assert parse_scenario(scenario_bytes(problem, plan)).without_plan() == problem
    with zipfile.ZipFile(io.BytesIO(workbook_bytes(plan, outcomes, notes, notes))) as book:
        for part in book.namelist():
            ElementTree.fromstring(book.read(part))
    for figure in (gantt([(plan.method, plan)]), time_use_chart([plan])):
        assert json.loads(figure.to_json().encode())
    assert report_bytes(plan, outcomes)
    assert stop_calendar_bytes(plan)
    assert job_list_csv(problem)
    assert records_csv(schedule_rows(plan))


@pytest.mark.parametrize("odd", WHOLE, ids=ascii)
def test_a_whole_character_is_kept_in_any_text(odd):
    problem = parse_scenario(json.dumps(scenario(f"M{odd}1", f"a{odd}b")).encode())
    assert problem.machine_names == [f"M{odd}1"]
    assert_all_can_be_written(problem, [f"a{odd}b"])


@pytest.mark.parametrize("odd", HALVES, ids=ascii)
def test_half_a_character_in_another_column_is_replaced(odd):
    problem = parse_scenario(json.dumps(scenario("M", f"a{odd}")).encode())
    assert (problem.jobs[0].info, problem.jobs[0].steps[0].info) == (
        {"a\ufffd": "a\ufffd"},
        {"a\ufffd2": "a\ufffd"},
    )
    assert_all_can_be_written(problem)


def test_half_a_character_anywhere_else_gets_a_message_that_can_be_shown():
    problem = msched.from_dict(scenario("M", "a"))
    text = scenario_bytes(problem, msched.solve(problem, "listed")).decode()
    for place in [place for place, character in enumerate(text) if character == '"'][::2]:
        try:
            opened = parse_scenario(f"{text[: place + 1]}\\ud83d{text[place + 1 :]}".encode())
            assert scenario_bytes(opened)
            msched.saved_plan(opened)
        except InputError as refusal:
            message = str(refusal)
            assert "\ud83d" not in message


@pytest.mark.parametrize("odd", [*HALVES, *WHOLE], ids=ascii)
def test_in_a_list(odd):
    text = f'Job,Machine,Time,"Note{odd}"\n"A{odd}1","M{odd}1",1,"a{odd}b"'
    for encoding in ("utf-8", "utf-16", "utf-7"):
        with contextlib.suppress(InputError):
            reading = read(text.encode(encoding, "surrogatepass"), "shop", encoding=encoding)
            assert json.dumps([reading.jobs, reading.notes], ensure_ascii=False).encode()


def test_the_command_line_writes_a_workbook_that_opens(tmp_path):
    (tmp_path / "list.csv").write_text("Job,Machine,Time\nA,M\ufffe,1", "utf-8")
    run(
        "solve",
        tmp_path / "list.csv",
        "--problem",
        "shop",
        "--method",
        "listed",
        "--out",
        tmp_path / "a.xlsx",
    )
    with zipfile.ZipFile(tmp_path / "a.xlsx") as book:
        assert 'name="1 M"' in ElementTree.canonicalize(book.read("xl/workbook.xml").decode())
