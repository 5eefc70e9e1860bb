"""The dates by which databases say "no date", and other far-off ones."""

import contextlib
from datetime import date, datetime, time

import pytest

import msched
from msched import InputError
from msched.charts.gantt import gantt
from msched.exports.plan_workbook import workbook_bytes
from msched.files.added_orders import read_added_orders
from msched.files.machine_tables import read_downtime_rows
from msched.files.meaning.downtime import read_downtime
from msched.files.meaning.job_lists import ListReader
from msched.files.moments import moment_of
from msched.files.options import ReadOptions
from msched.files.progress import read_progress
from msched.problems import family_named
from tests.files.reading import DUE, SINGLE, read, workbook
from tests.files.shops import files, noted, shop_from
from tests.support import ONE_SHIFT

DAYS = [date(9999, 12, 31), date(1753, 1, 1), date(1899, 12, 30), date(1900, 1, 1), date(1, 1, 1)]
SPELLINGS = [
    "{y}-{m}-{d}", "{y}-{m}-{d} 00:00:00.000", "{y}-{m}-{d}T23:59:59.9999999Z", "{y}-{m}-{d}T00:00:00+01:00",
    "{y}-{m}-{d} 24:00", "{y}-{m}-{d}-23.59.59.999999", "{y}/{m}/{d}", "{y}{m}{d}", "{y}{m}{d}000000", "{d}.{m}.{y}",
    "{d}/{m}/{y} 00:00", "{m}/{d}/{y} 12:00:00 AM", "{d}-{month}-{y}", "{month} {d} {y} 12:00AM",
]  # fmt: skip
SHOP = shop_from("Order,Machine,Time (h)\nA,Lathe,2\nB,Lathe,3")


def spelled(day):
    parts = {"y": f"{day.year:04}", "m": f"{day.month:02}", "d": f"{day.day:02}", "month": f"{day:%b}"}
    return [spelling.format(**parts) for spelling in SPELLINGS]


def rows_with(cell):
    header = ["Order", "Machine", "Time (h)", "Release", "Due date"]
    return [header, ["N", "Lathe", 2, cell, "2027-01-06"], ["O", "Lathe", 3, cell, cell]]


def as_text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def assert_undated(reading):
    dates = [{key for key in job if key.startswith(("due", "release"))} for job in reading.jobs]
    assert dates == [{"due", "due_at"}, set()]
    assert noted(reading, "'Release'", "rows 2 and 3", "no date")
    assert noted(reading, "'Due date'", "row 3", "no date")


@pytest.mark.parametrize("day", DAYS, ids=str)
def test_in_any_spelling(day):
    for cell in spelled(day):
        assert_undated(read(as_text(rows_with(cell)), "shop", calendar=ONE_SHIFT))


@pytest.mark.parametrize("cell", ["0000-00-00 00:00:00", "00000000", "00.00.0000", "1/0/1900", "1970-01-01"])
def test_the_zeros_of_other_systems(cell):
    assert_undated(read(as_text(rows_with(cell)), "shop", calendar=ONE_SHIFT))


@pytest.mark.parametrize("day", DAYS, ids=str)
def test_in_a_workbook(day):
    for cell in (day, datetime.combine(day, time()), datetime.combine(day, time(23, 59, 59, 997000))):
        assert_undated(read(workbook(Orders=rows_with(cell)), "shop", calendar=ONE_SHIFT))


def test_they_ask_for_no_calendar_and_do_not_move_its_start():
    assert "due" not in read("Job,Time,Due\nA,1,9999-12-31\nB,1,1970-01-01", "shop").jobs[0]
    assert read("Job,Time,Due\nA,1,9999-12-31\nB,1,8", SINGLE).jobs[1]["due"] == 8
    reader = ListReader(family_named("shop").columns, ReadOptions(calendar=ONE_SHIFT))
    reader.read(files("Job,Time,Due\nA,1,1970-01-01\nB,1,2027-01-06"))
    assert reader.dates == [date(2027, 1, 6)]


