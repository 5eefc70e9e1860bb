"""A column gets a role only when its header and its values both fit it."""

import pytest

from msched import InputError
from msched.files.options import Question
from tests.files.reading import DUE, FLOW, PARALLEL, SINGLE, pairs, read
from tests.support import PROBLEMS

SAW_AND_DRILL = {"A": [4, 7], "B": [3, 5], "C": [9, 2]}
TIMES = {"A": 4, "B": 3, "C": 9}


def listed(header, *columns):
    """Jobs A, B and C, with these further cells each."""
    return "\n".join([header, *(",".join(map(str, cells)) for cells in zip("ABC", *columns, strict=True))])


def matrix(header, *columns):
    return listed(header, (4, 3, 9), (7, 5, 2), *columns)


@pytest.mark.parametrize(
    "text",
    [
        listed("Job,Time,Order time", TIMES.values(), ["2027-01-04 08:00"] * 3),
        listed("Job,Start time,Run time", ["08:00", "09:00", "10:00"], TIMES.values()),
        listed("Job,Time stamp,Hours", [1799049600, 1799049700, 1799049900], TIMES.values()),
        listed("Job,Shift time,Duration", ["early", "late", "early"], TIMES.values()),
        listed("Job,Time limit,Duration,Cost per hour", [8, 8, 12], TIMES.values(), [50, 60, 50]),
        listed(
            "Job,Delivery note no,Delivery address,Time",
            [71, 72, 79],
            ["Dock", "Gate", "Yard"],
            TIMES.values(),
        ),
        listed("Job,Qty,Min per piece,Total time", [2, 3, 1], [2, 1, 9], TIMES.values()),
        listed("Job,Hours per job", TIMES.values()),
        listed("Job,Time", TIMES.values()) + "\nCount,3",
        listed("Job,Time", TIMES.values()) + "\nAverage,5.33",
        listed("Job,Time", TIMES.values()) + "\n3 jobs",
        "3\nA,4\nB,3\nC,9",
        "jobs,3\nA,4\nB,3\nC,9",
        "1,A,4\n2,B,3\n3,C,9",
        "No,Job,Time\n1,A,4\n2,B,3\n3,C,9\n4,,\n5,,",
        "Type,Part,Name,Time\nX,P,A,4\nX,P,B,3\nY,Q,C,9",
    ],
)
def test_only_the_time_is_the_time(text):
    reading = read(text)
    assert (pairs(reading), [job for job in reading.jobs if "due" in job]) == (TIMES, [])


@pytest.mark.parametrize(
    ("header", "machines"),
    [
        ("Job,Saw,Drill", None),
        ("Job,Haas,Mazak", None),
        ("Job,Mixing,Cooling", None),
        ("Job,Machine A,Machine B", None),
        ("Job,Band saw,Finish", None),
        ("Job,Saw time,Haas time", None),
        ("Job,Saw,Haas (h)", ["Saw", "Haas"]),
        ("Hours,Haas,Mazak", None),
    ],
)
def test_a_plain_matrix_reads_with_no_question_and_names_its_machines(header, machines):
    reading = read(matrix(header), FLOW)
    machines = machines or header.split(",")[1:]
    assert (pairs(reading), reading.machines) == (SAW_AND_DRILL, machines)
    assert reading.cautions[0].startswith("The machines are '{}' and '{}'.".format(*machines))


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("FixtureLimit", [2, 1, 3]),
        ("Oven °C", [180, 200, 180]),
        ("Length (mm)", [120, 80, 45]),
        ("Total time", [11, 8, 11]),
        ("Seq", [1, 2, 3]),
        ("Checked", ["2027-01-04", "2027-01-05", "2027-01-05"]),
        ("Tray", ["007", "012", "031"]),
        ("Colour", ["", "", ""]),
    ],
)
def test_a_column_that_is_something_else_is_no_machine(title, cells):
    assert pairs(read(matrix(f"Job,Saw,Drill,{title}", cells), PARALLEL)) == SAW_AND_DRILL


def test_after_b_and_c_a_column_d_is_a_machine():
    assert read(matrix("Job,A,B,C,D", [1, 1, 1], [2, 2, 2]), FLOW).machines == list("ABCD")


