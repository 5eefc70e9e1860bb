"""Lists for a shop in several tables, and in the shapes that ERP systems and the literature have."""

import json

import pytest

from msched import InputError
from msched.files.options import Question
from tests.files.reading import FLOW, PARALLEL, pairs, read, workbook
from tests.support import ONE_SHIFT, run

ORDERS = [
    ["Order", "Customer", "Part", "Qty", "Due"],
    ["W1", "North", 71, 10, 90],
    ["W2", "South", 72, 4, 50],
]
ROUTINGS = [
    ["Part", "Op", "Work centre", "Min per piece"],
    ["0071", 10, "Saw", 2],
    ["0071", 20, "Milling", 6],
    ["0072", 10, "Milling", 5],
    ["0099", 10, "Oven", 1],
]


def routes(reading):
    return {job["name"]: [step["times"] for step in job["steps"]] for job in reading.jobs}


def text_of(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "machines",
    [
        [["Work centre", "Machines"], ["Milling", 2], ["Saw", 1]],
        [["Work centre", "Machines"], ["Milling", "Milling 1, Milling 2"]],
        [["Machine", "Group", "Hours per day"], ["Milling 1", "milling", 8], ["Milling 2", "milling", 16]],
    ],
)
def test_orders_routings_and_work_centres_on_their_own_sheets(machines):
    reading = read(workbook(Notes=[["Week 3"]], Centres=machines, Orders=ORDERS, Routings=ROUTINGS), "shop")
    mills = ["Milling 1", "Milling 2"]
    assert routes(reading) == {
        "W1": [{"Saw": 20}, dict.fromkeys(mills, 60)],
        "W2": [dict.fromkeys(mills, 20)],
    }
    assert reading.jobs[1].items() >= {"due": 50, "family": "72"}.items()
    assert reading.jobs[1]["info"] == {"Customer": "South", "Part": "72", "Qty": "4"}


def test_the_same_as_files_on_the_command_line(tmp_path):
    tables = {"orders": ORDERS, "routings": ROUTINGS, "changes": [["From", "To", "Minutes"], [71, 72, 15]]}
    for name, rows in tables.items():
        (tmp_path / f"{name}.csv").write_text(text_of(rows))
    files = [tmp_path / f"{name}.csv" for name in tables]
    run("solve", *files, "--problem", "shop", "--method", "listed", "--out", tmp_path / "plan.json")
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert [(b["job"], b["start"], b["end"]) for b in plan["plan"]["blocks"] if b["kind"] == "setup"] == [
        ("W2", 80, 95)
    ]


def test_a_flow_shop_joins_them_too():
    assert pairs(read(workbook(Orders=ORDERS, Routings=ROUTINGS), FLOW)) == {"W1": [20, 60], "W2": [0, 20]}


def test_an_order_without_a_routing_is_named_with_its_sheet():
    with pytest.raises(InputError, match=r"'Orders', row 4, column 3 \('Part'\): '55' has no routing"):
        read(workbook(Orders=[*ORDERS, ["W3", "East", 55, 1, 9]], Routings=ROUTINGS), "shop")


def test_routings_with_a_plain_time_ask_what_it_is_for():
    content = workbook(Orders=ORDERS, Routings=[[*ROUTINGS[0][:3], "Time"], *ROUTINGS[1:]])
    with pytest.raises(Question, match="routings' 'Time'"):
        read(content, "shop")
    assert [routes(read(content, "shop", times_per=per))["W2"] for per in ("job", "piece")] == [
        [{"Milling": 5}],
        [{"Milling": 20}],
    ]


def test_a_column_of_a_further_sheet_can_be_chosen():
    orders = [["Order", "Part", "Zork"], ["W1", 72, 3]]
    reading = read(workbook(Orders=orders, Routings=ROUTINGS), "shop", quantity_column="Orders!Zork")
    assert routes(reading) == {"W1": [{"Milling": 15}]}


def test_parts_ordered_twice_without_an_order_number():
    orders = [["Part", "Qty"], [72, 1], [72, 2]]
    assert routes(read(workbook(Orders=orders, Routings=ROUTINGS), "shop")) == {
        "72 #1": [{"Milling": 5}],
        "72 #2": [{"Milling": 10}],
    }


def test_operations_take_their_orders_details_by_number():
    operations = [["Order", "Machine", "Time"], ["A", "X", 1], ["A", "Y", 2], ["B", "X", 3], ["C", "X", 4]]
    orders = [["Order", "Due", "Status"], ["A", 9, "Open"], ["B", 5, "Cancelled"], ["D", 7, "Open"]]
    reading = read(workbook(Orders=orders, Operations=operations), "shop")
    assert [(job["name"], job.get("due")) for job in reading.jobs] == [("A", 9), ("C", None)]
    assert all(
        part in " ".join(reading.cautions) for part in ("no row for 'C'", "no times: 'D'", "cancelled: 'B'")
    )


@pytest.mark.parametrize(
    "table",
    [
        [
            ["From family", "To family", "Changeover (min)"],
            ["red", "Blue", 30],
            ["Blue", "Red", 90],
            ["Blue", "Tan", 5],
        ],
        [["From/To (min)", "Red", "Blue"], ["Red", "-", 30], ["Blue", 90, None]],
    ],
)
def test_changeovers_as_pairs_or_as_a_matrix(table):
    jobs = [["Job", "Family", "Hours"], ["A", "Red", 1], ["B", "Blue", 2]]
    reading = read(workbook(Changeovers=table, Jobs=jobs), "shop")
    assert reading.changeovers == {"Machine": {("Red", "Blue"): 0.5, ("Blue", "Red"): 1.5}}


