"""The searches here are scripted, so that it is known which plan each one finds."""

import threading
from dataclasses import replace

import pytest

import msched
from msched.reports.baseline_changes import settled_verdict
from msched.reports.largest_saving import largest_saving, shift_sentence
from msched.reports.longer_search import gain_sentence
from msched.reports.sureness_of_change import sweep_sentence
from msched.studies import comparing
from msched.studies.differences import SeedRuns
from msched.studies.extra_shifts import ExtraShifts
from msched.studies.searching_on import Effort, merged, offered
from msched.studies.sensitivity import Sensitivity
from msched.studies.settling import Settling
from msched.studies.solving import result_of
from msched.studies.sweep_points import RunSettings
from msched.studies.variants import Variant
from tests.support import sample

# One machine, and all are due at 0. In the order ABC they end at 1, 3 and 7, which is 11 h late in all. BAC gives
# 12, ACB 13 and CBA 17, and `time_percent` scales all of these.
JOBS = [
    {"name": name, "due": 0, "steps": [{"times": {"M": time}}]}
    for name, time in zip("ABC", (1, 2, 4), strict=True)
]
SHOP = msched.Shop(unit="h", machines=[{"name": "M"}], jobs=JOBS)


def scaled(percent):
    return Variant(SHOP, {"time_percent": percent}).build()


def plan(shop, order, bound=0):
    jobs = sorted(shop.jobs, key=lambda job: order.index(job.name))
    blocks = msched.solve(shop.with_fields(jobs=jobs), "listed").blocks
    return replace(result_of(shop, "best", blocks), lower_bound=bound)


def order_of(result):
    return "".join(block.job for block in result.blocks)


@pytest.fixture
def searches(monkeypatch):
    """A search with no start finds the order given for its seed. Any other keeps its best start."""

    def solve(problem, method, time_limit, seed, start_from=(), workers=None, **_):
        orders = [order_of(start) for start in start_from] or [script.orders[seed]]
        script.calls.append((seed, len(start_from), workers))
        return min((plan(problem, order) for order in orders), key=lambda result: result.objective)

    def script(*orders):
        script.orders, script.calls = orders, []
        return script.calls

    monkeypatch.setattr(comparing, "solve", solve)
    return script


def settled(first, second):
    settling = Settling({0: first, 1: second}, [(0, 1)], [0, 1], SeedRuns(1, 0))
    list(settling.run(Effort(1, 0)))
    return settling


@pytest.mark.parametrize("orders", [("ABC", "CBA"), ("CBA", "ABC")])
def test_each_plan_is_a_start_for_the_other(searches, orders):
    searches(*4 * ["CBA"])
    settling = settled(plan(scaled(200), orders[0]), plan(SHOP, orders[1]))
    assert [own.objective for own in settling.plans.values()] == [22, 11]


@pytest.mark.parametrize(
    ("percent", "sentence"),
    [
        (110, "The difference is too small to tell: it is 1.1 h, and repeated searches differ by 2.2 h."),
        (200, "lower than in the baseline. That is more than chance: repeated searches differ by 4 h."),
    ],
)
def test_the_spread_comes_from_runs_of_the_worse_side_with_no_start(searches, percent, sentence):
    calls = searches(None, "ABC", "ACB", "BAC")
    settling = settled(plan(scaled(percent), "ABC"), plan(SHOP, "ABC"))
    assert [seed for seed, starts, _ in calls if not starts] == [1, 2, 3]
    assert settled_verdict(*settling.plans.values(), settling.difference(0, 1))[0].endswith(sentence)


@pytest.mark.parametrize(("bound", "standing", "runs"), [(11.5, "certain", 0), (11, "too small", 3)])
def test_a_bound_above_the_better_plan_settles_it_with_no_further_run(searches, bound, standing, runs):
    calls = searches(None, "ABC", "CBA", "CBA")
    settling = settled(plan(scaled(110), "ABC", bound), plan(SHOP, "ABC"))
    assert (settling.difference(0, 1).standing, sum(not starts for _, starts, _ in calls)) == (standing, runs)


def test_a_better_plan_from_another_seed_reaches_both_sides(searches):
    searches(None, "CBA", "ABC", "CBA")
    settling = settled(plan(scaled(110), "ACB"), plan(SHOP, "ACB"))
    assert [order_of(own) for own in settling.plans.values()] == ["ABC", "ABC"]


