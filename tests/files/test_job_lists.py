import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest

from msched import InputError
from msched.files.options import Question
from tests.files.reading import DUE, FLOW, PARALLEL, pairs, read, workbook
from tests.support import ONE_SHIFT


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Job;Time\nA;1.234,5\nB;2", [1234.5, 2]),
        ('Job,Time\nA,"1,234.5"\nB,2', [1234.5, 2]),
        ("Job;Time\nA;1,234\nB;2,5", [1.234, 2.5]),
        ("Job;Time\nA;1.234\nB;2,5", [1234, 2.5]),
        ("Job,Time\nA,1.234\nB,2", [1.234, 2]),
        ("Tâche;Durée\nA;1 234,5\nB;2", [1234.5, 2]),
        ("Job,Time\nA,90 min\nB,2 h", [1.5, 2]),
        ("Job,Time\nA,1h30\nB,0:20", [1.5, 1 / 3]),
        ("작업,소요시간\nA,1시간 30분\nB,45분", [1.5, 0.75]),
        ("Job,Time (min)\nA,90\nB,2 h", [1.5, 2]),
        ("Job,Time (min)\nA,90\nB,30", [90, 30]),
        ("Job,Time [s]\nA,1800\nB,7200", [0.5, 2]),
        ("Job,Time\n,(min)\nA,90\nB,30", [90, 30]),
        ("Job   Processing time\nA     1.5\nB     2", [1.5, 2]),
        ("Job Processing time\nA 1.5\nB 2", [1.5, 2]),
        ("A 1,5\nB 2", [1.5, 2]),
        ("A;1,5\nB;2,5", [1.5, 2.5]),
        ("job|time\rA|3\rB|4\r", [3, 4]),
        ("| Job | Time |\n|---|---|\n| A | 3 |\n| B | 4 |", [3, 4]),
        (
            "Plan, week 3, hall 2\nWeek:;12\n\n;JOB ; ; duration \n; A "
            ";;3\n\n;B;;4\n;Total;;7\n\n;Printed on 4 Jan 2027",
            [3, 4],
        ),
        ("Job,Time\nA,3\nSubtotal,3\nJob,Time\nB,4\n,7", [3, 4]),
        ("Nr,Auftrag,Rüstzeit,Bearbeitungszeit,Menge\n1,A,9,3,9\n2,B,9,4,9", [3, 4]),
        ("Orden,Cliente,Tiempo de proceso\nA,X,3\nB,Y,4", [3, 4]),
        ("part,alpha\nA,3\nB,4", [3, 4]),
        ("```csv\nJob,Time,Colour\n-,h,-\nA,3,red\nB,4,red\n```", [3, 4]),
        ("Week 12\nJob,A,B\nTime,3,4", [3, 4]),
    ],
)
def test_ordinary_lists(text, expected):
    assert pairs(read(text)) == dict(zip("AB", expected, strict=True))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Job,Time\n007,1\nNA,2\n1E5,3", {"007": 1, "NA": 2, "1E5": 3}),
        ("Job,Time\nA,5\nTotal,2", {"A": 5, "Total": 2}),
        ("Job Time\nBig shaft 4\nPin 2", {"Big shaft": 4, "Pin": 2}),
        ("Dauer\n1,5\n2,25", {"J1": 1.5, "J2": 2.25}),
        ("1,5\n2,25\n4", {"J1": 1.5, "J2": 2.25, "J3": 4}),
        ("1,5\n2,3\n3,8", {"1": 5, "2": 3, "3": 8}),
        ("4,9,2", {"J1": 4, "J2": 9, "J3": 2}),
        ("4 9 2", {"J1": 4, "J2": 9, "J3": 2}),
        ("A,4", {"A": 4}),
        ("Job 1,4\nJob 2,5", {"Job 1": 4, "Job 2": 5}),
        ("Job A,4\nJob B,5", {"Job A": 4, "Job B": 5}),
        ('Job,Time\n"a, ""b""\nc",4', {'a, "b"\nc': 4}),
    ],
)
def test_names_stay_as_typed(text, expected):
    assert pairs(read(text)) == expected


@pytest.mark.parametrize(
    ("content", "option", "answer", "expected"),
    [
        ("Job;Time\nA;1,234", "decimal", "comma", {"A": 1.234}),
        ('Job,Time\nA,"1,234"', "decimal", "point", {"A": 1234}),
        ("Job;Time\nA;1.234", "decimal", "comma", {"A": 1234}),
        ("4,5\n9,2", "decimal", "comma", {"J1": 4.5, "J2": 9.2}),
        ("Job,Planned time,Actual time\nA,1,2", "time_column", "Actual time", {"A": 2}),
        ("Job,Time (min)\nA,1:30", "clock", "m:ss", {"A": 0.025}),
        ("Job,Time\nA,90 min\nB,2", "unit", "h", {"A": 1.5, "B": 2}),
        ("Job,Time\nWał główny,1".encode("cp1250"), "encoding", "cp1250", {"Wał główny": 1}),
        (
            workbook(Mon=[["Job", "Time"], ["A", 1]], Tue=[["Job", "Time"], ["B", 2]]),
            "sheet",
            "Tue",
            {"B": 2},
        ),
    ],
)
def test_an_ambiguous_file_asks_and_an_option_settles_it(content, option, answer, expected):
    with pytest.raises(Question) as question:
        read(content)
    assert (question.value.option, answer in question.value.answers) == (option, True)
    assert pairs(read(content, **{option: answer})) == expected


