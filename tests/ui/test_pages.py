import json
import threading
from datetime import datetime

import pytest
from streamlit import config
from streamlit.testing.v1 import AppTest

from msched.files.spelling.shifts import parse_shifts
from msched.problems import families
from msched.studies.comparing import Outcome
from msched.ui.server.lanes import Work
from msched.ui.server.outcome_cache import OutcomeCache
from msched.ui.visitor import link_reading, links
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands.lists import edit_jobs, switch_source
from msched.ui.workspace.commands.settings import set_settings, set_slow_seconds
from msched.ui.workspace.workspace import Workspace
from tests.support import PROBLEMS, ROOT, sample
from tests.ui.driving import (
    checked,
    choose,
    edit_table,
    finish,
    open_page,
    planned,
    refusal,
    state_of,
    upload,
    widget,
)

WINDOW = dict.fromkeys(
    ["Earliest start: max", "Latest end: min", "Length of: max"], "does not fit its window"
)
SHORTEST, LONGEST = {"Shortest job: max": "is empty"}, {"Longest job: min": "is empty"}
INTERVAL = {"Running time: min": "the interval between stops is 0"}
SHIFT = {"Move all: min": "would start before time 0"}
RUNNING = {"Running time: min": "runs at most 0 between stops"}
IMPOSSIBLE_ENDS = {
    ("flexible-periodic", "sample"): WINDOW,
    ("flexible-periodic", "random"): WINDOW | SHORTEST | {"Job times,: max": "'J12' takes 15"},
    ("fixed-periodic", "sample"): INTERVAL | {"Job times,: max": "takes 25.5"},
    ("fixed-periodic", "random"): INTERVAL | SHORTEST,
    ("maintenance-window", "sample"): WINDOW,
    ("maintenance-window", "random"): WINDOW | SHORTEST | LONGEST,
    ("flow-shop", "sample"): SHIFT,
    ("flow-shop", "random"): SHIFT | SHORTEST | LONGEST,
    ("due-dates", "sample"): {},
    ("due-dates", "random"): SHORTEST | {"Lowest weight: max": "is empty"},
    ("shop", "sample"): RUNNING,
    ("shop", "random"): RUNNING
    | dict.fromkeys(["Earliest start: max", "Latest end: min"], "does not fit its window"),
}


@pytest.mark.parametrize("source", ["sample", "random"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_every_slider_at_both_ends(name, source):
    app = open_page(families()[name].slug, source=source, time_limit="0.02")
    labels = [slider.label for slider in app.slider]
    impossible = dict(IMPOSSIBLE_ENDS[name, source])
    assert len(labels) >= 4
    for label in labels:
        start = widget(app.slider, label).value
        for end in ("min", "max"):
            slider = widget(app.slider, label)
            value = type(start)(getattr(slider, end))
            slider.set_value(value).run()
            if cause := impossible.pop(f"{' '.join(label.split()[:2])}: {end}", None):
                assert cause in refusal(app)
            else:
                assert checked(app).get("plotly_chart")
            assert widget(app.slider, label).value == value
        checked(widget(app.slider, label).set_value(start).run())
    assert not impossible


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_tab_on_the_week_sample(name):
    app = open_page(families()[name].slug, sample="week", time_limit="0.02")
    for tab in links.TABS:
        app.session_state["visitor"].pages[name].tab = tab
        assert not finish(app.run()).error


@pytest.mark.parametrize("name", PROBLEMS)
def test_editing_starts_from_the_same_scenario(name):
    app = open_page(families()[name].slug, sample="week")
    before = planned(app, name)
    checked(widget(app.segmented_control, "Jobs from").set_value("edit").run())
    assert planned(app, name) == before


@pytest.mark.parametrize("source", [{"sample": "week"}, {"source": "random", "seed": "4"}])
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_address_gives_the_same_scenario(name, source):
    app = open_page(families()[name].slug, **source)
    checked(widget(app.slider, "Job times").set_value(90.0).run())
    other = open_page(families()[name].slug, **app.query_params)
    assert other.query_params == app.query_params
    assert planned(other, name) == planned(app, name)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"duration": "-1"}, "duration is '-1'"),
        ({"durat": ""}, "no setting 'durat'"),
        ({"sample": "../x"}, "sample is"),
        ({"calendar": '{"start"'}, "calendar"),
        ({"calendar": "[1]"}, "calendar"),
        ({"data": "abc"}, "cut short"),
        ({"data": "a" * 20_000}, "limit of 16,000"),
        ({"source": "random", "job_count": "99999"}, "limit of 10,000"),
    ],
)
def test_a_damaged_link_is_named_and_not_applied(query, cause):
    state = link_reading.state_of(families()["flexible-periodic"], {"earliest_start": "1"} | query)
    assert (cause in state.workspace.notice, state.inputs.settings) == (True, {})