def test_a_cancelled_run_counts_for_nothing_and_the_work_goes_on_later(searches):
    searches(None, "ABC", "ACB", "BAC")
    cancel, plans = threading.Event(), {0: plan(scaled(110), "ABC"), 1: plan(SHOP, "ABC")}
    settling = Settling(plans, [(0, 1)], seeds=SeedRuns(1, 0))
    for _ in settling.run(Effort(1, 0, cancel)):
        cancel.set()
    assert (settling.is_done, settling.difference(0, 1).standing) == (False, "unmeasured")
    list(settling.run(Effort(1, 0)))
    assert (settling.is_done, settling.difference(0, 1).spread) == (True, pytest.approx(2.2))


def test_settled_plans_give_way_to_one_found_later(searches):
    searches(*4 * ["CBA"])
    settling, later = settled(plan(scaled(110), "CBA"), plan(SHOP, "CBA")), [plan(scaled(120), "ABC")]
    list(settling.take(later, Effort(1, 0)))
    assert ([order_of(own) for own in settling.plans.values()], settling.untried(later)) == (["ABC"] * 2, [])


def test_a_sweep_marks_the_steps_within_the_spread_and_keeps_to_its_workers(searches):
    calls = searches("ABC", "ABC", "ACB", "BAC")
    points = msched.sweep(SHOP, {"time_percent": [100, 105, 200]}, workers=3)
    rows = [row for point in points for row in point.to_rows()]
    assert [(row.get("spread"), row.get("too_small_to_tell")) for row in rows] == [
        (None, None),
        (2.1, True),
        (2.1, False),
    ]
    assert "At the point in a large diamond" in sweep_sentence(points, is_settled=True)
    assert {workers for _, starts, workers in calls if not starts} == {3}
    with pytest.raises(msched.InputError, match="number of workers"):
        msched.sweep(SHOP, {"time_percent": [100]}, workers=0)


@pytest.mark.parametrize(
    ("orders", "sentence"),
    [
        (("ABC", "ABC", "ABC"), "saves 5%. That is more than chance: repeated searches all end alike."),
        (("ABC", "ACB", "BAC"), "is too small to tell: at most 0.55 h, and repeated searches differ by 2 h."),
    ],
)
def test_what_matters_most_names_no_saving_within_the_spread(searches, orders, sentence):
    searches(None, *orders)
    variant = Variant(SHOP)
    parameters = [p for p in variant.parameters if p.name == "time_percent"]
    study = Sensitivity(variant, parameters, plan(SHOP, "ABC"), 1, 0, SeedRuns(1, 0))
    list(study.run())
    assert largest_saving(study).endswith(sentence)


@pytest.mark.parametrize(("orders", "words"), [(["ABC"] * 3, "helps"), (["ABC", "CBA", "CBA"], "too small")])
def test_an_extra_shift_is_judged_on_the_clock(searches, orders, words):
    """In 3.5 h a day, one order of ABC waits overnight, which a further shift saves. In CBA all three do."""
    searches(None, *orders)
    shifts = [{"days": ["Mon", "Tue", "Sat"], "from": "00:00", "to": "03:30"}]
    shop = msched.Shop(**SHOP.to_dict(), calendar={"start": "2027-01-04T00:00", "shifts": shifts})
    study = ExtraShifts(Variant(shop), plan(shop, "ABC"), RunSettings(["best"], 1, 0, {}), SeedRuns(1, 0))
    list(study.run())
    assert words in shift_sentence(study)


def test_searching_longer_keeps_the_best_plan_and_bound_and_says_what_it_gained():
    before = plan(SHOP, "ACB", bound=9)

    def gain(order, bound):
        return gain_sentence(before, merged(before, replace(plan(SHOP, order, bound), seconds=10)))

    assert gain("CBA", 5) == "Searching 10 s longer found no better plan."
    assert gain("CBA", 10).endswith("no better plan, but showed that none is below 10 h.")
    assert gain("BAC", 5).endswith("took the weighted lateness from 13 h to 12 h (7.7% less).")
    assert merged(before, plan(SHOP, "BAC", 5)).lower_bound == 9
    assert merged(plan(SHOP, "BAC", 11), plan(SHOP, "ABC", 5)).status == "optimal"


@pytest.mark.parametrize(
    "looser", [{"setup_percent": 95}, {"time_percent": 99}, {"alike.1": 2}, {"resumable": True}], ids=str
)
def test_a_plan_that_is_only_timed_again_is_no_worse_under_a_looser_rule(looser):
    shop = sample("shop", "cnc")
    good, loose = msched.solve(shop, time_limit=0.05, workers=1), Variant(shop, looser).build()
    assert offered(replace(msched.solve(loose, "listed"), method="best"), [good]).objective <= good.objective
