import pytest

import msched
from msched.charts.risk_ranges import MOST_ROWS, risk_chart
from msched.studies.risks import simulate
from tests.problems.shop.shops import job, one_machine


def drawn(*jobs, unit=None):
    risks = simulate(msched.solve(one_machine(*jobs).with_fields(unit=unit), "listed"), runs=100)
    figure = risk_chart(risks)
    return risks.rows, figure, {trace.name: trace for trace in figure.data}


def spans(bars):
    return [edge for base, length in zip(bars.base, bars.x, strict=True) for edge in (base, base + length)]


def test_a_range_is_parted_at_the_due_date_and_long_minutes_become_hours():
    [row, _], figure, traces = drawn(job("<b>A", 600, due=600), job("No date", 1), unit="min")
    assert spans(traces["8 in 10 runs"]) == pytest.approx([row["p10"] / 60 - 10, 0])
    assert spans(traces["Late"]) == pytest.approx([0, row["p90"] / 60 - 10])
    assert (figure.layout.yaxis.ticktext, figure.layout.xaxis.title.text[-3:]) == (("&lt;b&gt;A",), "(h)")
    assert traces["Typical"].hovertext[0].startswith("&lt;b&gt;A<br>Chance late: ")


def test_a_long_list_without_due_dates_shows_the_last_to_finish():
    rows, figure, traces = drawn(*(job(f"J{number}", 1) for number in range(100)))
    assert figure.layout.yaxis.ticktext == tuple(f"J{99 - place}" for place in range(MOST_ROWS))
    assert set(traces) == {"8 in 10 runs", "Planned", "Typical"}
    assert spans(traces["8 in 10 runs"])[:2] == pytest.approx([rows[0]["p10"], rows[0]["p90"]])
