"""Nothing that a visitor has entered goes unasked, and nothing comes that they did not enter."""

import pytest
import streamlit as st

from msched.problems import families
from tests.support import PAPERS
from tests.ui.driving import (
    at_rest,
    choose,
    edit_table,
    editor,
    finish,
    followed,
    open_page,
    open_panels,
    planned,
    press,
    reloaded,
    send,
    state_of,
    texts,
    type_in,
    upload,
    widget,
)
from tests.ui.replanning import LIST, break_down, ends, revision, small_shop

BRIEF = {"time_limit": "0.02", "slow_time_limit": "0.01"}


def services(app):
    return {
        m.name: (m.maintenance.duration, m.maintenance.max_time) for m in planned(app, "shop").machines[:3]
    }


@pytest.mark.parametrize(
    ("slid", "row", "expected"),
    [
        ("Lathe 2", 0, {"Saw": 2, "Lathe 2": 1.5}),
        ("Saw", 0, {"Saw": 2}),
        ("", 0, {"Saw": 2, "Lathe 1": 1.5, "Lathe 2": 1.5}),
    ],
    ids=["another machine's", "its own", "that of all machines"],
)
def test_a_typed_cell_replaces_only_the_slider_that_would_hide_it(slid, row, expected):
    app = choose(open_page("shop", sample="week", **BRIEF), "The sliders below", slid)
    before = services(app)
    widget(app.number_input, "Exact value: Length").set_value(1.5).run()
    edit_table(open_panels(app), "rules", [(row, 3, "2 h")])
    assert services(app) == {
        name: (expected.get(name, length), most) for name, (length, most) in before.items()
    }


def test_each_machines_windows_come_back_also_after_a_reload():
    name = "maintenance-window"
    app = open_page("maintenance_window", sample="week", **BRIEF)
    own = planned(app, name).machines
    assert planned(widget(app.toggle, "Set each").set_value(False).run(), name).machines != own
    assert planned(widget(reloaded(app, name).toggle, "Set each").set_value(True).run(), name).machines == own


@pytest.mark.parametrize("name", ["flexible-periodic", "fixed-periodic", "maintenance-window"])
def test_an_upload_says_that_its_maintenance_is_the_samples_until_that_is_changed(name):
    app = upload(open_page(families()[name].slug, **BRIEF), b"Job,Time\nA,1\nB,2\n")
    assert "The maintenance is not from your file." in texts(app)
    assert "not from your file" not in texts(widget(app.slider, "Length").set_value(1.0).run())


@pytest.mark.parametrize("name", [*PAPERS[3:], "shop"])
def test_an_upload_takes_no_stops_from_a_sample(name):
    app = finish(upload(open_page(families()[name].slug, **BRIEF), b"Job,Time,Due\nA,1,4\nB,2,4\n"))
    assert {block.kind for block in followed(app, name).blocks} == {"job"}


def test_a_dropped_file_can_be_taken_back_also_after_a_reload():
    app = finish(press(finish(break_down(small_shop(), "Mill", "1")), "Adopt the new plan"))
    adopted = state_of(app).workspace
    finish(upload(app, LIST.replace(b"C,", b"D,")))
    for percent in range(90, 100):
        widget(app.slider, "Job times").set_value(float(percent)).run()
    other = reloaded(finish(app))
    while "D" in planned(other, "shop").job_names:
        press(other, "Undo")
    assert state_of(other).workspace == adopted


def test_the_upload_box_names_a_file_only_while_that_is_the_list():
    app = finish(upload(small_shop(), LIST.replace(b"C,", b"D,"), "other.csv"))
    assert app.sidebar.file_uploader[0].value.name == "other.csv"
    assert press(app, "Undo").sidebar.file_uploader[0].value is None


def test_redo_brings_back_the_corrections_that_undo_passed():
    app = finish(press(finish(break_down(small_shop(), "Mill", "1")), "Adopt the new plan"))
    later = revision(break_down(type_in(app, "Time now", "4"), "Saw", "2"))
    for label in ("Undo",) * 3:
        finish(press(app, label))
    assert planned(app, "shop").now == 0
    for label in ("Redo",) * 3:
        finish(press(app, label))
    assert revision(app) == later
    assert widget(app.button, "Redo").disabled


def test_a_click_that_arrives_twice_undoes_one_step(monkeypatch):
    app, callbacks, button = finish(break_down(small_shop(), "Mill", "1")), {}, st.button

    def note(label, *arguments, **keywords):
        callbacks[label] = keywords.get("on_click")
        return button(label, *arguments, **keywords)

    monkeypatch.setattr(st, "button", note)
    app.run()
    for _ in range(2):
        callbacks["Undo"]()
    assert len(state_of(app).history.later) == 1


def test_a_breakdown_from_now_stays_where_it_began_when_the_time_moves_on():
    app = finish(break_down(small_shop("3"), "Mill", "2"))
    before = revision(app).plan
    after = revision(type_in(app, "Time now", "4")).plan
    assert after.scenario.machines[1].downtime == before.scenario.machines[1].downtime == ((3, 5),)
    assert ends(after) == ends(before)


@pytest.mark.parametrize(
    ("slug", "table"),
    [
        ("shop", "downtime"),
        ("shop", "changeovers"),
        ("flow_shop", "intervals"),
        ("due_dates", "jobs"),
        ("shop", "jobs"),
    ],
)
def test_an_empty_row_changes_no_plan_and_stays(slug, table):
    name, app = slug.replace("_", "-"), open_page(slug, **BRIEF)
    if table == "jobs":
        widget(app.segmented_control, "Jobs from").set_value("edit").run()
    plan, key = followed(app, name), editor(open_panels(app), table).key
    assert followed(finish(edit_table(app, table, added=[{}])), name).blocks == plan.blocks
    assert editor(open_panels(app), table).key == key


@pytest.mark.parametrize("slug", [*(family.slug for family in families().values()), "experiments"])
def test_every_field_takes_a_typed_value(slug):
    app = open_page(slug, awaits_list=True, tab="replan" if slug == "shop" else "baselines", **BRIEF)
    labels = [field.label for field in (*open_panels(app).number_input, *app.text_input)]
    assert len(labels) >= 3
    for label in labels:
        for field in (field for field in (*app.number_input, *app.text_input) if field.label == label):
            if field.type == "text_input":
                send(app, field, string_value="15")
            else:
                send(app, field, double_value=min(15, field.max))
            assert (label, list(app.exception)) == (label, [])


def experiments(**choices):
    app = open_page("experiments", awaits_list=True)
    for label, values in choices.items():
        widget(app.multiselect, label).set_value(values).run()
    return at_rest(app)


@pytest.mark.parametrize(("typed", "fault"), [("15", None), ("many", "'many'"), ("0", "'0'")])
def test_a_typed_job_count_is_taken_or_named(typed, fault):
    app = experiments(Job=["10", typed]).run()
    assert widget(app.multiselect, "Job counts").value == ["10", typed]
    assert [fault in error.value for error in app.error] == ([True] if fault else [])


def test_a_finished_experiment_waits_for_its_settings_to_come_back():
    app = experiments(Job=["10"], Methods=["spt"])
    done = texts(at_rest(app.button("run_experiment").click().run()))
    assert widget(app.button, "Run the").disabled
    assert texts(at_rest(widget(app.number_input, "Seed").set_value(1).run())) != done
    assert texts(at_rest(widget(app.number_input, "Seed").set_value(0).run())) == done
