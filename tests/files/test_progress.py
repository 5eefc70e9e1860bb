import random
from datetime import datetime

import pytest

from msched import InputError
from msched.exports.csv_files import job_list_csv
from msched.files.options import MissingColumn, Question, ReadOptions
from msched.files.progress import read_progress
from tests.files.reading import workbook
from tests.files.shops import SAVED_AS, files, noted, saved_as, shop_from

EXPORT = """Order,Step,Operation,Machine,Time (h),Due,Status
0041,10,Cut,Saw,1,2027-01-06,{}
0041,20,Rough,Mill 1 or Mill 2,2,,{}
0041,30,Fine,Mill 1,3,,{}
Frame 7,10,Cut,Saw,1,2027-01-07,{}
Frame 7,20,Rough,Mill 1,2,,{}
Frame 7,30,Fine,Mill 1,2,,{}
C,10,Cut,Saw,4,,{}
"""


def export(*statuses):
    return EXPORT.format(*statuses, *["Released"] * 7)


FIRST = export("Released", "Released", "Released", "Done")
SHOP = shop_from(FIRST)


def read(content, shop=SHOP, **options):
    return read_progress(files(content), shop, ReadOptions().answered(**options))


def told(content, shop=SHOP, **options):
    """Each report without the fields that it lacks."""
    reports = read(content, shop, **options).reports
    return [tuple(value for _, value in report if value is not None) for report in reports]


def test_a_job_keeps_what_stood_on_a_finished_row():
    frame = SHOP.jobs[1]
    assert (len(frame.steps), frame.due_at, frame.info) == (2, "2027-01-07", {"Listed as": "steps 20, 30"})
    assert SHOP.jobs[0].info == {}
    assert shop_from(job_list_csv(SHOP).decode("utf-8-sig")).jobs == SHOP.jobs


@pytest.mark.parametrize(
    ("text", "reports"),
    [
        ("Order\n41\nframe 7", [("0041", "done"), ("Frame 7", "done")]),
        ("Frame 7\nC", [("Frame 7", "done"), ("C", "done")]),
        ("Frame 7,done\nC,running", [("Frame 7", "done"), ("C", 1, "running")]),
        ("job,step\n0041,1\n0041,2", [("0041", 1, "done"), ("0041", 2, "done")]),
        ("Order,Step,Status\n0041,20,In progress", [("0041", 2, "running")]),
        ("Order,Step,Status\n0041,Op 10,done\n,Op 20,open", [("0041", 1, "done"), ("0041", 2, "not-begun")]),
        ("Order,Operation,Status\n0041,rough,Finished", [("0041", 2, "done")]),
        ("Order,Step,Status\n0041,Saw,Finished", [("0041", 1, "done")]),
        ("Order,Machine,Status\n0041,mill2,done", [("0041", 2, "done", "Mill 2")]),
        ("Auftrag;Vorgang;Zustand\n41;10;fertig\n41;20;läuft", [("0041", 1, "done"), ("0041", 2, "running")]),
        ("주문,상태\nC,완료", [("C", "done")]),
        ("Order,Progress\nC,not started", [("C", "not-begun")]),
        ("Order,Done\nC,x\n0041,", [("C", "done"), ("0041", 3, "not-begun")]),
        ("Order,Done?\nC,1\n0041,0", [("C", "done"), ("0041", 3, "not-begun")]),
        ("Order,Status\nC,done\n0041,", [("C", "done")]),
        ("Order,Status\nC,running\nC,done", [("C", "done")]),
        ("Order,Status,Material status\nC,open,delivered", [("C", "not-begun")]),
    ],
)
def test_a_short_report(text, reports):
    assert told(text) == reports


@pytest.mark.parametrize(
    "content",
    [
        "Order,Finish\nC,9.5",
        "Order,Finished at (min)\nC,570",
        "Order,Status,End time\nC,done,2027-01-05 07:30",
        "Order,Completed\nC,2027-01-05T07:30",
        "Order,Finish date,Finish time\nC,2027-01-05,07:30",
        "Order,Status,Date,Time\nC,done,2027-01-05,07:30",
        "Order,Planned end,Actual end\nC,2027-01-04 10:00,2027-01-05 07:30",
        "Order,Done at\nC,Tue 07:30",
        "C;5.1.2027 7:30",
        workbook(Done=[["Order", "Finished"], ["C", datetime(2027, 1, 5, 7, 30)]]),
    ],
)
def test_a_finish_time(content):
    assert told(content) == [("C", "done", 9.5)]


def test_a_day_alone_is_no_finish_time():
    text = "Order,Finish\nC,2027-01-04"
    assert (told(text), noted(read(text), "no time of day", "'C'")) == ([("C", "done")], True)