@pytest.mark.parametrize(
    ("name", "rule"), [("flexible-periodic", "latest_finish"), ("fixed-periodic", "interval")]
)
def test_a_link_opens_an_edited_list_that_only_its_settings_make_valid(name, rule):
    state = PageState.of(Workspace.opening(families()[name]))
    state.do(switch_source, "edit")
    state.do(set_settings, {rule: 2000})
    state.do(edit_jobs, [[job, f"{time}00", *rest] for job, time, *rest in state.inputs.job_cells.rows])
    state.shared_lineage, built = state.inputs.lineage, state.inputs.built
    opened = link_reading.state_of(state.family, links.link_of(state, state.workspace, built.variant).query)
    assert opened.workspace.notice is None
    assert opened.inputs.problem == built.problem
    assert [job.time for job in built.problem.jobs] == [100 * job.time for job in sample(name).jobs]


def test_a_link_with_downtime_on_a_machine_that_is_not_there_is_named():
    app = open_page("flow_shop", downtime="[[9,5,7]]")
    assert "is for machine 9" in app.warning[0].value
    assert app.query_params["downtime_percent"] == "100"
    assert planned(app, "flow-shop") == sample("flow-shop", "six_machines")


def test_downtime_comes_back_with_its_random_machine():
    app = open_page("flow_shop", source="random", machine_count="3", downtime="[[1,2,3],[3,5,7]]")
    assert (
        checked(widget(app.slider, "Number of machines").set_value(2).run()).query_params["downtime"]
        == "[[1,2,3]]"
    )
    checked(widget(app.slider, "Number of machines").set_value(3).run())
    assert (app.query_params["downtime"], list(app.warning)) == ("[[1,2,3],[3,5,7]]", [])


def test_an_impossible_setting_is_named_and_kept():
    app = open_page("flexible_periodic")
    widget(app.number_input, "Exact value: Length").set_value(6.0).run()
    assert "Raise v to 13" in app.error[0].value
    assert widget(app.slider, "Length").value == 6
    assert not widget(app.button, "Set the sliders").click().run().error


def test_machines_can_be_set_together_or_one_by_one():
    app = open_page("maintenance_window")

    def durations():
        machines = planned(app, "maintenance-window").machines
        return [machine.maintenance and machine.maintenance.duration for machine in machines]

    widget(app.slider, "Length").set_value(3.0).run()
    assert durations() == [3, 5]
    widget(app.toggle, "Set each").set_value(False).run()
    assert durations() == [3, 3]
    widget(app.toggle, "Set each").set_value(True).run()
    assert durations() == [3, 5]
    widget(app.toggle, "Needs").set_value(False).run()
    assert durations() == [None, 5]


def test_dates_in_a_list_and_in_downtime_follow_the_calendar():
    app = open_page("flow_shop", sample="week")
    widget(app.multiselect, "Closed days").set_value(["2027-02-01"]).run()  # The calendar is now their own.
    upload(app, b"Job,Saw,Weld,Due\nA,9,9,2027-01-05")
    app.main.file_uploader[0].upload(
        "down.csv", b"Machine,Start,End\nWeld,2027-01-05 08:00,2027-01-05 10:00"
    ).run()
    problem = planned(app, "flow-shop")
    assert (problem.jobs[0].due, problem.machines[1].downtime) == (16, ((10, 12),))
    assert any("1 of 1 job with a due date will be late" in text.value for text in app.markdown)


def test_a_baseline_is_drawn_under_the_current_objective():
    app = open_page("due_dates", tab="baselines")
    finish(upload(app, b"job,time,due,weight\nA,2,9,3\nB,4,9,1"))
    widget(app.button, "Pin").click().run()
    finish(widget(app.selectbox, "How the costs").set_value("total").run())
    headings = json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["annotations"]
    assert [heading["text"] for heading in headings] == [
        "<b>Baseline 1: 2, no order late</b>",
        "<b>Now: 2, no order late</b>",
    ]


def test_my_own_order_is_scored_as_listed():
    app = open_page("flexible_periodic", sample="example_1", tab="own-order")
    assert any(
        "This order: 29 h, 12% above" in text.value for text in choose(app, "Start from", "listed").markdown
    )
    edit_table(app, "queue", [(2, 0, "2")])
    assert any("This order: 26 h, as good as" in text.value for text in app.markdown)


def test_moving_a_slider_cancels_the_old_work(monkeypatch):
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "60")
    app = open_page("flexible_periodic", slow_time_limit="0.01")
    state_of(app, "flexible-periodic").do(set_slow_seconds, 60)
    widget(app.selectbox, "Sample").set_value("week").run()
    old = app.session_state["visitor"].work["mip"]
    old.start()
    widget(app.slider, "Length").set_value(1.0).run()
    assert old.finished.wait(50)
    assert app.session_state["visitor"].work["mip"] is not old


def test_the_experiments_page_runs_and_compares_with_the_paper():
    app = (
        AppTest.from_file(ROOT / "app.py", default_timeout=120)
        .run()
        .switch_page("pages/experiments.py")
        .run()
    )
    widget(app.multiselect, "Methods").set_value(["spt", "bh"]).run()
    finish(app.button("run_experiment").click().run())
    assert any(text.value.startswith("120 of 120 runs done") for text in app.caption)
    assert any("table 9" in text.value for text in app.markdown)


