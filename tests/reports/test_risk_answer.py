import pytest

import msched
from msched.reports.risk_answer import chance_text, risk_rows, risk_sentences
from msched.studies.risks import simulate
from tests import support
from tests.problems.shop.shops import TWO_SHIFTS, job, one_machine, running


def risks_of(*jobs, spread=0.2, **machine):
    return simulate(msched.solve(one_machine(*jobs, **machine), "listed"), spread)


@pytest.mark.parametrize(
    ("dues", "spread", "headline"),
    [
        ([99, 99], 0.2, "Very likely: no order was late in any run."),
        ([1, 99], 0.2, "Very likely: no further order was late in any run."),
        ([12], 0.2, "Probably: the order was late in 1"),
        ([10, 99], 0.2, "It could go either way: at least one order was late in 4"),
        ([1, 20, 30, 40, 50], 0.2, "Probably not: at least one further order was late in "),
        ([10, 20], 0, "Yes, if every step takes its planned time"),
        ([1, None], 0.2, "Every order with a due date is already late in the plan."),
        ([None], 0, "The last order is done by 10; the plan says 10."),
    ],
)
def test_the_first_sentence_says_whether_the_plan_holds(dues, spread, headline):
    jobs = (job(f"J{number}", 10, due=due) for number, due in enumerate(dues))
    assert risk_sentences(risks_of(*jobs, spread=spread))[0].startswith(headline)


def test_an_order_that_is_late_anyway_is_told_from_one_at_risk():
    risks = risks_of(job("Late", 10, due=1), job("Tight", 10, due=20), job("Safe", 1, due=99), job("Open", 1))
    tight = chance_text(risks.rows[1]["late_chance"])
    assert risk_sentences(risks)[1:3] == [
        "Late orders to expect: 1.5 of 3, where the plan has 1.",
        f"Most at risk of those planned on time: Tight ({tight}).",
    ]
    assert [(row["Order"], row["Chance late"]) for row in risk_rows(risks)] == [
        ("Late", "100%, late as planned"),
        ("Tight", tight),
        ("Safe", "0%"),
        ("Open", ""),
    ]


def test_rows_have_dates_and_no_empty_columns():
    [row] = risk_rows(risks_of(job("A", 18), spread=0, calendar=TWO_SHIFTS))
    times = ["Planned finish", "Lucky (1 in 10)", "Typical", "Unlucky (1 in 10)"]
    assert row == {"Order": "A"} | dict.fromkeys(times, "Tue 5 Jan 08:00")


def test_split_and_waiting_steps_are_mentioned_only_where_there_are_any():
    plain, split = (risks_of(job("A", 5), maintenance=running(1, limit)) for limit in (50, 5))
    waiting = simulate(msched.solve(support.due([(2, 10, 1, 1)])))
    texts = [" ".join(risk_sentences(risks)) for risks in (plain, split, waiting)]
    assert ["It was split" in text for text in texts] == [False, True, False]
    assert ["1 step waits" in text for text in texts] == [False, False, True]


def test_a_rare_chance_never_reads_as_none():
    texts = ["0%", "under 1%", "50%", "over 99%", "100%"]
    assert [chance_text(share) for share in (0, 0.001, 0.5, 0.999, 1)] == texts
