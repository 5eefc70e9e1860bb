import pytest
from hypothesis import given

import msched
from msched.files.machine_tables import MachineTables, carried_over, parse_machine_tables, rule_row
from msched.files.meaning.machine_cells import RULE_HEADER, read_machine
from tests.problems.shop.shops import TWO_SHIFTS, clock, job, once, one_machine, running, shifts
from tests.problems.shop.strategies import shops
from tests.support import sample

SHOP = one_machine(job("A", 1), calendar=TWO_SHIFTS)


def row(*cells, machine="M", count="1", **by_heading):
    """`cells` start at the kind of service."""
    entered = dict(zip(RULE_HEADER, (machine, count, *cells), strict=False))
    entered |= {heading.replace("_", " "): cell for heading, cell in by_heading.items()}
    return [entered.get(heading, "") for heading in RULE_HEADER]


def machines(**tables):
    return MachineTables(**tables)(SHOP).checked().machines


@pytest.mark.parametrize(
    ("typed", "rule"),
    [
        (row("By running hours", "45 min", "10 h", "3 h"), running(0.75, 10, used_time=3)),
        (row("By running hours", "0:15", "", "", "20", "5"), running(0.25, max_jobs=20, used_jobs=5)),
        (row("By the clock", "1", "8", "2", Not_before="6"), clock(6, 9, 1, last=-2)),
        (row("Once", "2 h", Not_before="2027-01-05", Done_by="2027-01-05 12:00"), once(16, 22, 2)),
        (row("None", "45 min", "10 h"), None),
    ],
)
def test_a_service_is_entered_in_a_planners_words(typed, rule):
    assert machines(rules=[typed]) == one_machine(job("A", 1), maintenance=rule).machines


def test_copies_take_the_rules_and_steps_but_not_the_downtime():
    tables = MachineTables(
        [row(count="2", Own_shifts="Mon-Fri 06:00-14:00", Work_may_pause="Yes", Set_up_for="Steel")],
        [["M #2", "2027-01-04 08:00", "2027-01-04 09:30"], ["Gone", "1", "2"]],
        [["All machines", "Steel", "Brass", "30 min"]],
    )
    shop = tables(SHOP).checked().to_dict()
    rules = {
        "family": "Steel",
        "resumable": True,
        "shifts": shifts("06:00", "14:00"),
        "changeovers": [{"from": "Steel", "to": "Brass", "time": 0.5}],
    }
    downtime = {"downtime": [[2, 3.5]], "downtime_at": [["2027-01-04T08:00", "2027-01-04T09:30"]]}
    assert shop["machines"] == [{"name": "M"} | rules, {"name": "M #2"} | rules | downtime]
    assert shop["jobs"][0]["steps"] == [{"times": {"M": 1, "M #2": 1}}]


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"rules": [row("", "45 min")]}, "Machine 'M': choose its kind of service"),
        ({"rules": [row("By running hours", "45 min")]}, "Machine 'M': 'After at most' is empty"),
        ({"rules": [row("By running hours", "soon", "10")]}, "Machine 'M', 'Takes'.*'soon'"),
        ({"rules": [row("Once", "3", Not_before="1", Done_by="2")]}, "does not fit"),
        ({"rules": [row(count="1.5")]}, "enter a whole number"),
        ({"rules": [row(count="51")]}, "the limit is 50"),
        ({"rules": [row(count="0")]}, "needs 'M'"),
        ({"rules": [row(Own_shifts="mornings")]}, "Machine 'M'.*'mornings'"),
        ({"downtime": [["M", "5", "2"]]}, "Downtime in row 1: it ends before it starts"),
        ({"changeovers": [["M", "A", "B", "1"], ["M", "A", "B", "2"]]}, "Changeover in row 2"),
    ],
)
def test_a_bad_cell_is_named(tables, cause):
    with pytest.raises(msched.InputError, match=cause):
        machines(**tables)


@given(shops())
def test_a_machines_row_reads_back_as_the_same_row(shop):
    for machine in shop.machines:
        shown = rule_row(shop, machine)
        assert rule_row(shop, read_machine(shop, machine, shown)[0]) == shown


def test_another_list_can_run_on_the_same_machines():
    week = sample("shop", "week")
    bare = week.with_fields(machines=()).with_orders(week.orders())
    assert carried_over(MachineTables(), week)(bare).checked() == week


@pytest.mark.parametrize("content", [b"", b"[1]", b'{"rules": [["M"]]}', b'{"downtime": [[1, 2, 3]]}'])
def test_damaged_tables_from_a_link_are_refused(content):
    with pytest.raises(msched.InputError, match="cut short or altered"):
        parse_machine_tables(content)
