"""The plan stays until a command changes it, and every tab is about it."""

import pytest

import msched
from msched.files.scenarios import scenario_bytes
from msched.problems import families
from msched.ui.visitor.links import tabs_of
from tests.support import PROBLEMS, sample
from tests.ui.driving import (
    answer,
    at_rest,
    choose,
    edit_table,
    finish,
    followed,
    go_to,
    open_page,
    planned,
    press,
    reloaded,
    state_of,
    texts,
    upload,
    widget,
)
from tests.ui.replanning import break_down, ends, small_shop
from tests.ui.views import exported_blocks, headings, late_count_in, late_orders

BRIEF = {"time_limit": "0.02", "slow_time_limit": "0.01"}
# Only B before A has no order late.
TWO = b"Job,Machine,Time (h),Due\nA,X,4,9\nB,X,4,4\n"


def source(app, name):
    return finish(widget(app.segmented_control, "Jobs from").set_value(name).run())


def test_an_unproven_plan_outlasts_every_tab_a_reload_and_the_editor():
    app = open_page("shop", source="random", job_count="15", machine_count="3", **BRIEF)
    plan = followed(app)
    for tab in tabs_of(families()["shop"]):
        assert followed(finish(go_to(app, tab))) is plan
    assert followed(reloaded(app)) == plan
    assert followed(source(app, "edit")).blocks == plan.blocks


def test_opening_the_editor_leaves_an_adopted_plan_alone():
    app = finish(press(finish(break_down(small_shop(), "Mill", "1")), "Keep the old order"))
    adopted = state_of(app).workspace.plan
    assert adopted.title == "Adopted plan"
    assert {"Set-ups to come", "Service stops to come"} < {metric.label for metric in app.metric}
    assert state_of(source(app, "edit")).workspace.plan == adopted


def test_a_better_plan_than_a_saved_one_is_offered_with_its_gain():
    shop = planned(finish(upload(open_page("shop", calendar="none", **BRIEF), TWO)), "shop")
    app = finish(upload(open_page("shop", **BRIEF), scenario_bytes(shop, msched.solve(shop, "listed"))))
    assert answer(app) == "Saved plan: 1 of 2 orders on time; the other 4 h late."
    assert "from 4 h to 0 h (100% less), and the orders on time from 1 to 2" in texts(app)
    assert answer(finish(press(app, "Follow the better plan"))).startswith("All 2 orders on time.")
    assert ends(followed(press(app, "Undo"))) == {"A": 4, "B": 8}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_sentence_and_the_top_chart_count_the_same_late_orders_for_every_method(name):
    app = open_page(families()[name].slug, sample="example" if name == "due-dates" else "week", **BRIEF)
    counts = set()
    for method in [method.name for method in families()[name].methods if method.pace != "slow"]:
        if not families()[name].method(method).refusal(planned(app, name)):
            finish(go_to(choose(go_to(app, "schedule", name), "Plan", method), "plan", name))
            late = len(late_orders(followed(app, name)))
            assert followed(app, name).method == method
            assert (late_count_in(answer(app)) or 0, late_count_in(headings(app)[0]) or 0) == (late, late)
            counts.add(late)
    assert len(counts) > 1 or not planned(app, name).has_due_dates


def test_my_own_order_is_the_plan_of_schedule_risk_and_baselines(downloads):
    app = finish(upload(open_page("shop", tab="own-order", calendar="none", **BRIEF), TWO))
    finish(edit_table(app, "queue", [(1, 0, "1")]))
    own = followed(app)
    assert (ends(own), answer(app)) == (
        {"A": 4, "B": 8},
        "My own order: 1 of 2 orders on time; the other 4 h late.",
    )
    assert list(finish(go_to(app, "schedule")).dataframe[-1].value["Job"]) == ["A", "B"]
    assert exported_blocks(downloads) == set(own.blocks)
    assert finish(go_to(app, "risk")).table[0].value["Order"][0] == "B"
    assert "Plan: My own order" in texts(app)
    [pinned] = state_of(press(finish(go_to(app, "baselines")), "Pin")).workspace.baselines.values()
    assert pinned.blocks == own.blocks


def test_risk_and_schedule_allow_for_corrections_that_are_not_adopted(downloads):
    app = finish(break_down(small_shop("5"), "Mill", "10"))
    chances = finish(go_to(app, "risk")).table[0].value.set_index("Order")["Chance late"]
    assert dict(chances) == {"A": "Finished on time"} | dict.fromkeys("BC", "100%, late as planned")
    finish(go_to(app, "schedule"))
    assert max(block.end for block in exported_blocks(downloads)) == 18
    assert "is not adopted yet" in texts(app)
    assert ends(followed(finish(press(app, "Back to the plan before")))) == {"A": 4, "B": 6, "C": 8}


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_pinned_plan_is_shown_as_it_was_and_can_be_followed_and_exported(name, downloads):
    app = open_page(families()[name].slug, sample="week", tab="baselines", follow="listed", **BRIEF)
    pinned = followed(press(app, "Pin"), name)
    widget(app.slider, "Job times").set_value(80.0).run()
    finish(go_to(choose(finish(go_to(app, "schedule", name)), "Plan", "best"), "baselines", name))
    assert (late_count_in(headings(app)[0]) or 0) == len(late_orders(pinned))
    finish(go_to(press(app, "Follow this baseline"), "schedule", name))
    assert exported_blocks(downloads) == set(pinned.blocks)
    assert answer(app).startswith("Pinned plan 'Baseline 1'")
    assert [option for option in widget(app.main.selectbox, "Plan").options if "Saved" in option] == []
    assert planned(app, name) == pinned.scenario == sample(name, "week")


def test_a_link_and_a_reload_keep_the_plan_to_follow():
    app = open_page("due_dates", **BRIEF)
    assert followed(app, "due-dates").method == "on-time"
    finish(widget(app.segmented_control, "Plan to follow").set_value("best").run())
    for other in (reloaded(app, "due-dates"), open_page("due_dates", **app.query_params)):
        assert (followed(other, "due-dates").method, answer(other)) == ("best", answer(app))


def test_a_link_holds_an_own_order_of_a_sample():
    app = finish(edit_table(open_page("fixed_periodic", tab="own-order", **BRIEF), "queue", [(3, 0, "1")]))
    other = open_page("fixed_periodic", **app.query_params)
    assert set(followed(other, "fixed-periodic").blocks) == set(followed(app, "fixed-periodic").blocks)
    assert answer(other).startswith("My own order")


def test_a_link_without_the_list_holds_moved_due_dates_and_downtime_and_says_what_it_lacks():
    def reopened(app, slug, content):
        assert "but not your list" in texts(app)
        assert "every setting" not in texts(app)
        return at_rest(upload(open_page(slug, awaits_list=True, **app.query_params), content))

    dated, line = b"Job,Time,Due\nA,1,5\nB,1,5\nC,2,9\n", b"Job,Saw,Mill\nA,1,2\nB,2,1\n"
    app = upload(open_page("due_dates", **BRIEF), dated)
    finish(widget(app.slider, "First due").set_value(3.0).run())
    assert [job.due for job in planned(reopened(app, "due_dates", dated), "due-dates").jobs] == [3, 3, 9]
    app = finish(
        edit_table(
            upload(open_page("flow_shop", **BRIEF), line), "intervals", added=[{0: "Mill", 1: "1", 2: "4"}]
        )
    )
    assert planned(reopened(app, "flow_shop", line), "flow-shop").machines[1].downtime == ((1, 4),)