def test_they_still_show_the_order_of_day_and_month():
    reading = read("Job,Time,Due\nA,1,01/02/2027\nB,1,31/12/9999", "shop", calendar=ONE_SHIFT)
    assert reading.jobs[0]["due_at"] == "2027-02-01"


def test_a_name_or_a_remark_stays_as_it_is():
    [job] = read("Order,Time,Remark\n19000101,1,9999-12-31", "shop", calendar=ONE_SHIFT).jobs
    assert (job["name"], job["info"]) == ("19000101", {"Remark": "9999-12-31"})


@pytest.mark.parametrize("day", DAYS, ids=str)
def test_in_a_rush_order_and_in_progress(day):
    added = read_added_orders(files(as_text(rows_with(day))), SHOP)
    assert (added.jobs[1].due, added.jobs[1].release, noted(added, "no date")) == (None, 0, True)
    short = [["Order", "Finished at"], ["A", datetime(2027, 1, 4, 8)], ["B", day]]
    export = [["Order", "Machine", "Time (h)", "Due", "Actual end"], ["A", "Lathe", 2, day, short[1][1]]]
    export += [["B", "Lathe", 3, day, day]]
    for content in (as_text(short), workbook(Done=short), as_text(export), workbook(Done=export)):
        reading = read_progress(files(content), SHOP)
        assert [(report.state, report.end) for report in reading.reports] == [
            ("done", 2),
            ("unfinished", None),
        ]
        assert noted(reading, "no date")
        assert not noted(reading, "changes the due date")


@pytest.mark.parametrize("day", DAYS, ids=str)
def test_where_a_date_is_needed_the_cell_is_refused(day):
    refusal = f"Row 2, column 3.*'{day}' is how databases say 'no date'"
    with pytest.raises(InputError, match=refusal):
        read(f"Job,Time,Due\nA,1,{day}", DUE, calendar=ONE_SHIFT)
    with pytest.raises(InputError, match=f"^{refusal}[^\n]*$"):
        read_downtime(
            f"Machine,Start,End\nM,2027-01-05,{day}".encode(), ["M"], ReadOptions(calendar=ONE_SHIFT)
        )


@pytest.mark.parametrize("cell", ["0027-01-06", "1027-01-06 08:00", "1899-06-01", "2927-01-06", "9999-06-01"])
def test_another_far_off_date_is_refused_by_its_cell(cell):
    with pytest.raises(InputError, match=f"Row 3, column 5.*'{cell}' is too far"):
        read(as_text(rows_with(cell)), "shop", calendar=ONE_SHIFT)


@pytest.mark.parametrize(
    "day", [*DAYS, date(27, 1, 6), date(1901, 1, 1), date(2220, 1, 1), date(9000, 12, 31)], ids=str
)
def test_no_far_off_date_crashes_anything(day):
    data, calendar = SHOP.to_dict(), SHOP.to_dict()["calendar"]
    for text in (str(day), f"{day} 23:59"):
        changes = [
            {"jobs": [data["jobs"][0] | {"due_at": text}]},
            {"jobs": [data["jobs"][0] | {"release_at": text}]},
            {"machines": [{"name": "Lathe", "downtime_at": [sorted([text, "2027-01-05"])]}]},
            {"calendar": calendar | {"start": text}},
            {"calendar": calendar | {"closed": [text]}},
        ]
        for change in changes:
            with contextlib.suppress(InputError):
                plan = msched.solve(msched.from_dict(data | change), "listed")
                assert plan.to_dict() and gantt([("", plan)]) and workbook_bytes(plan, [])
        with contextlib.suppress(InputError):
            msched.replan(msched.solve(SHOP, "listed"), moment_of(text, SHOP))
        with contextlib.suppress(InputError):
            read_progress(files(f"Order,Status,Finish\nA,Done,{text}"), SHOP)
        with contextlib.suppress(InputError):
            read_downtime_rows(SHOP, [["Lathe", *sorted([text, "2027-01-05"])]])