@pytest.mark.parametrize(
    ("text", "mentions"),
    [
        (
            "job,time\nA,x\nB,-1\nC,\nD,NaN\nA,2",
            ["Row 2, column 2", "'x'", "'-1'", "Row 4", "empty", "'NaN'", "repeated from row 2"],
        ),
        ("A,1O\nB,2\nC,3", ["Row 1", "'1O'"]),
        ("job,time\nA,1,5\nB,2", ["Row 2", "comma"]),
        ("job,time\nA,2 days", ["in days"]),
        ('job,time\n"A,1\nB,2\nC,3', ["Row 2", "quote"]),
        ("job,time\n", ["empty"]),
        ("", ["empty"]),
        ("job,time\n" + "A,1\n" * 11_000, ["10,000 jobs"]),
        ("x" * 11_000_000, ["10 MB"]),
    ],
    ids=lambda value: None if isinstance(value, bytes) else str(value)[:30],
)
def test_refusals_name_every_cause(text, mentions):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert [part for part in mentions if part not in str(refusal.value)] == []


@pytest.mark.parametrize(
    ("name", "code_page"), [("브라켓 가공", "cp949"), ("OPERAÇÃO", "cp1252"), ("GRÖßE", "cp1252")]
)
def test_names_alone_single_out_a_code_page(name, code_page):
    assert pairs(read(f"Job,Time\n{name},1".encode(code_page))) == {name: 1}


@pytest.mark.parametrize(
    "content", ["贵够焚喊".encode("gbk"), "Вал".encode("cp1251"), "Süd Fräse".encode() + b"\xe9"]
)
def test_other_text_is_not_taken_for_western_or_korean(content):
    with pytest.raises(InputError, match="UTF-8"):
        read(b"Job,Time\n" + content + b",1")


def test_each_dropped_row_and_column_has_a_note():
    notes = "\n".join(read("Week 3\nJob,Time,Release date,Colour\nA,1,2,red\nB,2,2,red\nSum,3,,").notes)
    assert all(
        part in notes
        for part in ("Row 1", "Row 5", "'Release date' looks like a rule", "'Colour' was ignored")
    )


def test_times_become_the_scenarios_unit():
    reading = read("Job,Time (h),Due\nA,1.5,2\nB,0:20,3", unit="min")
    assert reading.jobs == [{"name": "A", "time": 90, "due": 120}, {"name": "B", "time": 20, "due": 180}]
    assert "Times were converted to minutes." in reading.notes


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("2027-01-05", 16),
        ("05.01.2027", 16),
        ("2027-01-05 08:30", 10.5),
        ("13/01/2027", 64),
        ("1/13/27 1:00 PM", 63),
        ("5 Jan 2027", 16),
        ("5. Januar 2027", 16),
        ("2027년 1월 5일", 16),
        ("2027-01-09", 40),
        ("12.5", 12.5),
        ("46392", 16),
    ],
)
def test_due_dates_become_working_time(cell, hours):
    assert read(f"Job;Time;Due\nA;1;{cell}", DUE, calendar=ONE_SHIFT).jobs[0]["due"] == hours


def test_day_and_month_are_settled_by_the_file_or_asked():
    text = "Job,Time,Due\nA,1,02/01/2027"
    with pytest.raises(Question, match="day or the month first"):
        read(text, DUE, calendar=ONE_SHIFT)
    assert read(f"{text}\nB,1,01/20/2027", DUE, calendar=ONE_SHIFT).jobs[0]["due"] == 168
    with pytest.raises(InputError, match="needs a calendar"):
        read(text, DUE)


def test_weights():
    text = "Job,Time,Due,Early weight,Late weight,Weight (kg)\nA,1,5,0,3,80"
    weights, info = {"early_weight": 0, "late_weight": 3}, {"Weight (kg)": "80"}
    assert read(text, DUE).jobs == [{"name": "A", "time": 1, "due": 5, **weights, "info": info}]


