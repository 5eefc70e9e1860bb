"""The file is written by icalendar, and read back here by vobject."""

from datetime import UTC, datetime, timedelta

import pytest
import vobject

import msched
from msched.exports.stop_calendar import has_stop_calendar, stop_calendar_bytes
from tests import support
from tests.support import ONE_SHIFT, sample


def at(day, hour):
    return datetime(2027, 1, day) + timedelta(hours=hour)


def line(downtime, name="Saw", calendar=ONE_SHIFT):
    machines = [{"name": name, "downtime": downtime}]
    jobs = [{"name": "A", "times": [1]}]
    return msched.solve(msched.FlowShop(jobs=jobs, machines=machines, unit="h", calendar=calendar), "listed")


def events(plan, **keywords):
    return vobject.readOne(stop_calendar_bytes(plan, **keywords).decode(), validate=True).vevent_list


def spans(plan):
    return [(event.dtstart.value, event.dtend.value) for event in events(plan)]


@pytest.mark.parametrize("name", [name for name in support.PROBLEMS if name != "due-dates"])
def test_the_appointments_add_up_to_the_plans_stops(name):
    plan = msched.solve(sample(name, "week"), "listed")
    hours = sum(block.end - block.start for block in plan.blocks if block.kind == "maintenance")
    assert has_stop_calendar(plan)
    assert sum((end - start for start, end in spans(plan)), timedelta()) == timedelta(hours=hours)
    assert len({event.uid.value for event in events(plan)}) == len(events(plan))


def test_a_stop_over_the_weekend_is_two_short_appointments():
    plan = line([[39, 42]])
    assert spans(plan) == [(at(8, 13), at(8, 14)), (at(11, 6), at(11, 8))]
    assert [event.summary.value for event in events(plan)] == [
        "Maintenance: Saw (part 1 of 2)",
        "Maintenance: Saw (part 2 of 2)",
    ]


def test_a_stop_that_fills_a_shift_is_one_appointment():
    assert spans(line([[8, 16]])) == [(at(5, 6), at(5, 14))]


def test_a_shutdown_of_months_is_one_appointment():
    assert spans(line([[8, 400]])) == [(at(5, 6), datetime(2027, 3, 12, 14))]


def test_a_stop_pauses_outside_its_machines_own_shifts():
    machine = {
        "name": "Saw",
        "shifts": [{"days": ["Mon", "Tue"], "from": "06:00", "to": "10:00"}],
        "maintenance": {"kind": "once", **support.window(3, 9, 2)},
    }
    jobs = [{"name": "A", "steps": [{"times": {"Saw": 1}}]}]
    plan = msched.solve(msched.Shop(machines=[machine], jobs=jobs, unit="h", calendar=ONE_SHIFT), "listed")
    assert spans(plan) == [(at(4, 9), at(4, 10)), (at(5, 6), at(5, 7))]
    assert events(plan)[1].summary.value == "Maintenance: Saw (part 2 of 2)"


def test_a_stop_of_no_length_has_no_end():
    plan = msched.solve(support.flexible([4, 4], 4, 4, 0, unit="h", calendar=ONE_SHIFT), "listed")
    assert events(plan)[0].dtstart.value == at(4, 10)
    assert "dtend" not in events(plan)[0].contents


def test_a_changed_plan_moves_its_appointments_and_another_weeks_does_not():
    next_week = ONE_SHIFT.with_fields(start=at(11, 6))
    [first], [moved], [later] = map(
        events, (line([[2, 3]]), line([[12, 14]]), line([[2, 3]], "Saw", next_week))
    )
    assert first.uid.value == moved.uid.value != later.uid.value


def shop(jobs="AB", machines=("Saw",)):
    machines = [{"name": name, "downtime": [[2, 3]]} for name in machines]
    jobs = [{"name": name, "times": [1] * len(machines)} for name in jobs]
    return msched.solve(msched.FlowShop(jobs=jobs, machines=machines, unit="h", calendar=ONE_SHIFT), "listed")


def uids(plan, name=""):
    return {event.uid.value for event in events(plan, name=name)}


def test_no_two_shops_share_an_appointment():
    unnamed = [uids(shop()), uids(shop(jobs="XY")), uids(shop(machines=["Saw", "Mill"]))]
    each = [*unnamed, uids(shop(), "North"), uids(shop(), "South")]
    assert len(set().union(*each)) == sum(map(len, each)) == 6


def test_a_shop_keeps_its_appointments_in_any_order_and_with_a_name_through_any_change():
    assert uids(shop("AB")) == uids(shop("BA"))
    assert uids(shop(), "North") < uids(shop("XYZ", ["Saw", "Mill"]), "North")


def test_the_name_is_on_the_calendar_and_its_appointments():
    calendar = vobject.readOne(stop_calendar_bytes(shop(), name="Hall 2; Süd,\nEND:VCALENDAR").decode())
    name = "Hall 2; Süd, END:VCALENDAR"
    assert calendar.contents["x-wr-calname"][0].value == f"Maintenance: {name}"
    assert calendar.vevent.location.value == f"Saw, {name}"


@pytest.mark.parametrize(
    ("zone", "friday", "monday"), [("Europe/Berlin", 12, 4), ("Asia/Kolkata", 7.5, 0.5), ("UTC", 13, 6)]
)
def test_with_a_zone_each_time_is_the_instant_that_the_shops_clock_shows_it(zone, friday, monday):
    """The stop starts on Friday at 13:00 and goes on on Monday at 06:00. Europe's summer time begins between."""
    plan = line([[7, 9]], calendar=ONE_SHIFT.with_fields(start=datetime(2027, 3, 26, 6)))
    starts = [
        datetime(2027, 3, day, tzinfo=UTC) + timedelta(hours=h) for day, h in ((26, friday), (29, monday))
    ]
    found = [(event.dtstart.value, event.dtend.value) for event in events(plan, zone=zone)]
    assert found == [(start, start + timedelta(hours=1)) for start in starts]


@pytest.mark.parametrize("zone", ["", "Berlin", "Europe", "../UTC", "a\0", "x" * 300])
def test_an_unknown_zone_is_refused(zone):
    with pytest.raises(msched.InputError, match="no time zone"):
        stop_calendar_bytes(shop(), zone)


def test_names_are_escaped_and_folded_by_octets():
    name = "절단기, 1호; C:\\new " + "가나다라" * 12
    content = stop_calendar_bytes(line([[2, 3]], name))
    lines = content.split(b"\r\n")
    assert all(len(text) <= 75 and "\n" not in text.decode() for text in lines)
    assert b"DTSTART:20270104T080000" in lines
    assert events(line([[2, 3]], name))[0].location.value == name


def test_a_backslash_in_a_name_breaks_no_line():
    [event] = events(line([[2, 3]], "Hall\\North"))
    assert event.location.value.replace("\N{WORD JOINER}", "") == "Hall\\North"


@pytest.mark.parametrize(
    ("downtime", "calendar", "cause"),
    [([[2, 3]], None, "no calendar"), ([], ONE_SHIFT, "no maintenance stop")],
)
def test_a_plan_without_dates_or_stops_has_no_file(downtime, calendar, cause):
    plan = line(downtime, calendar=calendar)
    assert not has_stop_calendar(plan)
    with pytest.raises(msched.InputError, match=cause):
        stop_calendar_bytes(plan)
