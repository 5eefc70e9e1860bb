import pytest

import msched
from msched.files.scenarios import scenario_bytes
from msched.problems import families
from msched.ui.workspace.commands.machines import listed_shop, shown_rules, type_rules
from tests.files.test_machine_tables import row
from tests.support import PAPERS, sample
from tests.ui.driving import (
    checked,
    finish,
    open_page,
    planned,
    refusal,
    reloaded,
    state_of,
    texts,
    type_in,
    upload,
    widget,
)

LIST = b"Job,Machine,Time,Due\nA,Saw,1,9\nA,Mill,2,\nB,Mill,3,4\n"
SERVICE = row("By running hours", "45 min", "10 h", machine="Mill", count="2")


def shop_page(**query):
    return open_page("shop", time_limit="0.1", slow_time_limit="0.1", **query)


def enter(app, *rules):
    state, typed = state_of(app), {rule[0]: rule for rule in rules}
    shown = shown_rules(listed_shop(state.inputs), state.inputs.tuning.machines)
    state.do(type_rules, [typed.get(rule[0], rule) for rule in shown])
    return app.run()


def durations(app):
    return {m.name: m.maintenance.duration for m in planned(app, "shop").machines if m.maintenance}


def test_a_slider_is_for_all_machines_or_for_one():
    app = shop_page(sample="week")
    before = durations(app)
    widget(app.selectbox, "The sliders below").set_value("Lathe 2").run()
    widget(app.number_input, "Exact value: Length").set_value(1.5).run()
    assert durations(app) == before | {"Lathe 2": 1.5}
    widget(app.selectbox, "The sliders below").set_value("").run()
    widget(app.number_input, "Exact value: Length").set_value(0.5).run()
    assert durations(app) == dict.fromkeys(before, 0.5)
    widget(app.number_input, "Exact value: Length").set_value(before["Saw"]).run()
    assert durations(app) == before


def test_the_visitors_machines_stay_for_the_next_list_and_a_samples_do_not():
    app = upload(shop_page(sample="week"), LIST)
    assert durations(app) == {}
    enter(app, SERVICE)
    assert durations(upload(app, b"Job,Machine,Time\nC,Drill,1\n")) == {}
    assert durations(upload(app, b"Job,Machine,Time\nC,Mill,1\n")) == {"Mill": 0.75, "Mill #2": 0.75}


def test_a_list_runs_on_the_machines_of_the_scenario_before_it():
    app = shop_page()
    app.sidebar.file_uploader[0].upload("week.json", scenario_bytes(sample("shop", "week"))).run()
    assert durations(upload(app, LIST)) == {"Saw": 0.25}


def test_a_fault_in_the_table_is_named_and_the_table_is_kept():
    app = enter(upload(shop_page(), LIST), row("By running hours", "1", "2", machine="Mill"))
    assert "Job 'B'" in refusal(app)
    assert state_of(app).inputs.tuning.machines.rules[0][4] == "2"


def test_a_link_holds_a_samples_machines():
    app = enter(shop_page(), row("By the clock", "1", "9", machine="CNC mill", count="2"))
    widget(app.number_input, "Exact value: Length").set_value(0.5).run()
    assert planned(open_page("shop", **app.query_params), "shop") == planned(app, "shop")


@pytest.mark.parametrize("limit", ["10 h", "2 h"], ids=["valid as entered", "valid only by its slider"])
def test_a_link_holds_an_own_list_and_its_machines_only_on_request(limit):
    app = enter(upload(shop_page(), LIST), row("By running hours", "1", limit, machine="Mill"))
    widget(app.number_input, "Exact value: Running").set_value(5.0).run()
    assert not {"data", "machines", "max_time"} & set(app.query_params)
    widget(app.toggle, "Put my job list").set_value(True).run()
    assert planned(open_page("shop", **app.query_params), "shop") == planned(app, "shop")


@pytest.mark.parametrize("name", PAPERS)
def test_a_papers_page_carries_its_jobs_and_rules_over(name):
    app = open_page(families()[name].slug, sample="week", time_limit="0.1", slow_time_limit="0.1")
    expected = msched.to_shop(planned(app, name))
    widget(app.button, "Continue in").click().run()
    assert app.title[0].value == "Your whole shop"
    shop = planned(app, "shop")
    objective = "lateness" if name in ("flexible-periodic", "due-dates") else expected.objective
    assert (shop.jobs, shop.machines, shop.objective_name) == (expected.jobs, expected.machines, objective)


def test_what_matters_most_tries_another_machine_and_shorter_set_ups():
    content = b"Job,Time,Set-up,Due\nA,3,1,4\nB,3,1,4\n"
    app = finish(upload(shop_page(tab="what-if"), content))
    study = state_of(app).what_if.trials.steps
    effects = {effect.parameter.name: effect for effect in study.effects}
    assert study.change(effects["alike.1"].up) == -1
    assert study.change(effects["setup_percent"].down) == pytest.approx(-0.05)


def test_lateness_in_working_time_is_told_by_the_clock_too(downloads):
    content = b"Job,Time (min),Due\nA,1010,2027-01-04 22:00\nB,70,2027-01-04 22:00\nC,20,2027-01-04 22:00\n"
    app = open_page("shop", tab="schedule")
    widget(app.multiselect, "Closed days").set_value(["2027-02-01"]).run()  # The calendar is now their own.
    finish(upload(app, content))
    assert "Lateness counts working time; by the clock it is 10.33 h in all." in texts(app)
    assert downloads["schedule.csv"]().decode().splitlines()[-1].endswith(",2.333333333")


def test_the_chart_takes_every_view():
    app = shop_page(source="random", job_count="130")
    widget(app.selectbox, "Light up").set_value("J77").run()
    widget(app.segmented_control, "Rows").set_value("Orders").run()
    for colours in ("family", "lateness"):
        chart = checked(widget(app.selectbox, "Colour by").set_value(colours).run()).get("plotly_chart")[0]
        assert "Due date of J77" in chart.proto.spec
    assert any(text.value.startswith("J77 runs on") for text in app.markdown)


@pytest.mark.parametrize(("name", "drawn"), [("cnc", ["best", "edd"]), ("week", ["best"])])
def test_a_long_list_gets_one_plan_drawn_until_more_are_asked_for(name, drawn):
    assert widget(shop_page(sample=name).pills, "Plans to draw").value == drawn


@pytest.mark.parametrize(("zone", "hour"), [("Europe/Berlin", "Z"), ("Nowhere/Else", ""), (None, "")])
def test_the_calendar_file_has_the_browsers_zone_and_the_shops_name(zone, hour, downloads):
    app = reloaded(type_in(shop_page(tab="schedule"), "Your shop's name", "North"))
    app.context["timezone"] = zone
    app.run()
    lines = downloads["maintenance.ics"]().decode().split("\r\n")
    assert "NAME:Maintenance: North" in lines
    assert {line[len("DTSTART:20270104T060000") :] for line in lines if line.startswith("DTSTART")} == {hour}
