"""Streamlit replaces elements by position. A chart that moves is shown twice, once out of date, until the run ends."""

import pytest

import msched
from msched.files.scenarios import scenario_bytes
from msched.problems import families
from msched.ui.workspace.commands.plans import MOST_BASELINES
from tests.support import PROBLEMS
from tests.ui.driving import finish, open_page, planned, widget


def chart_places(node, path=()):
    if node.type == "plotly_chart":
        return {node.proto.id.split("-", 2)[2]: path}
    places = {}
    for index, child in getattr(node, "children", {}).items():
        places |= chart_places(child, (*path, index))
    return places


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_plan_tabs_charts_stay_put_whatever_the_jobs(name):
    app = open_page(families()[name].slug)
    problem, usual = planned(app, name), chart_places(app.main)
    assert "gantt" in usual

    finish(widget(app.selectbox, "Sample").set_value("week").run())
    assert chart_places(app.main) == usual
    widget(app.segmented_control, "Jobs from").set_value("random").run()
    finish(app.slider[0].set_value(51).run())
    assert chart_places(app.main) == usual

    saved = scenario_bytes(problem, msched.solve(problem, "listed"))
    app.sidebar.file_uploader[0].upload("plan.json", saved).run()
    assert app.main.subheader[0].value.startswith("Saved plan")
    assert chart_places(finish(app).main) == usual


def test_the_baselines_chart_stays_put_under_its_warnings():
    app = open_page("flexible_periodic", tab="baselines")
    usual = chart_places(widget(app.button, "Pin").click().run().main)
    assert "baseline_gantt" in usual
    for _ in range(MOST_BASELINES - 1):
        widget(app.button, "Pin").click().run()
    finish(widget(app.segmented_control, "Times are in").set_value("min").run())
    assert any("Remove one" in text.value for text in app.caption)
    assert any("another unit" in text.value for text in app.markdown)
    assert chart_places(app.main) == usual
