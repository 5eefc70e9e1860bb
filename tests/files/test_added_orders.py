import pytest

import msched
from msched import InputError
from msched.files.added_orders import read_added_orders
from msched.files.options import MissingColumn, NeedsCalendar, Question, ReadOptions
from msched.problems.shop.changes import set_alike
from tests.files.reading import workbook
from tests.files.shops import SAVED_AS, files, noted, saved_as, shop_from
from tests.support import ROOT

SHOP = shop_from("Job,Machine,Time (h),Family\nA,Saw,1,Steel\nA,Mill 1,2,\nB,Mill 2,3,Brass")
ONE = shop_from("Job,Machine,Time (h)\nJ1,CNC mill,1\nNew 1,CNC mill,2")


def added(content, shop=SHOP, **options):
    return read_added_orders(files(content), shop, ReadOptions().answered(**options))


def times(reading):
    return {job.name: [step.times for step in job.steps] for job in reading.jobs}


def test_an_order_takes_the_shops_unit_calendar_and_spelling():
    [job] = added("Order,Machine,Time (min),Due,Family\nR,SAW,90,2027-01-05,steel\nR,mill1,30,,").jobs
    assert ([step.times for step in job.steps], job.due, job.due_at, job.family) == (
        [{"Saw": 1.5}, {"Mill 1": 0.5}],
        16,
        "2027-01-05",
        "Steel",
    )


@pytest.mark.parametrize("style", SAVED_AS)
def test_it_does_not_matter_how_the_file_was_saved(style):
    text = "Order,Step,Machine,Time (min),Due,Priority\nR 7,1,Saw,90,2027-01-05,High\nR 7,2,Mill,30,,"
    [job] = added(saved_as(style, text)).jobs
    assert (job.name, job.due, job.weight) == ("R 7", 16, 2)
    assert [step.times for step in job.steps] == [{"Saw": 1.5}, {"Mill 1": 0.5, "Mill 2": 0.5}]


def test_the_unit_option_is_that_of_plain_numbers():
    [job] = added("Job,Time,Set-up,Due\nR,90,30,600", ONE, unit="min").jobs
    assert (job.steps[0].times, job.steps[0].setup, job.due) == ({"CNC mill": 1.5}, 0.5, 10)


def test_a_plan_with_no_unit_or_calendar():
    shop = shop_from("Job,Time\nA,1", calendar=None)
    with pytest.raises(Question, match="plan's have none"):
        added("Job,Time (min)\nR,90", shop)
    assert times(added("Job,Time (min)\nR,90", shop, unit="h")) == {"R": [{"Machine": 1.5}]}
    with pytest.raises(NeedsCalendar, match="2027-01-05"):
        added("Job,Time,Due\nR,1,2027-01-05", shop)


def test_a_list_with_no_machines():
    assert times(added("Job,Time\nR,2", ONE)) == {"R": [{"CNC mill": 2}]}
    assert times(added("Job,Time\nR,2", shop_from("Job,Time\nA,1", alike=2))) == {"R": [{"M1": 2, "M2": 2}]}
    with pytest.raises(MissingColumn, match="'Saw', 'Mill 1' or 'Mill 2'"):
        added("Job,Time\nR,2")


def test_groups_of_machines():
    shop = set_alike("Saw", SHOP, 2).checked()
    assert times(added("Job,Machine,Time\nR,saw,1\nS,Saw #2,1\nT,any,1\nU,Mill,1", shop)) == {
        "R": [{"Saw": 1, "Saw #2": 1}],
        "S": [{"Saw #2": 1}],
        "T": [dict.fromkeys(shop.machine_names, 1)],
        "U": [{"Mill 1": 1, "Mill 2": 1}],
    }
    own_time = added("Job,Step,Machine,Time\nR,1,Mill 2,5\nR,1,Mill,4")
    assert times(own_time) == {"R": [{"Mill 1": 4, "Mill 2": 5}]}


def test_machine_columns_mean_what_they_did_for_the_plan():
    assert times(added("Job,Saw,Mill 1\nR,1,2")) == {"R": [{"Saw": 1}, {"Mill 1": 2}]}
    shop = msched.to_shop(msched.load(ROOT / "sample_data/maintenance_window_two_machines.json"))
    first, second = shop.machine_names
    assert times(added(f"Job,{first},{second}\nR,1,2", shop)) == {"R": [{first: 1, second: 2}]}


def test_orders_with_routings_and_work_centres():
    book = workbook(
        Orders=[["Order", "Part", "Quantity"], ["R", "P-1", 30]],
        Routings=[
            ["Part", "Step", "Work centre", "Minutes per piece"],
            ["P-1", 1, "Saw", 2],
            ["P-1", 2, "Cell", 4],
        ],
        Machines=[["Machine", "Work centre"], ["mill 1", "Cell"], ["mill 2", "Cell"], ["Laser", "Cutting"]],
    )
    assert times(added(book)) == {"R": [{"Saw": 1}, {"Mill 1": 2, "Mill 2": 2}]}


def test_refusals_name_the_row():
    with pytest.raises(InputError, match=r"'S' \(row 3\) names the machine 'Laser'.*Use 'Saw'"):
        added("Job,Machine,Time\nR,Saw,1\nS,Laser,1")
    with pytest.raises(InputError, match=r"already has an order 'A'.*row 2"):
        added("Job,Machine,Time\nA,Saw,1")
    with pytest.raises(InputError, match=r"Job 'R' \(row 2\), step 1 runs for 11"):
        added("Job,Time\nR,11", msched.load(ROOT / "sample_data/shop_cnc.json"))


def test_of_two_weights_the_late_one_counts():
    assert added("Job,Time,Early weight,Late weight\nR,1,2,7", ONE).jobs[0].weight == 7


def test_made_up_names_never_collide():
    assert list(times(added("Time\n1\n2.5", ONE))) == ["New 2", "New 3"]
    reading = added("Part,Machine,Time\nA,Saw,1")
    assert (list(times(reading)), noted(reading, "'A #2'")) == (["A #2"], True)


@pytest.mark.parametrize(
    ("column", "cells", "options", "priority", "weight"),
    [
        ("Weight", (1, 1, 1), {}, "urgent", 4),
        ("Weight", (10, 20, 100), {}, "urgent", 100),
        ("Weight", (10, 20, 100), {}, "high", 40),
        ("Weight", (10, 20, 100), {}, "", 20),
        ("Weight", (1, 3, 3), {}, "", 1),
        ("Priority", ("high", "high", "low"), {}, "normal", 1),
        ("Priority", ("P1", "P2", "P3"), {}, "P1", 3),
        ("Priority", (2, 3, 5), {"urgent": "lowest"}, 2, 4),
        ("Priority", (2, 3, 5), {"urgent": "lowest"}, 1, 5),
    ],
)
def test_a_priority_weighs_as_among_the_shops_orders(column, cells, options, priority, weight):
    rows = "".join(f"\n{name},2,{cell}" for name, cell in zip("ABC", cells, strict=True))
    shop = shop_from(f"Job,Time,{column}{rows}", **options)
    assert added(f"Job,Time,Priority\nR,1,{priority}", shop).jobs[0].weight == weight
