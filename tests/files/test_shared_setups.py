"""Where the part is the family, only the same operation of the same part shares a set-up."""

import pytest

import msched
from msched.exports.csv_files import job_list_csv
from msched.files.added_orders import read_added_orders
from tests.files.reading import read, workbook
from tests.files.shops import files, noted, shop_from

HEADER = "Order,Part,Step,Operation,Machine,Set-up (min),Time (min),Status\n"
FLANGE = """Order,Part,Quantity,Step,Operation,Machine,Set-up (min),Minutes per piece,Program
A1,Flange,10,10,Turn side 1,Lathe,30,6,O1001
A1,Flange,10,20,Turn side 2,Lathe,120,6,O1002
A1,Flange,10,30,Drill,Drill,15,6,O2001
"""


def sharing(shop):
    """A letter for each step, the same for those of one family."""
    families = [job.family_of(step) for job in shop.jobs for step in job.steps]
    return "".join("abcdefgh"[list(dict.fromkeys(families)).index(family)] for family in families)


def test_a_second_operation_on_one_machine_has_its_setup():
    shop = shop_from(FLANGE)
    assert msched.solve(shop, "listed").objective == 345
    assert noted(read(FLANGE, "shop"), "'Flange: Turn side 1' and 'Flange: Turn side 2'")
    assert shop_from(job_list_csv(shop).decode("utf-8-sig")).jobs == shop.jobs


@pytest.mark.parametrize(
    ("rows", "families"),
    [
        ("A,P,10,Turn,L,5,1|A,P,20,Bore,L,9,1|B,P,10,turn,L,5,1|B,P,20,Bore,L,9,1", "abab"),
        ("A,P,10,Turn,L,5,1|A,P,20,Turn,L,5,1|B,P,10,Turn,L,5,1|B,P,20,Turn,L,5,1", "abab"),
        ("A,P,10,,L,5,1|A,P,20,,L,9,1|B,P,10,,L,5,1,Done|B,P,20,,L,9,1,Open", "abb"),
        ("A,P,10,Turn,L,5,1|B,P,20,Bore,L,9,1", "ab"),
        ("A,P,10,Turn,L,5,1|B,P,20,Turn,L,9,1", "ab"),
        ("A,P,10,Turn,L,5,1|B,P,20,Turn,L,5,1", "aa"),
        ("A,P,10,Turn,L,5,1|B,Q,10,Turn,L,5,1", "ab"),
        ("A,P,10,Turn,L or M,5,1|A,P,20,Bore,M,9,1", "ab"),
        ("A,P,10,Turn,L,5,1|A,P,20,Wipe,L,0,1", "ab"),
        ("A,P,10,Turn,L,5,1|A,P,20,Drill,D,5,1", "aa"),
        ("A,P,10,Turn,L,0,1|A,P,20,Bore,L,0,1", "aa"),
    ],
)
def test_which_steps_share(rows, families):
    assert sharing(shop_from(HEADER + rows.replace("|", "\n"))) == families


def test_steps_with_neither_number_nor_name():
    rows = "A,P,L,5,1,Done\nA,P,L,9,1,Open\nB,P,L,5,1,Open\nB,P,L,9,1,Open"
    assert sharing(shop_from(f"Order,Part,Machine,Set-up,Time,Status\n{rows}")) == "aba"
    across = "Order,Part,Machine 1,Time 1,Set-up 1,Machine 2,Time 2,Set-up 2\nA,P,L,1,5,L,1,9"
    assert sharing(shop_from(across)) == "ab"


def test_a_column_of_families_has_the_last_word():
    assert sharing(shop_from(FLANGE.replace("Part", "Family"))) == "aaa"


def test_changeovers_between_parts_hold_for_each_of_their_operations():
    rows = [["A", "P", 10, "L", 5, 1], ["A", "P", 20, "L", 9, 1], ["B", "Q", 10, "L", 5, 1]]
    book = workbook(
        Steps=[["Order", "Part", "Step", "Machine", "Set-up (min)", "Time (min)"], *rows],
        Changeovers=[["From", "To", "Minutes"], ["P", "Q", 7], ["P", "P", 0]],
    )
    first, second = "P: step 10", "P: step 20"
    assert read(book, "shop").changeovers == {
        "L": {(first, "Q"): 7, (second, "Q"): 7, (first, first): 0, (second, second): 0}
    }


@pytest.mark.parametrize(
    ("planned", "rush", "families"),
    [
        ("A,P,10,Turn,L,5,1\nA,P,20,Bore,L,9,1", "R,P,20,Bore,L,9,1", "abb"),
        ("A,P,20,Bore,L,9,1", "R,P,10,Turn,L,5,1", "ab"),
        ("A,P,20,Bore,L,9,1", "R,P,20,Bore,L,9,1", "aa"),
    ],
)
def test_a_rush_order_shares_only_its_own_operation(planned, rush, families):
    shop = shop_from(HEADER + planned)
    added = read_added_orders(files(HEADER + rush), shop).jobs
    assert sharing(shop.with_fields(jobs=(*shop.jobs, *added))) == families
