from datetime import UTC, datetime

import pytest

from msched import InputError
from msched.files.moments import duration_of, moment_of
from tests.files.shops import shop_from

DATED = shop_from("Job,Time (h)\nA,1")
PLAIN = shop_from("Job,Time\nA,1", calendar=None)


@pytest.mark.parametrize(
    ("value", "time"),
    [
        (20, 20),
        (" 20 ", 20),
        ("20 h", 20),
        ("90 min", 1.5),
        ("1,5", 1.5),
        (datetime(2027, 1, 5, 7), 9),
        ("2027-01-06T12:00", 22),
        ("2027-01-06 12:00", 22),
        ("2027-01-06 20:00", 24),
        ("2027-01-06", 16),
        ("2027-01-04", 0),
        ("6.1.2027 12:00", 22),
        ("Wed 12:00", 22),
        ("wednesday noon", 22),
        ("Wed 1pm", 23),
        ("Thu", 24),
        ("Mon 05:00", 40),
    ],
)
def test_a_moment(value, time):
    assert moment_of(value, DATED) == time


@pytest.mark.parametrize(
    ("now", "text", "time"),
    [
        (22, "Wed 12:00", 22),
        (22, "Wed 11:00", 61),
        (24, "Wed 14:00", 24),
        (24, "Wed 18:00", 24),
        (50, "Wed", 56),
    ],
)
def test_a_weekday_is_the_first_from_now(now, text, time):
    assert moment_of(text, DATED.with_fields(now=now)) == time


@pytest.mark.parametrize(
    ("value", "shop", "message"),
    [
        ("2027-01-03 12:00", DATED, "'2027-01-03 12:00' is before the calendar's start"),
        ("2027-01-06", PLAIN, "'2027-01-06' is a date, and the scenario has no calendar"),
        ("Wed 12:00", PLAIN, "no calendar"),
        ("2 h", PLAIN, "'2 h' has a unit"),
        (float("nan"), DATED, "'nan' is not a number"),
        (float("inf"), DATED, "infinite"),
        (True, DATED, "not a number"),
        ("-1", DATED, "'-1' is negative"),
        ("soon", DATED, "'soon' is not understood"),
        ("Wed 25:00", DATED, "not understood"),
        ("12:00", DATED, "has no day"),
        ("2 days", DATED, "Use h, min or s"),
        ("1,500", DATED, "two ways"),
        ("05/01/2027", DATED, "day or the month first"),
        ("9999-01-01", DATED, "Check its year"),
        (datetime(2027, 1, 5, tzinfo=UTC), DATED, "time zone"),
    ],
)
def test_what_is_no_moment_is_named(value, shop, message):
    with pytest.raises(InputError, match=message):
        moment_of(value, shop)


def test_a_duration():
    assert [duration_of(text, DATED) for text in ("3", "90 min", "1:30", "1h30")] == [3, 1.5, 1.5, 1.5]
    with pytest.raises(InputError, match="duration 'Wed' is not understood"):
        duration_of("Wed", DATED)
