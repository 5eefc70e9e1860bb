import pytest

import msched
from msched.charts.gantt import gantt
from msched.charts.gantt_clicks import clicked_step, step_tag
from msched.charts.gantt_look import GanttLook
from tests.replanned import CALENDAR, WEEKDAYS, begun, midweek_plan

LOOKS = [
    {},
    {"colour_by": "family"},
    {"colour_by": "lateness"},
    {"order_rows": ["A", "B", "C", "D"]},
    {"lit": "B"},
    {"lit": "B", "order_rows": ["B", "C"]},
    {"period": (16, 24)},
]


def chart(plan=None, **look):
    return gantt([("Plan", plan or midweek_plan())], look=GanttLook(**look))


def spans(figure, name):
    bars = (trace for trace in figure.data if trace.name == name)
    return sorted((at, at + length) for bar in bars for at, length in zip(bar.base, bar.x, strict=True))


@pytest.mark.parametrize("look", LOOKS)
def test_the_past_is_grey_up_to_a_labelled_line_and_a_breakdown_lies_over_its_step(look):
    figure = chart(**look)
    done, ahead = spans(figure, "Done"), spans(figure, "Job")
    assert (max(done), min(ahead)) == ((16, 20), (20, 24))
    assert [trace.x[0] for trace in figure.data if trace.name == "Now"] == [20]
    assert (figure.layout.annotations[-1].x, figure.layout.annotations[-1].text) == (
        20,
        "Now: Wed 6 Jan 12:00",
    )
    on_top = [trace for trace in figure.data if trace.name in ("Job", "Done", "Downtime")][-1]
    assert (on_top.name, on_top.base[-1], on_top.x[-1], on_top.opacity) == ("Downtime", 19, 3, None)


def test_a_service_in_progress_has_a_bar():
    assert spans(chart(), "Maintenance") == [(19, 21)]


def test_the_line_keeps_its_date_on_a_shared_clock():
    longer = midweek_plan(calendar=CALENDAR | {"shifts": [WEEKDAYS | {"to": "18:00"}]})
    figure = gantt([("Before", midweek_plan()), ("After", longer)])
    assert [trace.x[::3] for trace in figure.data if trace.name == "Now"] == [(24, 20)]


def test_a_long_past_leaves_the_future_most_of_the_axis_and_its_labels():
    past = [{"name": f"P{n}", "steps": [begun("X", n, n + 1)]} for n in range(1600)]
    jobs = [*past, {"name": "Next", "steps": [{"times": {"X": 9}}]}]
    plan = msched.solve(msched.Shop(now=1600, machines=[{"name": "X"}], jobs=jobs), "listed")
    figure = chart(plan)
    assert figure.layout.xaxis.range[0] == pytest.approx(1594, abs=0.1)
    assert figure.data[0].text == ("Next",)
    whole = chart(plan, period=(0, 1609))
    assert [max(trace.x) for trace in whole.data if trace.name == "Done"] == [1600]


def test_the_line_is_in_view_when_all_is_done():
    figure = chart(midweek_plan(jobs=[{"name": "A", "steps": [begun("Saw", 0, 4)]}]))
    assert figure.layout.xaxis.range[0] <= 0 < 20 < figure.layout.xaxis.range[1]


def test_moved_steps_are_outlined():
    (outline,) = (trace for trace in chart(marked=frozenset({("C", 2)})).data if trace.name == "Moved")
    assert set(outline.x) == {24, 28, None}
    assert "Moved" not in [trace.name for trace in chart().data]


def test_a_click_gives_back_the_job_and_its_step():
    bars = chart().data[0]
    clicks = [clicked_step([{"x": 1}, {"customdata": tag}]) for tag in bars.customdata]
    assert clicks == [("B", 2), ("C", 2), ("D", 1)]
    assert clicked_step([{"customdata": step_tag("7: a", None)}]) == ("7: a", None)
    assert clicked_step([{"customdata": None}]) is None
