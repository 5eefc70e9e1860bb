"""A week of 40 hours and 44 hours of work: the last order ends on Monday, or in a Saturday shift."""

import pytest

import msched
from msched.catalog.parameters import find
from msched.charts.gantt import gantt
from msched.model.shifts import SHIFT_PRESETS, Calendar
from msched.reports import baseline_changes
from msched.reports.largest_saving import shift_rows, shift_sentence
from msched.reports.moved_jobs import moved_jobs
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.sensitivity import step_of
from msched.studies.sweep_points import RunSettings
from msched.studies.variants import Variant
from tests import support
from tests.support import AMPLE, ONE_SHIFT

SATURDAY = {"days": ["Sat"], "from": "06:00", "to": "14:00"}
WITH_SATURDAY = Calendar(start=ONE_SHIFT.start, shifts=[*SHIFT_PRESETS["one"], SATURDAY])


def plan(calendar, machine="Mill"):
    jobs = [
        {"name": name, "due_at": due, "steps": [{"times": {on: time}}]}
        for name, time, due, on in (
            ("A", 38, "2027-01-08", "Mill"),
            ("B", 4, "2027-01-09", "Mill"),
            ("C", 2, "2027-01-15", machine),
        )
    ]
    machines = [{"name": "Mill"}, {"name": "Lathe"}]
    return msched.solve(msched.Shop(jobs=jobs, machines=machines, unit="h", calendar=calendar), "listed")


def test_a_saturday_shift_shows_in_the_verdict_the_figures_and_the_moves():
    before, after = plan(ONE_SHIFT), plan(WITH_SATURDAY)
    assert baseline_changes.verdict(before, after) == (
        "The work ends Sat 9 Jan 10:00 instead of Mon 11 Jan 10:00. No order is late instead of 1."
    )
    assert [row["Setting"] for row in baseline_changes.changed_settings(before, after)] == ["Shifts"]
    assert [row["Change"] for row in baseline_changes.changed_figures(before, after)[:2]] == [
        "−2 days",
        "−32 h",
    ]
    assert [tuple(row.values()) for row in moved_jobs(before, after)] == [
        (
            "B",
            "Ends earlier, now on time",
            "Fri 8 Jan 12:00 to Mon 11 Jan 08:00 on Mill",
            "Fri 8 Jan 12:00 to Sat 9 Jan 08:00 on Mill",
        ),
        (
            "C",
            "Earlier",
            "Mon 11 Jan 08:00 to Mon 11 Jan 10:00 on Mill",
            "Sat 9 Jan 08:00 to Sat 9 Jan 10:00 on Mill",
        ),
    ]


def test_a_change_of_machine_is_named():
    [row] = moved_jobs(plan(ONE_SHIFT), plan(ONE_SHIFT, "Lathe"))
    assert (row["Job"], row["Change"], row["Now"]) == (
        "C",
        "Other machine",
        "Mon 4 Jan 06:00 to Mon 4 Jan 08:00 on Lathe",
    )


def test_each_plan_is_drawn_on_its_own_calendar():
    traces = gantt([("Before", plan(ONE_SHIFT)), ("After", plan(WITH_SATURDAY))]).data
    spans = {
        t.name: [(start, start + x) for start, x in zip(t.base, t.x, strict=True)]
        for t in traces
        if t.type == "bar"
    }
    assert spans["Job"] == [(0, 38), (38, 40), (48, 50), (50, 52), (0, 38), (38, 42), (42, 44)]
    assert set(spans["Off shift"]) == {(40, 48)}


def test_what_matters_most_tries_a_saturday_and_a_further_shift():
    current = plan(ONE_SHIFT)
    study = ExtraShifts(Variant(current.scenario), current, RunSettings(["listed"], AMPLE, 0, {}))
    list(study.run())
    assert [tuple(row.values()) for row in shift_rows(study)] == [
        ("None", "Mon 11 Jan 10:00", "1"),
        ("Sat 06:00-14:00", "Sat 9 Jan 10:00", "0"),
        ("Mon-Fri 14:00-22:00", "Wed 6 Jan 18:00", "0"),
    ]
    assert shift_sentence(study).startswith(
        "An extra shift helps (Mon-Fri 14:00-22:00). The work ends Wed 6 Jan"
    )


@pytest.mark.parametrize(("unit", "hour", "step"), [("min", 60, 10), ("h", 1, 0.25), ("s", 3600, 500)])
def test_a_short_service_beside_long_jobs_takes_a_short_step(unit, hour, step):
    problem = support.flexible(
        [hour * time for time in (5, 8, 9, 12)], 20 * hour, 30 * hour, 0.75 * hour, unit=unit
    )
    duration = find(Variant(problem).parameters, "duration")
    assert step_of(duration, duration.value, unit) == step
