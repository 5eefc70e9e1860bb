from datetime import date, datetime, time

import pytest

import msched
from msched.problems import families
from msched.studies.converting import shop_plan
from msched.ui.tabs.replan import moments
from msched.ui.tabs.replan.new_orders import rush_weight, usual_due
from msched.ui.visitor import link_reading, links
from msched.ui.workspace.commands.plans import follow
from msched.ui.workspace.commands.replanning import set_time
from tests.support import sample
from tests.ui.driving import (
    answer,
    choose,
    finish,
    followed,
    go_to,
    open_page,
    planned,
    press,
    refusal,
    reloaded,
    state_of,
    texts,
    type_in,
    upload,
    widget,
)
from tests.ui.replanning import (
    LIST,
    break_down,
    empty_page,
    ends,
    open_form,
    revision,
    shop_page,
    small_shop,
    type_order,
)


def test_a_breakdown_is_listed_and_delays_the_work_until_it_is_removed():
    app = break_down(small_shop(), "Mill", "90 min")
    assert ends(revision(app).plan) == {"A": 5.5, "B": 7.5, "C": 9.5}
    assert "Mill is down for 1.5 h from now." in texts(app)
    assert "Carry on in the old order. 2 steps start later." in texts(app)
    assert "All methods have finished." in texts(app.run())
    assert ends(revision(press(app, "Remove")).plan) == {"A": 4, "B": 6, "C": 8}


def test_a_rush_order_counts_as_one_and_comes_in_now():
    app = type_order(open_form(small_shop(), "rush"), "Saw", "1")
    press(app, "Add a step")
    widget(app.multiselect, "Machines, step 2").set_value(["Mill"])
    type_in(type_in(app, "Run time, step 2", "1"), "Due", "7")
    found = revision(press(app, "Add the rush order"))
    rush = found.plan.scenario.jobs[-1]
    assert (rush.name, rush.weight, rush.release, rush.due) == ("Rush 1", 10, 3, 7)
    assert (ends(found.plan)["Rush 1"], ends(found.carried)["Rush 1"]) == (7, 9)
    assert revision(type_in(app, "Time now", "1")).plan.scenario.jobs[-1].release == 1


def test_a_report_a_cancellation_and_wishes_reach_the_plan():
    app = choose(choose(open_form(small_shop(), "step"), "Step", ("A", 2)), "It is", "running")
    press(type_in(app, "Will finish", "5"), "Add the report")
    press(choose(open_form(app, "cancel"), "Order", "B"), "Cancel the order")
    press(type_in(choose(finish(app), "Move one step", ("C", 1)), "Earliest start", "10"), "Not before")
    assert ends(revision(app).plan) == {"A": 5, "B": 3, "C": 14}
    for line in (
        "A, step 2 is still running, until 5 h.",
        "B is cancelled.",
        "C, step 1 runs not before 10 h.",
    ):
        assert line in texts(app)


def test_a_step_can_be_tied_to_a_machine_and_run_next():
    app = small_shop("0", content=b'Job,Machine,Time (h),Due\nA,X,1,1\nB,X,1,2\nC,"X, Y",2,2\nD,Y,1,3\n')
    choose(choose(finish(app), "Move one step", ("C", 1)), "Its machine", "X")
    press(finish(press(app, "Only on this machine")), "Run this next")
    assert ends(revision(app).plan) == {"A": 3, "B": 4, "C": 2, "D": 1}
    assert "C runs next and only on X." in texts(app)
    assert "C runs next" not in texts(press(app, "Start over"))


def test_a_fault_is_shown_in_place_and_nothing_is_lost():
    app = break_down(small_shop(), "Mill", "soon")
    assert "'soon' is not understood" in refusal(app)
    press(type_in(app, "Down for", "1"), "Add the breakdown")
    choose(open_form(app, "step"), "Step", ("A", 2))
    press(type_in(app, "Finished", "3.5"), "Add the report")
    assert "cannot have finished at 3.5 h" in refusal(app)
    assert len(revision(type_in(app, "Time now", "3.5")).news.down) == 1


def test_an_adopted_plan_is_the_pages_own_and_can_be_replanned_or_undone():
    app = break_down(small_shop(), "Mill", "1")
    found = revision(app)
    finish(press(app, "Adopt the new plan"))
    assert answer(app) == "0 of 3 orders on time; 3 h late in all. Replanned from 3 h."
    assert set(msched.saved_plan(state_of(app).inputs.scenario).blocks) == set(found.plan.blocks)
    assert "before the last replan" in refusal(type_in(app, "Time now", "2"))
    assert ends(revision(type_in(app, "Time now", "6")).plan) == ends(found.plan)

    app = press(press(press(reloaded(app), "Undo"), "Undo"), "Undo")
    assert (state_of(app).inputs.upload.content, planned(app, "shop").now) == (LIST, 0)
    assert revision(app).news == found.news