def test_statuses_that_do_not_tell():
    reading = read("Order,Status\n0041,in progress\nC,Released\nFrame 7,cancelled")
    assert [(r.job, r.state) for r in reading.reports] == [("0041", "unfinished"), ("C", "unfinished")]
    assert reading.cancelled == ("Frame 7",)
    assert noted(reading, "in progress", "'0041'")
    assert noted(reading, "'Released'")
    assert read("Order,Cancelled\nC,yes\n0041,").cancelled == ("C",)
    one_step = read("Order,Step,Status\n0041,2,cancelled")
    assert (one_step.cancelled, noted(one_step, "Still planned", "step 2 of '0041'")) == ((), True)


def test_step_numbers_that_the_first_import_shifted():
    assert told("Order,Step\nFrame 7,10\nFrame 7,20") == [("Frame 7", 1, "done")]
    assert told("Order,Step\nFrame 7,2") == [("Frame 7", 2, "done")]
    ones = shop_from("Job,Step,Machine,Time,Status\nA,1,Saw,1,done\nA,2,Mill,1,open\nA,3,Drill,1,open")
    with pytest.raises(
        InputError, match=r"Row 2: step '2' of 'A' could be the plan's step 1 .* or the plan's step 2"
    ):
        read("Order,Step\nA,2", ones)
    assert told("Order,Step,Machine\nA,2,Mill", ones) == [("A", 1, "done", "Mill")]
    assert told("Order,Step\nA,2\nA,3", ones) == [("A", 1, "done"), ("A", 2, "done")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Order,Status\nC,done\nFrame 8,done",
            "Row 3: the plan has no order 'Frame 8'. Did you mean 'Frame 7'",
        ),
        ("X-9,done\nC,done", "Row 1: the plan has no order 'X-9'"),
        ("Order\nX", "Row 2: the plan has no order 'X'"),
        ("Order,Step\n0041,4", "Row 2: step '4' of '0041' fits none"),
        ("Order,Step,Operation\n0041,2,Polish", "fits none"),
        ("Order,Machine\n0041,Mill 1", "could be the plan's step 2 .* or the plan's step 3"),
        ("Order,Machine\n0041,Laser", "Row 2: the plan has no machine 'Laser'"),
        ("Order,Status\nC,done\nC,open", "Row 3 and row 2"),
        ("Order,Status\n,done", "Row 2, column 1.*name the order"),
        ("Order,Finish\nC,2026-12-01 10:00", "Row 2, column 2.*before the calendar's start"),
        ("Order,Finish\nC,soon", "Row 2, column 2.*'soon'"),
        ("Order,Finish\nC,-2", "Row 2, column 2.*negative"),
        ("Order,Status", "reports nothing"),
        ("Order,% complete\nC,50", "not clear what is done"),
        ("Order,Remaining (h)\nC,2", "not clear what is done"),
        ("Order,Running\nC,x", "not clear what is done"),
        ("Order,Step,Started\nC,1,2027-01-04 09:00", "not clear what is done"),
    ],
)
def test_a_short_report_is_refused_by_its_row(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "option", "answer", "reports"),
    [
        ("Order,Due\nC,2027-01-08", "status_column", "none", [("C", "done")]),
        ("0041,2", "step_column", "2", [("0041", 2, "done")]),
        ("Order,Completed\nC,12", "finish_column", "Completed", [("C", "done", 12)]),
        ("Order,Finish\nC,05/01/2027 07:00", "date_order", "day-first", [("C", "done", 9)]),
    ],
)
def test_a_doubt_is_a_question(text, option, answer, reports):
    with pytest.raises(Question) as asked:
        read(text)
    assert (asked.value.option, answer in asked.value.answers) == (option, True)
    assert told(text, **{option: answer}) == reports


LATER = export("Done", "In progress", "Open", "Done", "Done", "Released", "Cancelled")
REPORTS = [("0041", 1, "done"), ("0041", 2, "running"), ("0041", 3, "not-begun"), ("Frame 7", 1, "done")]
REPORTS += [("Frame 7", 2, "unfinished")]


@pytest.mark.parametrize("style", SAVED_AS)
def test_it_does_not_matter_how_a_file_was_saved(style):
    reading = read(saved_as(style, LATER))
    assert (told(saved_as(style, LATER)), reading.cancelled, reading.added) == (REPORTS, ("C",), ())
    short = "Order,Step,Status,Finish\nFrame 7,20,Done,2027-01-05 07:00\n0041,10,Running,"
    assert told(saved_as(style, short)) == [("Frame 7", 1, "done", 9), ("0041", 1, "running")]


def test_an_export_finds_shifted_steps_in_a_plan_that_has_no_record_of_them():
    forgetful = SHOP.with_fields(jobs=tuple(job.with_fields(info={}) for job in SHOP.jobs))
    assert told(LATER, forgetful) == REPORTS


def test_an_export_that_has_only_open_steps():
    text = "\n".join(
        line
        for line in export(*["Done", "Done", "Running", "Done", "Done", "Open"]).split("\n")
        if "Done" not in line
    )
    assert told(text) == [("0041", 3, "running"), ("Frame 7", 2, "not-begun"), ("C", 1, "unfinished")]