@pytest.mark.parametrize(
    ("text", "problem", "option", "answer", "expected"),
    [
        (matrix("Job,Saw,Drill,Zork", [2, 1, 3]), FLOW, "machine_column", "Saw\x1fDrill", SAW_AND_DRILL),
        (matrix("Job,Haas,Mazak,Zork", [1, 2, 3]), FLOW, "machine_column", "Haas\x1fMazak", SAW_AND_DRILL),
        (
            matrix("Job,Saw,Drill,Entry time", ["8:15"] * 3),
            FLOW,
            "machine_column",
            "Saw\x1fDrill",
            SAW_AND_DRILL,
        ),
        (matrix("Job,Saw,Drill,Duration", [20, 9, 30]), FLOW, "time_column", "none", SAW_AND_DRILL),
        (listed("Job,Zork,Colour", TIMES.values(), ["red"] * 3), SINGLE, "time_column", "Zork", TIMES),
        (listed("Job,Time,Delivery zone", TIMES.values(), [2, 1, 2]), SINGLE, "due_column", "none", TIMES),
        (listed("Job,Time,Zork", TIMES.values(), [9, 20, 30]), DUE, "due_column", "Zork", TIMES),
        (listed("Job,Cycle time", TIMES.values()), SINGLE, "times_per", "job", TIMES),
        ("3\n4\n3\n9", SINGLE, "header", "first-row", {"J1": 4, "J2": 3, "J3": 9}),
        ("3 2\n4 7\n3 5\n9 2", FLOW, "header", "first-row", {"J1": [4, 7], "J2": [3, 5], "J3": [9, 2]}),
    ],
)
def test_without_evidence_it_asks(text, problem, option, answer, expected):
    with pytest.raises(Question) as question:
        read(text, problem)
    assert (question.value.option, answer in question.value.answers) == (option, True)
    assert "--" not in str(question.value)
    assert pairs(read(text, problem, **{option: answer})) == expected


@pytest.mark.parametrize(
    ("text", "problem", "cause"),
    [
        (listed("Job,Temperature", [20, 21, 22]), SINGLE, "No column holds the time"),
        (listed("Job,Time", ["2027-01-04"] * 3), SINGLE, "'Time' holds dates"),
        ("1,A\n2,B\n3,C", SINGLE, "No column holds the time"),
        (listed("Job,Time,Due", TIMES.values(), ["soon"] * 3), SINGLE, "'soon' is not a number or a date"),
        (listed("Job,Pieces per hour", TIMES.values()), SINGLE, "no column gives the quantity"),
        ("Job,Step,Machine,Time\nA,1,Saw,4\nA,2,Mill,3", SINGLE, "several steps.*shop"),
        ("Job,Step,Machine,Time\nA,1,Saw,4\nA,2,Mill,3", PARALLEL, "'A' has 2 steps.*shop"),
        ("Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,4,Mill,3", SINGLE, "several steps.*shop"),
        ("Job,Machine,Time\nA,Saw,4\nA,Mill,3\nA,Saw,1", FLOW, "visits 'Saw' twice.*shop"),
        ('Job,Machine,Time\nA,"X, Y",4', FLOW, "'X' or 'Y'.*shop"),
        (",Red,Blue\nRed,0,2\nBlue,3,0", FLOW, "changeovers.*shop"),
        ("From,To,Minutes\nRed,Blue,5\nBlue,Red,9", "shop", "changeovers"),
        ("0 5 1 8\n1 6 0 3\n0 7 1 2", FLOW, "different orders.*shop"),
        ("2 2 1.5\n1 2 1 4 2 5\n2 1 1 3 1 2 6", FLOW, "no choice of machines.*shop"),
        ("2 2\n5 8\n6 3\n1 2\n2 1", FLOW, "different orders"),
        ("5 8 3\n9 2\n3 6 5\n7 4 9", FLOW, "Row 2 has 2 numbers"),
        ("Job,Machine,Time\nA,Saw > Mill,4", "shop", "looks like a route"),
    ],
)
def test_a_refusal_names_the_right_cause(text, problem, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(text, problem)
    assert not isinstance(refusal.value, Question)


@pytest.mark.parametrize(
    "text",
    [
        "3\n2\n4 7\n3 5\n9 2",
        "4 7\n3 5\n9 2\n3",
        "n = 3\n4 7\n3 5\n9 2",
        "4 3 9\n7 5 2\n3 2",
        "3,2\nSaw,Drill\n4,7\n3,5\n9,2",
    ],
)
def test_a_size_line_is_no_job(text):
    assert list(pairs(read(text, FLOW)).values()) == list(SAW_AND_DRILL.values())


def test_a_count_over_a_row_of_times():
    assert list(pairs(read("4\n4 3 9 7")).values()) == [4, 3, 9, 7]


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Qty,Min per piece", "40,2.25"),
        ("Quantity,Time (s/pc)", "180,30"),
        ("Menge,Stück/h", "750,500"),
        ("Qty,Hours per 100 pieces", "50,3"),
        ("Qty,Time", "40 pcs,2.25 min/pc"),
        ("Qty,Base quantity,Run time,Unit", "500,100,18,MIN"),
    ],
)
def test_a_time_per_piece_is_multiplied_on_every_problem(problem, header, cells):
    reading = read(f"Job,{header},Due\nA,{cells},9 h", problem, unit="h")
    [job] = reading.jobs
    times = job["steps"][0]["times"].values() if "steps" in job else job.get("times") or [job["time"]]
    assert (list(times), any("Each time is" in text for text in reading.cautions)) == ([1.5], True)