def test_an_unexpected_error_carries_no_user_text(monkeypatch):
    def fail(*_):
        raise KeyError("Secret order")

    monkeypatch.setattr("msched.ui.pages.problem.view_of", fail)
    app = AppTest.from_file(ROOT / "app.py").run().switch_page("pages/due_dates.py").run()
    assert len(app.exception) == 1
    assert "Secret order" not in app.exception[0].message


@pytest.fixture
def community_cloud():
    """The options that Community Cloud sets, whatever config.toml says."""
    forced = {"client.showErrorDetails": False, "browser.gatherUsageStats": True}
    before = {name: config.get_option(name) for name in forced}
    for name, value in forced.items():
        config.set_option(name, value)
    yield
    for name, value in before.items():
        config.set_option(name, value)


def test_visitors_see_no_stack_trace_on_community_cloud(community_cloud, monkeypatch):
    monkeypatch.setattr("msched.ui.pages.problem.view_of", lambda *_: 1 / 0)
    [shown] = AppTest.from_file(ROOT / "app.py").switch_page("pages/due_dates.py").run().exception
    assert (list(shown.stack_trace), shown.proto.type) == ([], "")


def test_the_link_switch_says_when_the_host_collects_the_address(request):
    def warns():
        app = open_page("flexible_periodic")
        upload(app, b"job,time\nA,1")
        assert not widget(app.toggle, "Put my job list").value
        return any("usage statistics" in text.value for text in app.sidebar.caption)

    assert not warns()
    request.getfixturevalue("community_cloud")
    assert warns()


def test_a_lane_runs_only_so_many_at_once():
    release, family = threading.Event(), families()["due-dates"]
    entered = threading.Semaphore(0)
    works = [
        Work(n, "study", "", family, [], lambda _: (entered.release(), release.wait(60))) for n in range(3)
    ]
    for work in works:
        work.start()
    assert entered.acquire(timeout=60) and entered.acquire(timeout=60)
    assert [work.state for work in works] == ["running", "running", "waiting"]
    release.set()
    assert all(work.finished.wait(60) for work in works)


def test_the_cache_drops_what_was_used_longest_ago(monkeypatch):
    monkeypatch.setenv("MSCHED_CACHE_MB", "0.012")
    cache = OutcomeCache()
    for key in "abcdae":
        cache.get(key) or cache.put(key, Outcome(key))
    assert [key for key in "abcde" if cache.get(key)] == ["a", "c", "d", "e"]


def test_typed_shifts():
    assert parse_shifts("fri-mon, wed 22:00 - 6:00\n") == [
        {"days": ["Fri", "Sat", "Sun", "Mon", "Wed"], "from": "22:00", "to": "6:00"}
    ]


def test_the_calendar_keeps_what_was_entered_through_a_fault_and_a_switch():
    app = open_page("flexible_periodic")
    widget(app.toggle, "Plan on real dates").set_value(True).run()
    assert widget(app.selectbox, "Shifts").value == "one"
    widget(app.datetime_input, "The plan starts").set_value(datetime(2027, 1, 4, 7)).run()
    widget(app.multiselect, "Closed days").set_value(["2027-01-06"]).run()
    widget(app.selectbox, "Shifts").set_value("own").run()
    assert "'25:00'" in refusal(widget(app.text_area, "A shift").set_value("Sat 06:00-25:00").run())
    checked(widget(app.text_area, "A shift").set_value("sat 6:00-12:00").run())
    assert widget(app.toggle, "Plan on real dates").set_value(False).run().query_params["calendar"] == "none"
    widget(app.toggle, "Plan on real dates").set_value(True).run()
    assert json.loads(app.query_params["calendar"]) == {
        "start": "2027-01-04T07:00",
        "closed": ["2027-01-06"],
        "shifts": [{"days": ["Sat"], "from": "06:00", "to": "12:00"}],
    }
    widget(app.selectbox, "Shifts").set_value("two").run()
    assert len(json.loads(app.query_params["calendar"])["shifts"]) == 2


def test_a_visitor_who_has_to_wait_is_told_so():
    app = open_page("flexible_periodic")
    release, family = threading.Event(), families()["due-dates"]
    for number in range(2):
        Work(number, "slow", "", family, [], lambda _: release.wait(60)).start()
    try:
        widget(app.number_input, "Exact value: Length").set_value(1.234).run()
        app.session_state["visitor"].work["best"].finished.wait(60)
        assert any("Exact model: waiting for a free solver" in text.value for text in app.run().caption)
    finally:
        release.set()
    assert any(text.value == "All methods have finished." for text in finish(app).caption)


def test_a_link_cannot_ask_for_more_time_than_the_host_allows():
    state = link_reading.state_of(families()["flow-shop"], {"time_limit": "500"})
    assert (state.workspace.limits.seconds, "this server allows 0.1 s" in state.workspace.notice) == (
        0.1,
        True,
    )