def test_workbook_durations_and_dates():
    rows = [
        ["Job", "Time", "Due"],
        [7, time(1, 30), date(2027, 1, 5)],
        ["B", timedelta(hours=26), datetime(2027, 1, 5, 8)],
        ["C", 1.234, 3],
    ]
    jobs = read(workbook(Notes=[["Read me"]], Jobs=rows), DUE, calendar=ONE_SHIFT).jobs
    assert [(job["name"], job["time"], job["due"]) for job in jobs] == [
        ("7", 1.5, 16),
        ("B", 26, 10),
        ("C", 1.234, 3),
    ]


def test_a_workbook_past_the_unpacked_limit_is_refused():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 105_000_000)
    with pytest.raises(InputError, match="100 MB"):
        read(content.getvalue())


@pytest.mark.parametrize(
    "text",
    [
        "Job,Saw,Drill\nJ1,1,2\nJ2,3,4\nJ3,5,-",
        "Job;Saw (h);Drill (h);Total\nJ1;1;2;3\nJ2;3;4;7\nJ3;5;;5\nTotal;9;6;15",
        "Machine,J1,J2,J3\nSaw,1,3,5\nDrill,2,4,0",
        ",J1,J2,J3\nM1,1,3,5\nM2,2,4,0",
        "Job,Step,Machine,Time\nJ1,20,Drill,2\nJ1,10,Saw,1\nJ2,10,Saw,3\nJ2,20,Drill,4\nJ3,10,Saw,5",
        "J1,Saw,1\nJ1,Drill,2\nJ2,Saw,3\nJ2,Drill,4\nJ3,Saw,5",
        "1,2\n3,4\n5,0",
        "Job,Machine,Time\nJ1,Saw,1\nJ1,Drill,2\nJ2,SAW,3\nJ2,drill.,4\nJ3,Saw,5",
        "Job,Saw,Drill\n,h,h\nJ1,1,2\nJ2,3,4\nJ3,5,0",
        "3 2\n0 1 1 2\n0 3 1 4\n0 5 1 0",
        "3 2\n 1  3 5\n 2  4 0",
        "number of jobs, number of machines, initial seed, upper bound and lower bound :\n 3 2 "
        "873654221 9 9\nprocessing times :\n 1 3 5\n 2 4 0",
    ],
)
def test_shapes_for_several_machines(text):
    assert pairs(read(text, FLOW)) == {"J1": [1, 2], "J2": [3, 4], "J3": [5, 0]}


def test_a_bare_matrix_is_turned_only_where_its_shape_is_taillards():
    assert len(read("\n".join([" ".join(["54"] * 20)] * 5), FLOW).jobs) == 20
    with pytest.raises(Question, match="may be jobs or machines"):
        read("1 2 3 4\n5 6 7 8", FLOW)


def test_conflicting_routes_are_refused_in_a_flow_shop_only():
    text = "Job,Machine,Time\nA,X,1\nA,Y,1\nB,Y,1\nB,X,1"
    assert pairs(read(text, PARALLEL)) == {"A": [1, 1], "B": [1, 1]}
    with pytest.raises(InputError, match="different orders"):
        read(text, FLOW)


def wide_list(jobs, machines, rest=""):
    header = ",".join(["Job", *(f"M{k}" for k in range(machines))])
    return "\n".join([header, *(f"J{n}" + ",2" * machines for n in range(jobs)), rest])


@pytest.mark.parametrize(("machines", "limit"), [(51, "50 machines"), (50, "50,000 job-machine pairs")])
def test_a_list_past_a_limit_is_refused_before_its_end_is_read(machines, limit):
    with pytest.raises(InputError, match=limit):
        read(wide_list(1600, machines, 'J,"an open quote\n2'), FLOW)


def test_the_longest_lists_within_the_limits_are_read():
    assert len(read(wide_list(1000, 50), FLOW).jobs) == 1000
    steps = "".join(f"J{n},M{k},2,7,8\n" for n in range(2400) for k in range(5))
    assert len(read(f"Job,Machine,Time,x,y\n{steps}", FLOW).jobs) == 2400


@pytest.mark.parametrize("cell", ["7", "0.5", "12.25", "3.1416", "0.30000000000000004"])
def test_plain_numbers_are_converted_only_under_another_unit(cell):
    assert pairs(read(f"Job;Time (h)\nA;{cell}")) == {"A": float(cell)}
    assert pairs(read(f"Job;Time (h)\nA;{cell}", unit="min")) == {"A": pytest.approx(60 * float(cell))}


@pytest.mark.parametrize(
    "header",
    [
        "Job,Saw \uff08h\uff09,Weld \uff3bmin\uff3d",
        "Job,Saw\u3010h\u3011,Weld\u3010min\u3011",
        "Job,Saw (h),Weld (min)\n,h,min",
        "Job,Saw,Weld\n,h,min",
    ],
)
def test_a_unit_is_no_part_of_a_machines_name_however_it_is_written(header):
    reading = read(f"{header}\nA,2,30", FLOW)
    assert (reading.machines, reading.unit, pairs(reading)) == (["Saw", "Weld"], "h", {"A": [2, 0.5]})
