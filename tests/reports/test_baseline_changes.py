import msched
from msched.reports import baseline_changes
from msched.reports.moved_jobs import moved_jobs
from tests import support

TIMES = [1, 1, 2, 2, 3, 3, 3, 4, 4, 5]


def test_a_baseline_reports_settings_figures_and_moves():
    before, after = (msched.solve(support.flexible([1, 1, 4, 4], 4, v, 2)) for v in (7, 12))
    assert (
        baseline_changes.verdict(before, after)
        == "Total completion time is 7 (27%) lower than in the baseline."
    )
    assert baseline_changes.changed_settings(before, after) == [
        {"Setting": "Latest end of maintenance (v)", "Baseline": "7", "Now": "12"}
    ]
    assert [row["Change"] for row in baseline_changes.changed_figures(before, after)] == [
        "−7",
        "−2",
        "−1",
        "none",
    ]
    assert [row["Change"] for row in moved_jobs(before, after)].count("Other place in the order") == 1


def test_a_baseline_under_another_objective_is_scored_by_the_current_one():
    rows = [(2, 5, 3, 3), (4, 5, 1, 1)]  # At best the first ends 1 late and the second 1 early.
    average, total = (msched.solve(support.due(rows, objective)) for objective in ("wmad", "total"))
    assert (average.objective, total.objective) == (1, 4)
    for baseline, current in ((average, total), (total, average)):
        assert baseline_changes.verdict(baseline, current).startswith(
            "1 order is late, as before. Cost of early and late is the same as in the baseline. "
            "The baseline was planned for another"
        )
        assert baseline_changes.changed_figures(baseline, current)[0]["Change"] == "none"
    assert [row["Now"] for row in baseline_changes.changed_settings(average, total)] == ["Total cost"]


def test_a_difference_inside_the_bounds_is_flagged():
    before, after = (msched.solve(support.flexible(TIMES, 7, 10, w), "bh") for w in (2, 1.9))
    assert "may come from the search" in baseline_changes.verdict(before, after)
