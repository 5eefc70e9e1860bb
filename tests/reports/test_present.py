"""What the reports and exports say of a shop in the middle of its plan."""

import io
from datetime import date, datetime

import icalendar
import openpyxl
import pytest

import msched
from msched.exports.html_report import report_bytes
from msched.exports.plan_workbook import workbook_bytes
from msched.exports.stop_calendar import stop_calendar_bytes
from msched.reports import baseline_changes
from msched.reports.late_causes import late_rows, order_story
from msched.reports.moved_jobs import moved_jobs
from msched.reports.order_answer import order_answer, sureness
from msched.reports.plan_totals import TimeUse, time_use
from msched.reports.schedule_table import schedule_rows
from msched.reports.settings_table import settings_of
from msched.reports.work_lists import work_lists
from msched.studies.comparing import Outcome
from tests.replanned import WEEKDAYS, begun, midweek_plan


def lines(plan, machine):
    days = work_lists(plan)[machine]
    return [(day.day.day, e.start, e.end, e.order or e.work, *e.remarks) for day in days for e in day.entries]


def test_work_lists_start_now_with_what_is_running():
    assert lines(midweek_plan(), "Mill") == [
        (6, "12:00", "16:00", "B", "RUNNING since Wed 6 Jan 08:00", "Pauses for downtime"),
        (6, "12:00", "14:00", "Downtime", "Since Wed 6 Jan 11:00"),
        (7, "08:00", "12:00", "C"),
    ]
    assert lines(midweek_plan(), "Saw")[0] == (6, "12:00", "13:00", "Maintenance", "Since Wed 6 Jan 11:00")


def test_a_step_of_several_days_is_listed_from_today_and_within_its_machines_shifts():
    machines = [{"name": "X", "shifts": [WEEKDAYS | {"to": "14:00"}]}]
    plan = midweek_plan(machines=machines, jobs=[{"name": "A", "steps": [begun("X", 1, 26)]}])
    assert lines(plan, "X") == [
        (6, "12:00", "14:00", "A", "RUNNING since Mon 4 Jan 09:00", "Continues on Thu 7 Jan"),
        (7, "08:00", "10:00", "A", "Continued from Wed 6 Jan"),
    ]


def test_time_is_counted_from_now_and_only_once():
    assert time_use(midweek_plan()) == [TimeUse("Saw", 6, 1, 7), TimeUse("Mill", 6, 0, 6, downtime=2)]
    overlapping = [{"name": name, "steps": [begun("Mill", 15, end)]} for name, end in (("A", 25), ("B", 24))]
    assert time_use(midweek_plan(jobs=overlapping))[1] == TimeUse("Mill", 3, 0, 0, downtime=2)
    assert time_use(midweek_plan(jobs=[{"name": "A", "steps": [begun("Saw", 0, 4)]}]))[0][1:] == (0,) * 6


def test_the_causes_of_lateness_know_the_past_and_a_step_that_is_held_back():
    assert {row["Order"]: row["Why"] for row in late_rows(midweek_plan())} == {
        "A": "It is already finished, so no plan can change that.",
        "C": "It waits 4 h at Mill (which stands still for 2 h of that).",
        "D": "It may not start before Thu 7 Jan 12:00, which holds it back 8 h.",
    }
    assert order_story(midweek_plan(), "A") == (
        "A ran on Saw, then Mill, and was done Tue 5 Jan 10:00. It was due Mon 4 Jan 16:00, so it was 2 h late."
    )


@pytest.mark.parametrize(
    ("step", "due", "why"),
    [
        (begun("Mill", 16, 24), 23, "It waits 2 h at Mill (which stands still all that time)."),
        ({"times": {"Saw": 2}}, 22, "It waits 1 h at Saw (which stands still all that time)."),
        (begun("Saw", 21, 23), 21.5, "Its remaining work takes 2 h, and only 1.5 h is left."),
        (begun("Saw", 21, 23), 18, "It is already overdue."),
    ],
)
def test_a_breakdown_or_a_service_in_progress_is_not_an_orders_own_work(step, due, why):
    (row,) = late_rows(midweek_plan(jobs=[{"name": "A", "due": due, "steps": [step]}]))
    assert row["Why"] == why


def test_the_answer_says_which_orders_no_plan_can_save():
    jobs = [
        {"name": "Done", "due": 3, "steps": [begun("Saw", 0, 4)]},
        {"name": "Open", "due": 18, "steps": [{"times": {"Saw": 1}}]},
        {"name": "Cancelled", "weight": 0, "steps": [begun("Mill", 0, 4)]},
    ]
    plan = midweek_plan(jobs=jobs)
    assert order_answer([plan]).endswith("1 was finished late, and 1 is already overdue.")
    assert "weight" not in sureness([plan])


def test_the_schedule_says_what_is_done_or_running():
    rows = [row for row in schedule_rows(midweek_plan()) if row["End (h)"] >= 16]
    assert [(row["Job"] or row["Activity"], row["Status"]) for row in rows] == [
        ("C", "Done"),
        ("B", "Running"),
        ("Maintenance", "Running"),
        ("Downtime", None),
        ("C", "Planned"),
        ("D", "Planned"),
    ]
    assert "being serviced until Wed 6 Jan 13:00" in settings_of(midweek_plan().scenario)["Machine: Saw"]


def test_paper_names_the_moment_of_planning_and_the_calendar_file_has_only_stops_to_come():
    service = {"kind": "running", "duration": 2, "max_time": 10, "used_time": 9, "last": 5}
    jobs = [{"name": "A", "steps": [begun("X", 5, 14), {"times": {"X": 3}}]}]
    plan = midweek_plan(machines=[{"name": "X", "maintenance": service}], jobs=jobs)
    outcomes = [Outcome(plan.method, plan)]
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes(plan, outcomes)))["1 X"]
    assert sheet["A1"].value == "X · Wednesday 6 January 2027"
    assert sheet.oddFooter.left.text.endswith(", from Wed 6 Jan 12:00")
    assert b"Now: Wed 6 Jan 12:00" in report_bytes(plan, outcomes)
    events = icalendar.Calendar.from_ical(stop_calendar_bytes(plan)).walk("VEVENT")
    assert [event["dtstart"].dt for event in events] == [datetime(2027, 1, 6, 12)]
    assert work_lists(plan)["X"][0].day == date(2027, 1, 6)


def test_what_went_as_planned_has_not_moved_against_a_baseline():
    def plan(jobs, now=0):
        return msched.solve(msched.Shop(now=now, machines=[{"name": "X"}], jobs=jobs), "listed")

    step = {"times": {"X": 2}, "setup": 1}
    before = plan([{"name": "A", "steps": [step]}, {"name": "B", "steps": [step, step]}])
    done = [{"name": "A", "steps": [begun("X", 0, 3, time=2, setup=1)]}]
    after = plan([*done, {"name": "B", "steps": [begun("X", 3, 6, time=2, setup=1), step]}], now=4)
    assert moved_jobs(before, after) == []
    settings = [row["Setting"] for row in baseline_changes.changed_settings(before, after)]
    assert settings == ["Planned from", "Steps done or running"]
    assert "Idle time" not in [row["Figure"] for row in baseline_changes.changed_figures(before, after)]
    cancelled = plan([*done, {"name": "B", "weight": 0, "steps": [begun("X", 3, 6)]}], now=4)
    assert [row["Change"] for row in moved_jobs(before, cancelled)] == ["Its later steps are removed"]
