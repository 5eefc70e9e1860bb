"""What-if answers that could mislead: an extra shift, a second machine, another list, and an average's weights."""

import pytest

import msched
from msched.model.shifts import SHIFT_PRESETS
from msched.reports.baseline_changes import changed_settings, verdict
from msched.reports.largest_saving import largest_saving, shift_rows, shift_sentence
from msched.reports.settings_table import settings_of
from msched.reports.sureness_of_change import sweep_sentence
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.sensitivity import Sensitivity
from msched.studies.sweep_points import RunSettings
from msched.studies.variants import Variant
from tests.support import AMPLE, due, flexible, parallel

AVERAGE = "A higher cost can lower this figure"


def listed(problem):
    return msched.solve(problem, "listed")


def mill(shop_shifts="one", **machine):
    """44 hours of work on a machine that works mornings, from Monday 4 January."""
    return msched.Shop(
        jobs=[{"name": f"J{n}", "steps": [{"times": {"Mill": 4}}]} for n in range(11)],
        machines=[{"name": "Mill", "shifts": SHIFT_PRESETS["one"], **machine}],
        unit="h",
        calendar={"start": "2027-01-04T06:00", "shifts": SHIFT_PRESETS[shop_shifts]},
    )


def extra_shifts(variant):
    study = ExtraShifts(variant, listed(variant.build()), RunSettings(["listed"], AMPLE, 0, {}))
    list(study.run())
    return study


def finishes(study):
    return {row["Extra shift"]: row["Last job ends"] for row in shift_rows(study)}


@pytest.mark.parametrize("shop_shifts", SHIFT_PRESETS)
def test_a_machine_with_its_own_shifts_works_the_extra_one(shop_shifts):
    study = extra_shifts(Variant(mill(shop_shifts)))
    expected = {"None": "Mon 11 Jan 10:00", "Sat 06:00-14:00": "Sat 9 Jan 10:00"}
    assert finishes(study).items() >= (expected | {"Mon-Fri 14:00-22:00": "Wed 6 Jan 18:00"}).items()
    assert shift_sentence(study).startswith("An extra shift helps (Mon-Fri 14:00-22:00, also on Mill).")


def test_so_do_its_copies():
    assert finishes(extra_shifts(Variant(mill(), {"alike.1": 2})))["Mon-Fri 14:00-22:00"] == "Tue 5 Jan 14:00"


@pytest.mark.parametrize("shop_shifts", ["one", "two"])
def test_after_a_replan_it_adds_no_hours_to_the_past(shop_shifts):
    service = {"kind": "clock", "earliest_start": 40, "latest_finish": 41, "duration": 1}
    later = msched.replan(listed(mill(shop_shifts, maintenance=service)), "2027-01-06T08:00")
    # 18 of the 40 hours before the service have run, and 26 hours of work are left.
    study = extra_shifts(Variant(later))
    assert finishes(study)["Mon-Fri 14:00-22:00"] == "Thu 7 Jan 19:00"
    [plan] = [effect.plan for effect in study.effects if effect.shift.begins == "14:00"]
    [stop] = [block for block in plan.to_dict()["blocks"] if block["kind"] == "maintenance"]
    assert stop["start_at"] == "2027-01-07T14:00:00"


def test_a_second_machine_adds_no_work():
    one, two = (listed(Variant(mill(), {"alike.1": count}).build()) for count in (1, 2))
    assert settings_of(two.scenario)["Total job time"] == "44 h"
    assert [row["Setting"] for row in changed_settings(one, two)] == ["Machines", "Machine: Mill #2"]
    assert settings_of(parallel([[2, 3], [5, 4]], [None, None]))["Total job time"] == "6"


def _renamed(problem):
    return problem.with_fields(jobs=tuple(job.with_fields(name=f"New {job.name}") for job in problem.jobs))


@pytest.mark.parametrize(
    ("change", "setting"),
    [
        (_renamed, "Jobs in only one of the two"),
        (lambda problem: problem.with_fields(jobs=problem.jobs[::-1]), "Order of the list"),
        (lambda problem: flexible([2, 2, 2], 4, 7, 2), "Jobs with another time, due date or weight"),
    ],
)
def test_another_list_with_the_same_totals_is_a_difference(change, setting):
    problem = flexible([1, 2, 3], 4, 7, 2)
    before, after = listed(problem), listed(change(problem))
    assert [row["Setting"] for row in changed_settings(before, after)] == [setting]
    assert ("another list" in verdict(before, after)) == (change is _renamed)
    assert changed_settings(before, listed(problem)) == []


def test_a_rule_that_the_table_only_sums_up_is_a_difference():
    before, after = (listed(mill(changeovers=[{"from": "A", "to": to, "time": 1}])) for to in "BC")
    assert [row["Setting"] for row in changed_settings(before, after)] == ["Details of the machines or rules"]


@pytest.mark.parametrize(("objective", "is_told"), [("wmad", True), ("total", False)])
def test_a_figure_that_falls_as_late_costs_rise_is_explained(objective, is_told):
    variant = Variant(due([(2, 20, 1, 4), (3, 20, 1, 4), (4, 20, 1, 4)], objective))
    [late_costs] = [p for p in variant.parameters if p.kind == "percent" and "late" in p.name]
    points = msched.sweep(variant.build(), {late_costs.name: [100, 200]}, time_limit=AMPLE)
    before, after = (point.result() for point in points)
    assert (after.objective < before.objective) == is_told
    study = Sensitivity(variant, [late_costs], before, AMPLE, 0)
    list(study.run())
    texts = (
        verdict(before, after),
        verdict(after, before),
        sweep_sentence(points, True),
        largest_saving(study),
    )
    assert [AVERAGE in text for text in texts] == [is_told] * 4
