"""Work that is done does not vary, and a finished order is late or not."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import msched
from msched.charts.risk_ranges import charted_rows, risk_chart
from msched.problems.shop.objectives import is_late
from msched.reports.risk_answer import risk_answer, risk_rows
from msched.studies.risks import simulate
from tests.problems.shop.shops import job, one_machine, step
from tests.problems.shop.strategies import shops


@settings(max_examples=100)
@given(shops(), st.sampled_from([0.3, 0.7, 1, 1.5]), st.sampled_from([1, 1 - 1e-7, 1 + 1e-7]), st.booleans())
def test_an_order_with_no_work_left_is_certain(shop, share, tightness, cancels):
    ends = shop.job_ends(msched.solve(shop, "listed").blocks)
    jobs = tuple(own.with_fields(due=ends[own.name] * tightness) for own in shop.jobs)
    plan, at = msched.solve(shop.with_fields(jobs=jobs), "listed"), max(share * max(ends.values()), shop.now)
    cancelled = shop.job_names[1:2] if cancels else []
    later = msched.saved_plan(msched.replan(plan, at, cancelled=cancelled))
    ends = later.scenario.job_ends(later.blocks)
    rows = {row["job"]: row for row in msched.risk(later, 1, 50)}
    for own in later.scenario.jobs:
        row, end = rows[own.name], ends[own.name]
        assert (row["state"] == "cancelled") == (own.name in cancelled)
        if row["state"] != "open" or own.steps[-1].actual:
            assert row["late_chance"] == is_late(end, own.due)
            assert row["p10"] == row["p50"] == row["p90"] == row["planned_end"] == pytest.approx(end)
        if own.steps[-1].actual and own.name not in cancelled:
            assert (row["state"] == "finished") == (not is_late(end, at))


def risks_at(at):
    jobs = job("Just", 2, due=2), job("Late", 2, due=3), job("Off", 2, 2, due=1), job("Tight", 10, due=16)
    plan = msched.solve(one_machine(*jobs), "listed")
    return simulate(
        msched.saved_plan(msched.replan(msched.saved_plan(msched.replan(plan, 6, cancelled=["Off"])), at))
    )


def test_the_reports_tell_the_past_from_the_chances():
    risks = risks_at(6)
    headline, *_, finished, cancelled = risk_answer(risks)
    assert headline.startswith("It could go either way: the open order was late in 4")
    assert finished == "Already finished: 2 orders, 1 late (Late)."
    assert cancelled == "Cancelled, and so not late: 1 order."
    assert [
        (row["Order"], row["Chance late"], row["Planned finish"], row["Typical"])
        for row in risk_rows(risks)[1:]
    ] == [
        ("Late", "Finished late", "4", ""),
        ("Just", "Finished on time", "2", ""),
        ("Off", "Cancelled", "6", ""),
    ]
    assert [row["job"] for row in charted_rows(risks)] == ["Tight"]


def test_with_everything_finished_no_chance_is_given():
    risks = risks_at(30)
    assert risk_answer(risks)[:2] == [
        "No order is open, so nothing can vary.",
        "Already finished: 3 orders, 1 late (Late).",
    ]
    assert "%" not in str(risk_rows(risks))
    assert set(risk_chart(risks)["layout"]["yaxis2"]["ticktext"]) == {"Done"}


def test_an_order_that_still_cools_is_open():
    plan = msched.solve(one_machine(job("A", step(2, wait=3), due=5)), "listed")
    states = [msched.risk(msched.saved_plan(msched.replan(plan, at)))[0]["state"] for at in (1, 3, 5)]
    assert states == ["open", "open", "finished"]
