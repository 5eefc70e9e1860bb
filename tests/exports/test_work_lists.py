from datetime import date

import pytest

import msched
from msched.reports import work_lists as module
from msched.reports.work_lists import cut_note, work_lists
from tests import support
from tests.exports.plans import calendar, job, planned
from tests.support import PROBLEMS, sample


def lines(plan, machine="Mill"):
    return [
        (day.day and day.day.day, entry.start, entry.end, entry.order or entry.work, *entry.remarks)
        for day in work_lists(plan)[machine]
        for entry in day.entries
    ]


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_lists_account_for_every_minute_of_work(name):
    def hours(text):
        return int(text[:2]) + int(text[3:]) / 60

    plan = msched.solve(sample(name, "week"), "listed")
    for machine, days in work_lists(plan).items():
        entries = [entry for day in days for entry in day.entries if entry.kind != "downtime"]
        blocks = [block for block in plan.blocks if block.machine == machine and block.kind != "downtime"]
        assert sum(hours(e.end) - hours(e.start) for e in entries) == pytest.approx(
            sum(block.end - block.start for block in blocks)
        )
        assert [day.day for day in days] == sorted({day.day for day in days})


def test_work_over_the_end_of_a_day_shows_on_each_day():
    assert lines(planned([job("A", 32), job("B", 10)]))[2:] == [
        (6, "06:00", "14:00", "A", "Continued from Tue 5 Jan", "Continues on Thu 7 Jan"),
        (7, "06:00", "14:00", "A", "Continued from Wed 6 Jan"),
        (8, "06:00", "14:00", "B", "Continues on Mon 11 Jan"),
        (11, "06:00", "08:00", "B", "Continued from Fri 8 Jan"),
    ]


def test_a_night_shift_belongs_to_the_day_on_which_it_starts():
    shifts = calendar(("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "06:00"), start="2027-01-04T20:00")
    assert lines(planned([job("A", 5), job("B", 6)], calendar=shifts)) == [
        (4, "20:00", "Tue 01:00", "A", "Continues in 22:00 shift"),
        (4, "Tue 01:00", "Tue 06:00", "B", "Continues on Tue 5 Jan"),
        (5, "06:00", "07:00", "B", "Continued from Mon 4 Jan"),
    ]


def test_a_plan_may_start_in_yesterdays_night_shift():
    plan = planned([job("A", 1)], calendar=calendar(("22:00", "06:00"), start="2027-01-05T02:00"))
    assert lines(plan) == [(4, "Tue 02:00", "Tue 03:00", "A")]


def test_a_machines_own_night_shift_decides_its_days():
    machine = {"name": "Mill", "shifts": calendar(("22:00", "06:00"))["shifts"]}
    assert lines(planned([job("A", 9)], [machine], calendar())) == [
        (4, "22:00", "Tue 06:00", "A", "Continues on Tue 5 Jan"),
        (5, "22:00", "23:00", "A", "Continued from Mon 4 Jan"),
    ]


def test_without_a_calendar_a_machine_has_one_list_in_working_time():
    machine = {"name": "Mill", "resumable": True, "downtime": [[2, 3.5], [90, 99]]}
    assert lines(planned([job("A", 30)], [machine], None)) == [
        (None, "0", "2", "A", "Continues at 3.5"),
        (None, "2", "3.5", "Downtime"),
        (None, "3.5", "31.5", "A", "Continued"),
    ]


def test_a_stop_of_no_length_at_the_end_of_a_shift_stays_on_that_day():
    plan = msched.solve(support.flexible([8, 1], 8, 8, 0, unit="h", calendar=support.ONE_SHIFT), "listed")
    assert lines(plan, "Machine")[1] == (4, "14:00", "14:00", "Maintenance")


def test_an_entry_has_its_step_columns_due_date_and_lateness():
    steps = [{"times": {"Saw": 7}}, {"name": "Bore", "times": {"Mill": 2}, "setup": 1}]
    order = {"name": "A", "steps": steps, "family": "Steel", "due_at": "2027-01-04", "info": {"Qty": "12"}}
    monday, tuesday = work_lists(planned([order], [{"name": "Saw"}, {"name": "Mill"}]))["Mill"]
    assert (monday.day, monday.entries[0].work) == (date(2027, 1, 4), "Set-up for Steel")
    [run] = tuesday.entries
    assert (run.work, run.info) == ("Bore (step 2 of 2)", (("Family", "Steel"), ("Qty", "12")))
    assert (run.due, run.late) == ("Mon 4 Jan", "LATE by 2 h")


def test_finished_work_is_left_out():
    def begun(name, start, end):
        actual = {"machine": "Mill", "start": start, "end": end}
        return {"name": name, "steps": [{"times": {"Mill": end - start}, "actual": actual}]}

    plan = planned([begun("A", 0, 2), begun("B", 2, 4), job("C", 1)], now=3)
    assert lines(plan) == [
        (4, "09:00", "10:00", "B", "RUNNING since Mon 4 Jan 08:00"),
        (4, "10:00", "11:00", "C"),
    ]


def test_work_of_decades_is_listed_on_its_first_and_last_day():
    first, last = lines(planned([job("A", 100_000)]))
    assert first[-1].startswith("Continues until")
    assert last[1:] == ("06:00", "14:00", "A", "Continued from Mon 4 Jan")


def test_lists_that_end_early_say_so(monkeypatch):
    plan = planned([job(name, 1) for name in "ABC"], [{"name": "Mill"}, {"name": "Saw"}])
    assert (cut_note(plan), work_lists(plan)["Mill"][-1].closing) == ("", "")
    monkeypatch.setattr(module, "MOST_BLOCKS", 2)
    assert [line[3] for line in lines(plan)] == ["A", "B"]
    assert "starts by Mon 4 Jan 07:00" in cut_note(plan)
    assert "more is planned" in work_lists(plan)["Mill"][-1].closing
    assert "Nothing is planned" in work_lists(plan)["Saw"][-1].closing
