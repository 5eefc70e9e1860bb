from datetime import datetime

from msched.files.scenarios import scenario_bytes
from msched.ui.workspace.machine_settings import active_parameters
from tests.replanned import midweek_plan
from tests.ui.driving import finish, followed, open_page, planned, state_of, texts, widget


def opened(tab):
    app, plan = open_page("shop", awaits_list=True, source="upload", tab=tab), midweek_plan()
    return app.sidebar.file_uploader[0].upload("plan.json", scenario_bytes(plan.scenario, plan)).run()


def test_the_schedule_opens_on_what_is_running():
    assert list(opened("schedule").dataframe[0].value["Status"].fillna("")[:5]) == [
        "Running",
        "Running",
        "",
        "Planned",
        "Planned",
    ]


def test_the_weight_sliders_offer_only_orders_with_a_step_to_come():
    app = opened("plan")
    assert widget(app.selectbox, "One job").options == ["C", "D"]
    assert len(widget(app.selectbox, "All jobs due at").options) == 2
    widget(app.slider, "Weight of this job").set_value(3.0).run()
    assert state_of(app).inputs.settings["weights"] == {"weight.4": 3}


def test_a_sweep_offers_only_due_dates_with_a_step_to_come():
    variant = state_of(opened("plan")).inputs.built.variant
    offered = [p.name for p in active_parameters(variant) if p.name.startswith("weight_percent.")]
    assert offered == ["weight_percent.2", "weight_percent.3"]


def test_what_if_tries_its_settings_beside_a_saved_plan():
    app = finish(opened("what-if"))
    assert "Trying" not in texts(app)
    assert state_of(app).what_if.trials.steps.effects
    assert set(followed(app).blocks) == set(midweek_plan().blocks)


def test_the_sidebar_keeps_the_present_on_its_date_or_says_why_not():
    app = opened("plan")

    def present():
        shop = planned(finish(app), "shop")
        return shop.now, shop.clock().start_at(shop.now), " ".join(each.value for each in app.warning)

    widget(app.selectbox, "Shifts").set_value("two").run()
    assert present() == (36, datetime(2027, 1, 6, 12), "")
    widget(app.multiselect, "Closed days").set_value(["2027-01-05"]).run()
    assert present()[:2] == (20, datetime(2027, 1, 6, 12))
    assert "leave out some that were worked before Wed 6 Jan 12:00" in present()[2]
    widget(app.segmented_control, "Times are in").set_value("min").run()
    assert "now have other dates" in present()[2]