def test_a_link_holds_an_adopted_plan_or_says_that_it_does_not(monkeypatch):
    app = finish(press(finish(break_down(small_shop(), "Mill", "1")), "Keep the old order"))
    assert not {"data", "plan"} & set(app.query_params)
    widget(app.toggle, "Put my job list").set_value(True).run()
    query = dict(app.query_params)
    other = open_page("shop", **query)
    assert answer(other).endswith("Replanned from 3 h.")
    first, second = (msched.saved_plan(state_of(each).inputs.scenario) for each in (app, other))
    assert set(first.blocks) == set(second.blocks)
    damaged = link_reading.state_of(families()["shop"], query | {"plan": query["data"]})
    assert "Its plan is cut short or altered" in damaged.workspace.notice

    monkeypatch.setattr(links, "MOST_CHARACTERS", len(links.urlencode(query)) - 1)
    assert "no room for the plan itself" in texts(app.run())
    assert {"data", "plan"} & set(app.query_params) == {"data"}


def test_the_plan_and_the_entries_are_held_through_another_pick_and_a_reload():
    app = break_down(small_shop(content=b"Job,Machine,Time (h),Due\nA,X,4,9\nB,X,4,4\nC,Y,1,9\n"), "X", "1")
    type_in(open_form(app, "rush"), "Name", "Half typed")
    state_of(app).do(follow, "listed")
    other = reloaded(app.run())
    assert ends(revision(other).before) == {"A": 8, "B": 4, "C": 1}
    assert widget(open_form(other, "rush").text_input, "Name").value == "Half typed"
    finish(choose(finish(go_to(press(other, "Start over"), "schedule")), "Plan", "listed"))
    assert ends(revision(break_down(go_to(other, "replan"), "X", "1")).before) == {"A": 4, "B": 8, "C": 1}


def test_corrections_wait_when_the_list_is_replaced():
    app = press(choose(open_form(small_shop(), "cancel"), "Order", "C"), "Cancel the order")
    finish(upload(app, LIST.replace(b"C,", b"D,")))
    assert "have changed since" in texts(app)
    assert "no order 'C'" in refusal(press(app, "Apply them"))
    assert not revision(press(app, "Remove")).news.cancelled


def test_a_fresh_export_gives_reports_and_what_was_typed_goes_first():
    app = open_form(small_shop(), "export")
    export = b"Job,Step,Machine,Time (h),Status\nA,1,Saw,2,Done\nA,2,Mill,2,Done\nB,1,Saw,2,Done\nB,2,Mill,2,Open\n"
    app.main.file_uploader[0].upload("today.csv", export + b"C,1,Saw,2,Open\nC,2,Mill,2,Open\n").run()
    assert ends(revision(app).plan) == {"A": 3, "B": 5, "C": 7}
    choose(choose(open_form(app, "step"), "Step", ("A", 2)), "It is", "running")
    press(type_in(app, "Will finish", "5"), "Add the report")
    assert ends(revision(reloaded(app)).plan)["A"] == 5


def test_a_file_of_rush_orders_may_need_an_answer_first():
    app = open_form(small_shop(), "rush")
    widget(app.radio, "The order").set_value("file").run()
    app.main.file_uploader[0].upload("rush.csv", b"Job;Machine;Time (h)\nR;Saw;1,250\n").run()
    widget(app.radio, "Which is right").set_value("comma").run()
    [rush] = revision(press(app, "Add the rush order")).news.added
    assert (rush.steps[0].times, rush.weight, rush.due) == ({"Saw": 1.25}, 10, 5.5)


def test_a_file_is_read_with_the_choices_made_for_the_list():
    app = upload(empty_page(), b"Job;Machine;Time (h)\nA;Saw;2,500\n")
    finish(widget(app.radio, "Which is right").set_value("comma").run())
    widget(open_form(app, "rush").radio, "The order").set_value("file").run()
    widget(app.file_uploader, "The new orders").upload(
        "rush.csv", b"Job;Machine;Time (h)\nR;Saw;1,250\n"
    ).run()
    finish(press(finish(press(app, "Add the rush order")), "Adopt the new plan"))
    assert (planned(app, "shop").jobs[-1].steps[0].times, len(state_of(app).inputs.habits)) == (
        {"Saw": 1.25},
        1,
    )