def test_a_column_for_each_machine_may_be_per_piece():
    assert pairs(read("Job,Qty,Saw (min/pc),Haas (min/pc)\nA,10,2,3", FLOW)) == {"A": [20, 30]}
    assert pairs(read("Job,Qty,Saw,Drill\nA,10,2,3", FLOW, times_per="piece")) == {"A": [20, 30]}


@pytest.mark.parametrize("problem", [DUE, "shop"])
@pytest.mark.parametrize(
    ("cells", "urgent", "weights"),
    [
        (["Urgent", "normal", "LOW"], None, [4, 1, 0.5]),
        (["A", "B", "C"], None, [2, 1, 0.5]),
        (["1 - Hoch", "", "3 - Niedrig"], None, [2, 1, 0.5]),
        (["P1", "P2", "P4"], None, [4, 3, 1]),
        ([1, 2, 5], "lowest", [5, 4, 1]),
        ([1, 2, 5], "highest", [1, 2, 5]),
    ],
)
def test_priorities_become_weights(problem, cells, urgent, weights):
    reading = read(listed("Job,Time,Due,Priority", [1] * 3, [9] * 3, cells), problem, urgent=urgent)
    assert [job.get("weight", 1) for job in reading.jobs] == weights
    assert any("'Priority'" in text for text in reading.cautions)


def test_a_numbered_priority_is_a_question_and_an_unknown_word_a_fault():
    with pytest.raises(Question, match="Which end"):
        read(listed("Job,Time,Priority", [1] * 3, [1, 2, 3]), "shop", urgent=None)
    with pytest.raises(InputError, match="'soonish' is no priority"):
        read(listed("Job,Time,Priority", [1] * 3, ["high", "low", "soonish"]), "shop")


@pytest.mark.parametrize(
    ("header", "code_page"),
    [
        ("订单号,设备,数量,单件工时(秒),准备时间(分钟),交期(小时)", "gbk"),
        ("製番,設備,数量,サイクルタイム（秒）,段取時間（分）,納期（時間）", "cp932"),  # noqa: RUF001
        ("Commessa,Macchina,Quantità,Tempo ciclo (s),Attrezzaggio (min),Scadenza (ore)", "cp1252"),
        ("Nr zlecenia,Maszyna,Ilość,Czas jednostkowy (s),Przezbrojenie (min),Termin (godz)", "cp1250"),
        ("İş emri,Tezgah,Miktar,Birim süre (sn),Hazırlık (dk),Teslim (saat)", "cp1254"),  # noqa: RUF001
    ],
)
def test_headers_in_further_languages(header, code_page):
    for encoding in ("utf-8", code_page):
        assert (
            read(f"{header}\nA,X,120,30,15,8".encode(encoding), "shop", unit="min").jobs[0].items()
            >= {
                "due": 480,
                "steps": [{"times": {"X": 60}, "setup": 15}],
            }.items()
        )


def test_seconds_as_the_unit():
    assert pairs(read("Job,Seconds\nA,5400")) == {"A": 1.5}
    assert pairs(read("Job,Time\nA,90\nB,2 min", unit="s")) == {"A": 90, "B": 120}


@pytest.mark.parametrize("problem", PROBLEMS)
def test_predecessors_are_named_as_a_rule_that_is_not_applied(problem):
    reading = read("Job,Customer,Time,Due,Depends on\nA,X,1,5,\nB,Y,2,5,A", problem)
    assert "'Depends on' names predecessors, a rule that we do not apply" in reading.notes[0]


def test_two_further_times_do_not_turn_machines_into_steps():
    with pytest.raises(Question):
        read("Job,M1,M2,Order time,Entry time\nA,4,7,10:18,11:00\nB,3,5,17:23,18:00", PARALLEL)


def test_a_loose_header_that_repeats_does_not_make_a_job_have_steps():
    assert pairs(read("Order origin,Order,Seq,Time\nx1,A,1,4\nx1,B,2,3\nx2,C,3,9")) == TIMES


def test_the_released_column_options_keep_their_meaning():
    assert pairs(read(matrix("Job,Saw,Drill,Zork", [2, 1, 3]), FLOW, weight_column="Zork")) == SAW_AND_DRILL
    assert pairs(read(matrix("Job,Time,Zork"), machine_column="Zork")) == TIMES
    assert read(matrix("Job,Saw,Drill"), PARALLEL, time_column="Drill").machines == ["Drill"]
    assert read("Job,Time,Due,Priority\nA,1,5,3", DUE, weight_column="none").jobs[0].get("weight") is None
