"""Weights as settings: on the page, in links and on the command line."""

import json

import pytest

import msched
from msched.catalog.weights import WEIGHTS
from msched.problems import families
from msched.studies.sensitivity import Sensitivity
from msched.studies.variants import Variant
from msched.ui.visitor import links
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.lists import open_scenario
from msched.ui.workspace.commands.settings import set_settings
from msched.ui.workspace.machine_settings import active_parameters
from msched.ui.workspace.workspace import Workspace
from tests.support import due, run, sample
from tests.ui.driving import checked, open_page, planned, state_of, upload, widget

QUICK = {"time_limit": "0.01", "slow_time_limit": "0.01"}
LIST = b"Job,Time,Due,Weight\nSecret A,3,9,2\nSecret B,1,4,3\nSecret C,4,9,1\n"
OTHER_LIST = b"Job,Time,Due,Weight\nX,2,9,2\nY,1,4,3\nZ,4,9,1\n"
THREE = due([(3, 9, 2, 2), (1, 4, 3, 3), (4, 9, 1, 5)], "total")


def weights(app):
    return [job.weights for job in planned(app, "due-dates").jobs]


def move(app, label, value):
    return checked(widget(app.slider, label).set_value(float(value)).run())


def choose(app, label, value):
    return checked(widget(app.selectbox, label).set_value(value).run())


def with_a_heavy_second_job():
    app = upload(open_page("due_dates", **QUICK), LIST)
    return move(choose(app, "One job", "Secret B"), "Late weight of this job", 7)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"weight.3": 4}, [(2, 2), (3, 3), (4, 4)]),
        ({"late_weight.1": 9, "weight.1": 4}, [(4, 9), (3, 3), (1, 5)]),
        ({"late_weight_percent.2": 200, "late_weight.1": 3}, [(2, 6), (3, 3), (1, 10)]),
        ({"weight_percent.1": 50, "first_due": 20}, [(2, 2), (1.5, 1.5), (1, 5)]),
        ({WEIGHTS: {"weight.1": 5, "weight.2": 6}, "weight.2": 7, "job_count": 2}, [(5, 5), (7, 7)]),
        ({"weight.1": 4, "late_percent": 200}, [(4, 8), (3, 6), (1, 10)]),
    ],
)
def test_what_the_settings_do(settings, expected):
    assert [job.weights for job in Variant(THREE, settings).build().jobs] == expected


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"weight.4": 1}, "job's number from 1 to 3"),
        ({"weight.0": 1}, "job's number from 1 to 3"),
        ({"weight": 1}, "as in weight.1"),
        ({"weight_percent.3": 1}, "due date's number from 1 to 2"),
        ({"weight.1": -1}, "0 or more"),
        ({"weight.1": 0}, "'J1' has a weight of 0"),
        ({WEIGHTS: "[1]"}, "settings by name"),
        ({WEIGHTS: {"first_due": 1}}, "settings by name"),
        ({"wieght.1": 1}, "late_weight.N"),
    ],
)
def test_a_bad_weight_is_refused(settings, cause):
    with pytest.raises(msched.InputError, match=cause):
        Variant(THREE, settings).build()


def test_a_weight_stays_with_its_job_until_reset():
    app = choose(with_a_heavy_second_job(), "One job", "Secret C")
    assert widget(app.slider, "Late weight of this job").value == 1
    move(choose(app, "All jobs due at", 2), "Early weights of these", 200)
    assert weights(app) == [(4, 2), (3, 7), (2, 1)]
    settings = state_of(app, "due-dates").inputs.settings
    assert json.loads(json.dumps(settings)) == settings
    assert weights(widget(app.button, "Reset settings").click().run()) == [(2, 2), (3, 3), (1, 1)]


def test_the_slider_for_both_weights_makes_them_equal_again():
    app = move(with_a_heavy_second_job(), "Weight of this job", 5)
    assert weights(app)[1] == (5, 5)
    assert widget(app.slider, "Early weight of this job").value == 5


def test_the_chosen_due_date_is_drawn_anew_when_it_is_another_lists():
    app = open_page("due_dates", **QUICK)
    before = widget(app.selectbox, "All jobs due at")
    assert widget(app.run().selectbox, "All jobs due at").id == before.id
    assert widget(upload(app, LIST).selectbox, "All jobs due at").id != before.id


def test_a_weight_does_not_pass_to_the_next_list():
    assert weights(upload(with_a_heavy_second_job(), OTHER_LIST))[1] == (3, 3)


@pytest.mark.parametrize(("content", "expected"), [(LIST, (3, 7)), (OTHER_LIST, (3, 3))])
def test_a_link_names_no_job_and_weighs_only_its_own_list(content, expected):
    query = dict(with_a_heavy_second_job().query_params)
    assert "Secret" not in str(query)
    app = upload(open_page("due_dates", awaits_list=True, **query), content)
    assert weights(app)[1] == expected
    assert any("did not carry over" in warning.value for warning in app.warning) == (content != LIST)


def test_a_link_with_the_list_holds_the_weights():
    app = with_a_heavy_second_job()
    widget(app.toggle, "Put my job list").set_value(True).run()
    assert weights(open_page("due_dates", **app.query_params))[1] == (3, 7)


def test_a_shop_has_the_sliders_where_its_aim_uses_weights():
    app = move(open_page("shop", **QUICK), "Weight of this job", 9)
    assert planned(open_page("shop", **app.query_params), "shop").jobs[0].weight == 9
    choose(app, "Plan for", "makespan")
    assert not [slider for slider in app.slider if slider.label.startswith("Weight")]


def test_a_large_list_has_few_parameters_and_a_link_within_the_limit():
    state = PageState.of(Workspace.opening(families()["due-dates"]))
    state.do(open_scenario, due([(1, n, 1, 1) for n in range(10_000)]))
    assert len(active_parameters(state.inputs.built.variant)) < 20
    state.do(set_settings, {WEIGHTS: {f"weight.{n}": 2 for n in range(1, 1000)}})
    query, too_long = links.link_of(state, state.workspace, state.inputs.built.variant)
    assert (too_long, "weight.1" in query) == (("the weights that you set",), False)


def test_weights_can_be_swept_but_are_not_among_what_matters_most():
    plain = Variant(sample("due-dates"))
    variant, result = plain.changed({WEIGHTS: {"weight.5": 2}}), msched.solve(plain.build(), "h1")
    assert {"weight.5", "late_weight_percent.2"} <= {p.name for p in active_parameters(variant) if p.numeric}
    without = [p for p in plain.parameters if p.name != WEIGHTS]
    sizes = [Sensitivity(variant, own, result, 1, 0).size for own in (active_parameters(variant), without)]
    assert sizes[0] == sizes[1]


def test_the_command_line_varies_a_weight(tmp_path):
    path = tmp_path / "two.json"
    path.write_text(json.dumps(due([(2, 0, 1, 1), (2, 0, 1, 1)], "total").to_dict()))
    flags = ["--vary", "late_weight.2=1,5", "--set", "weight.1=2", "--method", "best", "--json"]
    rows = json.loads(run("sweep", path, *flags).stdout)
    assert [(row["late_weight.2"], row["objective"]) for row in rows] == [(1, 2 * 2 + 4), (5, 5 * 2 + 2 * 4)]
