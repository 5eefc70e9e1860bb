import pytest

import msched
from msched.problems import families
from msched.studies.own_queues import OwnQueues
from msched.ui.tabs import own_order
from tests.studies.test_own_queues import lanes
from tests.support import PAPERS
from tests.ui.driving import checked, finish, open_page, planned, refusal, upload, widget


@pytest.fixture
def exported(monkeypatch):
    """The plans that the tab has offered for download, the latest last."""
    plans, downloads = [], own_order.plan_downloads
    monkeypatch.setattr(
        own_order, "plan_downloads", lambda view, plan: (plans.append(plan), downloads(view, plan))
    )
    return plans


def edited(app, row, column, value):
    edit = {"edited_rows": {row: {f"c{column}": value}}, "added_rows": [], "deleted_rows": []}
    app.session_state[app.data_editor[0].key] = edit
    return app.run()


def state_of(app, name):
    return app.session_state["visitor"].pages[name].own_order


@pytest.mark.parametrize("name", PAPERS)
def test_starting_from_the_best_plan_gives_exactly_that_plan(name, exported):
    app = open_page(families()[name].slug, tab="own-order", slow_time_limit="0.01")
    finish(widget(app.selectbox, "Start from").set_value("best").run())
    assert exported[-1].blocks == app.session_state["visitor"].work["best"].output.result.blocks
    assert state_of(app, name).plan is None


def test_a_job_takes_another_machine_if_it_can_run_there(exported):
    app = open_page("maintenance_window", tab="own-order")
    finish(upload(app, b"Job,X,Y\nA,1,5\nB,2,\nC,9,1\n"))
    assert refusal(edited(app, 1, 2, "Y")).replace("\\", "") == "Job 'B' cannot run on 'Y'. Choose 'X'."
    widget(app.button, "Discard").click().run()
    checked(edited(app, 0, 2, "Y"))
    assert exported[-1] is state_of(app, "maintenance-window").plan
    assert lanes(exported[-1]) == {"X": "B", "Y": "C A"}


def test_a_restored_plan_stays_as_it_is_and_then_follows_the_settings(exported):
    app = open_page("flexible_periodic", sample="example_1", tab="own-order")
    problem, state = planned(app), state_of(app, "flexible-periodic")
    listed = msched.solve(problem, "listed")
    restored = OwnQueues(problem, listed.blocks).rearranged("Machine", [3, 2, 1, 0], ["Machine"] * 4).plan
    state.plan, state.digest = restored, ""
    checked(app.run())
    assert exported[-1] is restored
    finish(widget(app.slider, "Length").set_value(1).run())
    assert exported[-1].scenario == planned(app) != problem
    assert lanes(exported[-1]) == lanes(restored)
    finish(widget(app.selectbox, "Sample").set_value("example_3").run())
    assert state.plan is None