def test_an_unchanged_export_only_says_that_nothing_is_done():
    reading = read(FIRST)
    assert [report.state for report in reading.reports] == ["unfinished"] * 6
    assert (*reading[1:3], len(reading.notes)) == ((), (), 1)


def test_an_export_in_which_all_is_done():
    assert [state for *_, state in told(export(*["Done"] * 7))] == ["done"] * 6


def test_new_gone_and_changed_orders():
    text = (
        FIRST.replace("C,10,Cut,Saw,4,,Released\n", "").replace("01-07", "01-08").replace("1,3,,", "1,3.5,,")
    )
    reading = read(
        text + "N,10,Cut,Saw,,2027-01-08,Done\nN,20,Fine,mill 1,2,,Open\nOld,10,Cut,Laser,1,,Closed\n"
    )
    [job] = reading.added
    assert (job.name, job.due, [step.times for step in job.steps]) == ("N", 40, [{"Mill 1": 2}])
    assert noted(reading, "skipped: 'Old'.")
    assert noted(reading, "No longer", ": 'C'.")
    assert noted(reading, "due date of 'Frame 7' from 2027-01-07 to 2027-01-08.")
    assert noted(reading, "time of step 3 of '0041' from 3 h to 3.5 h.")


def test_an_odd_order_does_not_hold_up_an_export():
    reading = read("Order,Machine,Time,Status\n0041,Mill 1,2,done\nC,Saw,4,done")
    assert [report.job for report in reading.reports] == ["C"]
    assert noted(reading, "Row 2", "'0041' could be", "taken as planned")


def test_statuses_of_whole_orders_in_an_export():
    on_first_rows = export("Done", "", "", "In progress", "", "", "Open")
    assert told(on_first_rows) == [("0041", "done"), ("Frame 7", "unfinished"), ("C", "not-begun")]
    assert told(export(*["In progress"] * 6)) == [
        ("0041", "unfinished"),
        ("Frame 7", "unfinished"),
        ("C", 1, "unfinished"),
    ]
    both = "Order,Step,Machine,Time,Order status,Operation status\n0041,1,Saw,1,Started,Done\nC,1,Saw,4,Closed,Open"
    assert told(both) == [("0041", 1, "done"), ("C", "done")]


def test_an_export_of_orders_and_routings():
    book = workbook(
        Orders=[["Order", "Part", "Qty", "Status"], ["C", "P-1", 4, "Shipped"], ["N", "P-1", 2, "Open"]],
        Routings=[["Part", "Step", "Machine", "Hours per piece"], ["P-1", 10, "Saw", 1]],
    )
    assert (told(book), [job.steps[0].times for job in read(book).added]) == ([("C", "done")], [{"Saw": 2}])


def test_an_export_with_its_statuses_in_another_file():
    times = "\n".join(line.rpartition(",")[0] for line in FIRST.split("\n"))
    reading = read_progress(files(times, "Order,Status,Due\nC,Done,\n0041,Cancelled,"), SHOP)
    assert ([(r.job, r.state) for r in reading.reports], reading.cancelled) == ([("C", "done")], ("0041",))


def test_an_export_tells_the_machine_and_only_an_actual_end():
    text = "Order,Step,Machine,Time,Status,{}\n0041,20,Mill 2,2,Done,2027-01-04 09:00"
    assert told(text.format("Actual end")) == [("0041", 2, "done", 3, "Mill 2")]
    assert told(text.format("End")) == [("0041", 2, "done", "Mill 2")]


def test_a_list_with_times_and_no_status_is_not_taken_as_done():
    with pytest.raises(MissingColumn, match="no status"):
        read("Order,Machine,Time\nC,Saw,4")


@pytest.mark.parametrize("seed", range(40))
def test_a_later_export_of_a_random_list_is_never_misread(seed):
    draw = random.Random(seed)
    tens, has_numbers = draw.choice([1, 5, 10]), draw.random() < 0.7
    routes = {f"W{n}": draw.choices(["Saw", "Mill"], k=draw.randint(1, 4)) for n in range(6)}
    first = {name: draw.randrange(len(route)) for name, route in routes.items()}
    later = {name: draw.randint(first[name], len(route)) for name, route in routes.items()}

    def listed(done):
        rows = [
            [name, *[place * tens] * has_numbers, machine, 1, "Done" if place <= done[name] else "Open"]
            for name, route in routes.items()
            for place, machine in enumerate(route, 1)
        ]
        header = ["Order", *["Step"] * has_numbers, "Machine", "Time", "Status"]
        return "\n".join(",".join(map(str, row)) for row in [header, *rows])

    assert told(listed(later), shop_from(listed(first))) == [
        (name, place - first[name], "done" if place <= later[name] else "not-begun")
        for name, route in routes.items()
        for place in range(first[name] + 1, len(route) + 1)
    ]