@pytest.mark.parametrize(
    ("present", "shown"),
    [
        (datetime(2027, 1, 6, 9, 44), (date(2027, 1, 6), time(9, 30))),
        (datetime(2027, 3, 1, 9, 44), (date(2027, 1, 4), time(6))),
    ],
)
def test_the_time_starts_at_the_present_while_the_plan_runs(present, shown, monkeypatch):
    monkeypatch.setattr(moments, "local_present", lambda: present)
    app = shop_page()
    assert (widget(app.selectbox, "Today").value, widget(app.time_input, "Time now").value) == shown


def test_a_rush_orders_defaults():
    shop = sample("shop", "cnc")
    heavy = shop.with_fields(jobs=(shop.jobs[0].with_fields(weight=50), *shop.jobs[1:]))
    assert (rush_weight(shop), rush_weight(heavy)) == (10, 50)
    # The order takes 2.5 h with its set-up, and Wednesday's work ends at 48.
    assert [usual_due(shop, at, shop.jobs[0]) for at in (43, 44)] == ["2027-01-06T22:00", "2027-01-07T22:00"]
    assert usual_due(shop, 48, None) == "2027-01-07T22:00"


def test_an_enquiry_gets_a_date_and_can_be_accepted_either_way():
    app = finish(type_order(small_shop(tab="promise"), "Saw", "1"))
    assert "Order 'Enquiry 1' can be done by 7 h" in texts(app)
    for button, end, late in (("Accept it with", 7, 0), ("Accept it, going", 5, 1)):
        plan = msched.saved_plan(state_of(press(app, button)).inputs.scenario)
        assert (ends(plan)["Enquiry 1"], plan.scenario.jobs[-1].due, plan.objective) == (end, end, late)
        finish(press(app, "Undo"))


def test_a_promise_counts_the_corrections_and_the_material():
    app = go_to(break_down(small_shop(), "Saw", "1"), "promise")
    widget(app.radio, "The order").set_value("like").run()
    assert "done by 11 h" in texts(finish(finish(choose(app, "Like order", "A"))))
    assert "with your 1 correction" in texts(app)
    assert "done by 24 h" in texts(finish(type_in(app, "Material", "20")))


SLACK = b"Job,Machine,Time (h),Due\nA,X,2,20\nB,X,2,30\n"


def test_a_promise_lists_the_orders_that_move_back():
    app = finish(type_in(small_shop("0", "promise", SLACK), "Run time", "1"))
    assert "can be done by 1 h, if 2 other orders move back." in texts(app)
    assert list(app.table[0].value["Moves back by"]) == ["1\xa0h"] * 2


@pytest.mark.parametrize("at", ["0", "2"])
def test_a_promise_leaves_the_kept_hours_alone(at):
    app = small_shop(at, content=SLACK)
    widget(app.number_input, "Keep the next").set_value(1.0).run()
    finish(type_in(go_to(app, "promise"), "Run time", "1"))
    assert f"can be done by {int(at) + 3} h" in texts(app)


def test_a_promise_stays_behind_a_step_that_is_to_run_next():
    app = press(choose(finish(small_shop("0", content=SLACK)), "Move one step", ("B", 1)), "Run this next")
    finish(press(finish(type_in(finish(go_to(app, "promise")), "Run time", "1")), "Accept it with"))
    assert ends(followed(app)) == {"B": 2, "Enquiry 1": 3, "A": 5}


def test_no_order_can_be_like_the_stump_of_a_cancelled_one():
    app = press(choose(open_form(small_shop(), "cancel"), "Order", "B"), "Cancel the order")
    go_to(finish(press(finish(app), "Adopt the new plan")), "promise")
    widget(app.radio, "The order").set_value("like").run()
    assert widget(app.selectbox, "Like order").options == [
        f"{name}: 2 h on Saw, then 2 h on Mill" for name in "AC"
    ]


def test_the_plan_of_a_papers_page_comes_along():
    app = open_page(
        "flexible_periodic", sample="week", follow="listed", time_limit="0.1", slow_time_limit="0.01"
    )
    listed = shop_plan(msched.solve(planned(app), "listed"))
    press(app, "Continue in").switch_page("pages/shop.py")
    assert set(followed(finish(app)).blocks) == set(listed.blocks)
    state_of(app).do(set_time, "1")
    assert set(revision(go_to(app, "replan")).before.blocks) == set(listed.blocks)


def test_only_the_shop_has_these_tabs_and_a_spread():
    shop, other = families()["shop"], families()["flow-shop"]
    assert link_reading.state_of(shop, {"tab": "risk", "risk_spread": "35"}).risk_spread.value == 35
    for family, query in (
        (shop, {"risk_spread": "101"}),
        (other, {"risk_spread": "5"}),
        (other, {"tab": "replan"}),
    ):
        assert link_reading.state_of(family, query).workspace.notice.startswith("This link is damaged")