def test_changeovers_between_jobs_on_one_machine():
    jobs = [["Job", "Machine", "Time"], ["A", "X", 1], ["B", "Y", 2]]
    reading = read(
        workbook(Jobs=jobs, Setups=[["Machine", "From", "To", "Time"], ["Y", "A", "B", 3]]), "shop"
    )
    assert ([job["family"] for job in reading.jobs], reading.changeovers) == (
        ["A", "B"],
        {"X": {}, "Y": {("A", "B"): 3}},
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Job,Machine,Time,Machine,Time\nA,X,1,Y,2", [{"X": 1}, {"Y": 2}]),
        ("Job,Op 1,Op 2,Time 1,Time 2\nA,X,Y,1,2", [{"X": 1}, {"Y": 2}]),
        ("Job,Op 10 machine,Op 10 time,Op 20 machine,Op 20 time\nA,7,1,3,2", [{"7": 1}, {"3": 2}]),
        ("Job,Operation,Machine,Time\nA,Cut,X,1\nA,Cut,Y,2\nA,Bend,Z,3", [{"X": 1, "Y": 2}, {"Z": 3}]),
        ("Job,Step,Machine,Time\nA,Op 20,X,1\nA,Op 3,Y,2", [{"Y": 2}, {"X": 1}]),
        (
            "Job,Machine,Time\nA,M1 or M2,1\nA,M1/M3,2\nA,any,3",
            [{"M1": 1, "M2": 1}, {"M1": 2, "M3": 2}, {"M1": 3, "M2": 3, "M3": 3}],
        ),
        ("Job,Work centre,Machine,Time\nA,Saws,S1,1\nA,Paint,,2", [{"S1": 1}, {"Paint": 2}]),
        ("Job,Machine,Time,Status\nA,X,1,Done\nA,Y,2,Open\nB,X,3,Done", [{"Y": 2}]),
        ("Job,Machine,Time,Status\nB,X,1,Cancelled\n,Y,2,\nA,X,3,Open\n,Y,4,", [{"X": 3}, {"Y": 4}]),
        ("ID,Part,Step,Machine,Time\n7,A,1,X,1\n9,A,2,Y,2", [{"X": 1}, {"Y": 2}]),
        ("Machine,A\nSaw,1\nMill,2", [{"Saw": 1}, {"Mill": 2}]),
    ],
)
def test_further_shapes_of_a_route(text, expected):
    assert routes(read(text, "shop")) == {"A": expected}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# a case\n2 2\n0 5 1 8\n1 6 0 3", [[{"M1": 5}, {"M2": 8}], [{"M2": 6}, {"M1": 3}]]),
        ("2\t2   1.5\n1  2 1 4 2 5\n 2  1 1 3  1 2 6\n", [[{"M1": 4, "M2": 5}], [{"M1": 3}, {"M2": 6}]]),
        (
            "2 2 99 77 14 14\nTimes\n5 8\n6 3\nMachines\n1 2\n2 1",
            [[{"M1": 5}, {"M2": 8}], [{"M2": 6}, {"M1": 3}]],
        ),
    ],
)
def test_the_standard_text_files(text, expected):
    assert list(routes(read(text, "shop")).values()) == expected


def test_a_standard_file_with_weights_and_due_dates():
    jobs = read("2 2\n4 30 0 5 1 8\n2 20 1 6 0 3", "shop").jobs
    assert [(job["weight"], job["due"]) for job in jobs] == [(4, 30), (2, 20)]


def test_one_column_of_times_on_machines_alike():
    text = "Job,Time\nA,4"
    assert routes(read(text, "shop", alike=3)) == {"A": [{"M1": 4, "M2": 4, "M3": 4}]}
    assert pairs(read(text, PARALLEL, alike=3)) == {"A": [4, 4, 4]}
    with pytest.raises(InputError, match="names 2 machines itself"):
        read("Job,Saw,Drill\nA,1,2", PARALLEL, alike=3)


def test_dates_that_lost_their_format_are_dates_in_a_list_of_minutes_too():
    def dues(*cells):
        text = "\n".join(["Job,Minutes,Due", *(f"J{n},5,{cell}" for n, cell in enumerate(cells))])
        return [job["due"] for job in read(text, "shop", calendar=ONE_SHIFT).jobs]

    assert (dues(46391, 46392), dues(46391, 900)) == ([480, 960], [46391, 900])


@pytest.mark.parametrize("top", ["Report,7,2027\nWeek,3,1", "# Exported: 2027-01-04\n# Source: ERP"])
def test_steps_across_under_rows_of_details(top):
    assert routes(read(f"{top}\nJob,Machine 1,Time 1\nA,X,2", "shop")) == {"A": [{"X": 2}]}


def test_a_spreadsheets_error_is_no_name():
    with pytest.raises(InputError, match="'#N/A' is a spreadsheet's error"):
        read("Job,Machine,Time\nA,#N/A,2", "shop")
