import msched
from msched.reports import sentences
from msched.reports.comparison_table import comparison_rows
from msched.reports.due_date_trade import recommended
from msched.reports.labels import figure_texts
from tests import support
from tests.support import AMPLE, ONE_SHIFT


def outcomes(*jobs, **rest):
    """Each job is a time and a due date, on a machine that never has to stop."""
    rows = [{"name": f"J{n}", "time": time, "due": due} for n, (time, due) in enumerate(jobs, 1)]
    problem = msched.FlexiblePeriodic(
        jobs=rows, maintenance=support.window(0, 1e5, 1), **{"unit": "h"} | rest
    )
    return msched.compare(problem, ["best", "on-time", "listed", "spt"], AMPLE)


def results(*jobs, **rest):
    return [outcome.result for outcome in outcomes(*jobs, **rest)]


def test_the_answer_gives_the_price_of_the_due_dates():
    found = results((3, 3), (1, 9))  # The ends are 1 and 4, or 3 and 4.
    assert sentences.answer_parts(found) == [
        "The shortest plan makes 1 order late. Keeping every due date costs 40% more.",
        "Shortest plan: 5 h in total, proven optimal, 29% less than your order.",
    ]
    assert recommended(found).method == "on-time"


def test_less_lateness_on_as_many_orders_is_offered_but_not_chosen():
    found = results((3, 2), (1, 9))
    assert sentences.answer_parts(found)[0] == (
        "The shortest plan makes 1 order late. The on-time plan has 1 late, by 1 h in all instead of 2 h, "
        "and costs 40% more."
    )
    assert recommended(found).method == "best"


def test_lateness_that_no_plan_avoids_is_called_so():
    assert sentences.answer(results((1, 0.5), (3, 9))).startswith(
        "The shortest plan makes 1 order late. No plan has less lateness."
    )
    assert sentences.answer(results((1, 1), (3, 9))).endswith("the same as your order. No order is late.")


def test_the_comparison_counts_late_jobs_and_no_row_doubts_a_proven_optimum():
    compared = outcomes((3, 3), (1, 9))
    rows = comparison_rows(compared[0].result.scenario, compared)
    assert [(row["Late jobs"], row["Proof"]) for row in rows] == [
        ("1", "Proven optimal"),
        ("0", "Least lateness, above the optimum"),
        ("0", "Above the optimum"),
        ("1", "Equals the optimum"),
    ]


def test_a_large_sum_has_its_average_and_long_spans_are_hours_and_dates():
    found = results((300, 900), (600, 900), unit="min", calendar=ONE_SHIFT)
    assert "1,200 min in total (10 h an order)" in sentences.answer(found)
    assert figure_texts(found[0])["Last job ends"] == "Tue 5 Jan 13:00"
    line = support.flow([[600, 120]], [[], []]).with_fields(unit="min", calendar=ONE_SHIFT)
    assert sentences.answer([msched.solve(line)]).startswith("Best plan: 12 h to finish (Tue 5 Jan 10:00)")
