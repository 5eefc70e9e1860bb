import pytest

import msched
from msched.exports.csv_files import job_list_csv
from msched.exports.list_template import template_workbook
from msched.files.options import Question
from tests.files.reading import read
from tests.problems.shop.shops import job, step
from tests.support import ONE_SHIFT, sample

ROUTED = """Job,Step,Machine,Time,Set-up,Release,Due,Weight,Family
A,20,Mill,3,0.5,,,,
A,10,Saw,1.5,,2,16,2,Steel
B,10,Mill,4,1,,8,,Brass
"""


def on(machine, time, **keys):
    return step(times={machine: time}, **keys)


def test_a_row_per_step_runs_in_the_order_of_its_numbers():
    reading = read(ROUTED, "shop")
    assert reading.jobs == [
        job("A", on("Saw", 1.5), on("Mill", 3, setup=0.5), release=2, due=16, weight=2, family="Steel"),
        job("B", on("Mill", 4, setup=1), due=8, family="Brass"),
    ]
    assert reading.machines == ["Saw", "Mill"]


@pytest.mark.parametrize(
    ("content", "steps"),
    [
        ("Job,Time\nA,2", [on("Machine", 2)]),
        ("A,2\nB,3", [on("Machine", 2)]),
        ("Job,Saw,Mill\nA,1,2\nB,3,4", [on("Saw", 1), on("Mill", 2)]),
        ("Job,Machine,Time\nA,Saw,1\nA,Mill,2\nA,Saw,3", [on("Saw", 1), on("Mill", 2), on("Saw", 3)]),
        ("Job,Machine,Time\nA,Saw,1\n,saw,2", [on("Saw", 1), on("Saw", 2)]),
        ('Job,Machine,Time\nA,"X, Y",1', [step(times={"X": 1, "Y": 1})]),
        ("Job,Step,Machine,Time\nA,1,X,1\nA,1,Y,2", [step(times={"X": 1, "Y": 2})]),
        ("Job,Time (h),Set-up (min),Wait (h)\nA,2,45,1", [on("Machine", 2, setup=0.75, wait=1)]),
        ("Auftrag;Maschine;Dauer;Rüstzeit\nA;Säge;1,5;0,25", [on("Säge", 1.5, setup=0.25)]),
    ],
)
def test_the_shapes_of_a_shops_list(content, steps):
    assert read(content, "shop").jobs[0]["steps"] == steps


def test_dates_are_kept_beside_their_working_times():
    content = "Job,Time,Release,Due\nA,2,2027-01-05,2027-01-06\nB,1,2026-12-01,2026-12-31"
    assert [
        (each.get("release", 0), each["due"], each["due_at"])
        for each in read(content, "shop", calendar=ONE_SHIFT).jobs
    ] == [(8, 24, "2027-01-06"), (0, -8, "2026-12-31")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Job,Machine,Time\nA,Saw,1\nA,,2", r"Row 3, column 2 \('Machine'\) is empty; name the machine"),
        ("Job,Step,Machine,Time\nA,1,X,1\nA,1,X,2", "repeated for job 'A' on this machine"),
        ("Job,Time,Set-up\nA,1,-2", r"Row 2, column 3 \('Set-up'\)"),
        ("Job,Time,Due\nA,1,2027-01-05", "needs a calendar"),
        ("Job,Machine,Time\n" + "".join(f"A,M{n},1\n" for n in range(201)), "201 machines; the limit is 200"),
    ],
    ids=lambda text: text[:40],
)
def test_a_bad_list_names_the_cause(content, cause):
    with pytest.raises(msched.InputError, match=cause):
        read(content, "shop")


def test_a_set_up_with_a_unit_beside_times_with_none_is_a_question():
    with pytest.raises(Question) as asked:
        read("Job,Time,Set-up (min)\nA,2,45", "shop")
    assert asked.value.option == "unit"


def test_a_row_of_units_in_full_width_brackets_is_no_job():
    reading = read("Job,Time\n,（min）\nA,90")  # noqa: RUF001
    assert (reading.jobs, reading.unit) == ([{"name": "A", "time": 90}], "min")


def test_awkward_names_and_families_read_back():
    machines = ["=A1", 'Saw, 12"', "절단"]
    steps = step(times=dict.fromkeys(machines, 1), family="@x"), on("=A1", 2), on("절단", 0, family="007")
    shop = msched.Shop(machines=[{"name": name} for name in machines], jobs=[job("=1+1", *steps, due=-2)])
    assert read(job_list_csv(shop), "shop").jobs == shop.to_dict()["jobs"]


def test_the_template_reads_as_the_samples_first_orders():
    week = sample("shop", "week")
    reading = read(template_workbook(week), "shop", calendar=week.calendar)
    assert reading.jobs == [
        {key: value for key, value in each.items() if key != "info"} for each in week.to_dict()["jobs"][:4]
    ]


@pytest.mark.parametrize("spelling", ["GRAUGUß Ö", "Grauguss Ö.", "Grauguss O\u0308", "\uff27rauguss  Ö"])
def test_a_family_spelled_in_two_ways_is_one_family(spelling):
    reading = read(f"Job,Time,Family\nA,1,Grauguss Ö\nB,2,{spelling}\nC,3,Grauguss O", "shop")
    assert [each["family"] for each in reading.jobs] == ["Grauguss Ö", "Grauguss Ö", "Grauguss O"]
    assert any("was read as the family 'Grauguss Ö'" in note for note in reading.notes)
