from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import msched
from msched.model.clock import Clock
from msched.model.shifts import DAYS, SHIFT_PRESETS, Calendar
from tests import support

MONDAY = datetime(2027, 1, 4)
hours = st.integers(0, 23).map("{:02}:00".format)
shifts = st.fixed_dictionaries(
    {"days": st.lists(st.sampled_from(DAYS), min_size=1, max_size=5), "from": hours, "to": hours}
)
calendars = st.builds(
    Calendar,
    start=st.integers(0, 167).map(lambda hour: MONDAY + timedelta(hours=hour)),
    closed=st.lists(st.dates(date(2027, 1, 3), date(2027, 1, 20)), max_size=4),
    shifts=st.lists(shifts, max_size=3),
)


def worked_hours(calendar, count):
    """The start of each worked hour, found one hour at a time."""

    def is_worked(moment):
        if not calendar.shifts:
            return moment.date() not in calendar.closed
        for shift in calendar.shifts:
            since = (moment.hour - int(shift.begins[:2])) % 24
            began = moment - timedelta(hours=since)
            lasts = (int(shift.ends[:2]) - int(shift.begins[:2])) % 24 or 24
            if since < lasts and DAYS[began.weekday()] in shift.days and began.date() not in calendar.closed:
                return True
        return False

    found, moment = [], calendar.start
    while len(found) < count:
        found += [moment] * is_worked(moment)
        moment += timedelta(hours=1)
    return found


@given(calendars)
def test_working_time_to_the_clock_and_back(calendar):
    clock = Clock(calendar, "min")
    for index, hour in enumerate(worked_hours(calendar, 60)):
        assert clock.start_at(60 * index) == hour
        assert clock.end_at(60 * index + 60) == hour + timedelta(hours=1)
        assert (
            clock.start_at(60 * index + 20.5)
            == clock.end_at(60 * index + 20.5)
            == hour + timedelta(minutes=20.5)
        )
        for minutes in (0, 20.5, 60):
            assert clock.working_time(hour + timedelta(minutes=minutes)) == 60 * index + minutes


def test_a_date_means_the_end_of_its_last_shift():
    clock = Clock(
        Calendar(start="2027-01-04T06:00", shifts=SHIFT_PRESETS["three"], closed=["2027-01-06"]), "h"
    )
    assert [clock.end_of_day(date(2027, 1, day)) for day in (4, 5, 6, 7, 10)] == [24, 48, 48, 72, 96]


def test_blocks_gain_dates_and_pause_over_a_closed_day():
    calendar = {"start": "2027-01-05T06:00", "closed": ["2027-01-06"], "shifts": SHIFT_PRESETS["one"]}
    blocks = msched.solve(support.flexible([8, 9], 0, 20, 1, unit="h", calendar=calendar)).to_dict()["blocks"]
    assert [(block["start_at"], block["end_at"]) for block in blocks] == [
        ("2027-01-05T06:00:00", "2027-01-05T14:00:00"),
        ("2027-01-07T06:00:00", "2027-01-08T07:00:00"),
    ]


def test_a_plan_past_the_calendars_reach_is_refused():
    problem = support.flexible([1e9], 0, 1e10, 0, unit="h", calendar={"start": "2027-01-04T06:00"})
    with pytest.raises(msched.InputError, match="200 years"):
        msched.solve(problem)
