import base64
import json
import random
import zlib

import pytest

from msched.files.meaning.sources import File
from msched.model.errors import InputError
from msched.ui.inputs import keeping
from msched.ui.visitor.saved_work.reopening import reopened_work
from msched.ui.workspace.commands.lists import change_upload, edit_jobs
from msched.ui.workspace.commands.machines import type_changeovers
from msched.ui.workspace.commands.settings import set_settings
from tests.support import DATA, PROBLEMS
from tests.ui.driving import (
    checked,
    finish,
    open_page,
    planned,
    refusal,
    reloaded,
    saved_work,
    state_of,
    upload,
    widget,
)

FORMAT_1 = DATA / "format_1" / "work.json"
BRIEF = {"time_limit": "0.05", "slow_time_limit": "0.01"}


def reopened(slug, content):
    return upload(open_page(slug, **BRIEF), content)


def source(app, name):
    return widget(app.sidebar.segmented_control, "Jobs from").set_value(name).run()


@pytest.mark.parametrize("name", PROBLEMS)
def test_edits_settings_and_baselines_come_back_as_they_were(name):
    slug = name.replace("-", "_")
    app = open_page(slug, sample="week", tab="baselines", **BRIEF)
    widget(app.button, "Pin the current plan").click().run()
    source(app, "edit")
    state = state_of(app, name)
    rows = state.inputs.job_cells.rows
    state.do(edit_jobs, [[cell.replace(rows[0][0], "Ω <b>") for cell in row] for row in rows])
    state.do(set_settings, {"time_percent": 90})
    before = planned(app.run(), name)
    other = reopened(slug, saved_work(app))
    assert "Ω <b>" in before.job_names
    assert planned(other, name).to_dict() == before.to_dict()
    [old], [new] = (state_of(each, name).workspace.baselines.values() for each in (app, other))
    assert (new.blocks, new.objective, new.status) == (old.blocks, old.objective, "feasible")


@pytest.mark.parametrize("name", PROBLEMS)
def test_dates_wait_through_a_reload_for_the_calendar_to_come_back(name):
    app = open_page(
        name.replace("-", "_"), sample="cnc" if name == "shop" else "week", tab="baselines", **BRIEF
    )
    dated = planned(app, name)
    finish(widget(app.toggle, "Plan on real dates").set_value(False).run())
    widget(source(app, "edit").button, "Pin the current plan").click().run()
    other = reloaded(app, name)
    assert state_of(other, name).workspace == state_of(app, name).workspace
    assert planned(widget(other.toggle, "Plan on real dates").set_value(True).run(), name) == dated


def test_an_edit_of_a_list_that_breaks_its_rules_is_kept():
    app = open_page("flexible_periodic", source="random", job_count="3", **BRIEF)
    state = state_of(app, "flexible-periodic")
    state.do(
        set_settings, {"min_time": 99, "max_time": 99, "earliest_start": 5, "latest_finish": 9, "duration": 1}
    )
    assert "takes 99" in refusal(source(app.run(), "edit"))
    other = reopened("flexible_periodic", saved_work(app))
    assert refusal(other) == refusal(app)
    assert state_of(other, "flexible-periodic").inputs.job_cells == state.inputs.job_cells


def test_typed_changeovers_stay_in_the_place_of_the_files_own():
    app = upload(open_page("shop", **BRIEF), b"Job,Machine,Time (h),Family\nA,Mill,1,Red\nB,Mill,1,Blue\n")
    state = state_of(app, "shop")
    further = File("changeovers.csv", b"From,To,Time (h)\nRed,Blue,2\nBlue,Red,3\n")
    state.do(change_upload, lambda own: own.with_further(further))
    assert len(planned(app.run(), "shop").machines[0].changeovers) == 2
    state.do(type_changeovers, [["Mill", "Red", "Blue", "5 h"]])
    [changeover] = planned(reopened("shop", saved_work(app.run())), "shop").machines[0].changeovers
    assert changeover.time == 5


def test_the_browsers_limit_counts_the_work_as_it_is_stored(monkeypatch):
    app = open_page("flexible_periodic", **BRIEF)
    stored = len(json.dumps(saved_work(app).decode())) - len('""')
    for most, fits in ((stored, True), (stored - 1, False)):
        monkeypatch.setattr(keeping, "MOST_CHARACTERS", most)
        assert any("too large for the browser" in each.value for each in app.run().warning) != fits


def test_an_untouched_page_keeps_only_its_plan_and_replaces_no_work():
    app = upload(open_page("due_dates", **BRIEF), b"Job,Time,Due\nA,1,1\n")
    other = open_page("due_dates")
    [page] = reopened_work(saved_work(other)).pages.values()
    assert (page.workspace.plan, page.workspace.holds_own_work) == (
        state_of(other, "due-dates").workspace.plan,
        False,
    )
    upload(app.switch_page("pages/shop.py").run(), saved_work(other))
    assert state_of(app, "due-dates").inputs.problem.job_names == ["A"]


def test_work_of_format_1_opens_whole():
    app = finish(reopened("shop", FORMAT_1.read_bytes()))
    shop, state = planned(app, "shop"), state_of(app, "shop")
    assert {job.name: job.steps[0].times for job in shop.jobs} == {"A": {"Mill": 3}, "B": {"Mill": 1}}
    assert (shop.machines[0].maintenance.max_time, shop.machines[0].maintenance.duration) == (3, 0.5)
    assert [shift.text for shift in shop.calendar.shifts][-1] == "Sat 06:00-14:00"
    assert state.workspace.baselines["Baseline 1"].scenario.machines[0].maintenance.duration == 0.75
    assert (
        state.inputs.upload.answers.decimal,
        len(state.inputs.habits),
        state.inputs.job_cells.rows[0][0],
    ) == (
        "comma",
        1,
        "A",
    )
    assert not app.warning


def packed(content):
    return base64.b64encode(zlib.compress(content)).decode()


def test_a_baseline_that_breaks_a_rule_is_named_and_the_rest_opens():
    work = json.loads(FORMAT_1.read_bytes())
    place = work["pages"]["shop"]["baselines"]["Baseline 1"]
    scenario = json.loads(zlib.decompress(base64.b64decode(work["parts"][place])))
    scenario["plan"]["blocks"].pop()
    work["parts"][place] = packed(json.dumps(scenario).encode())
    app = checked(reopened("shop", json.dumps(work).encode()))
    assert "The baseline 'Baseline 1' was not reopened." in app.warning[0].value
    assert planned(app, "shop").job_names == ["A", "B"]


def test_work_past_the_limit_or_of_a_newer_format_is_refused_by_name():
    work = json.loads(FORMAT_1.read_bytes())
    [fault] = reopened_work(json.dumps(work | {"parts": [packed(bytes(11 * 2**20))] * 3}).encode()).faults
    assert "limit of 10 MB" in fault
    with pytest.raises(InputError, match="format 2"):
        reopened_work(json.dumps(work | {"work_format": 2}).encode())


def test_broken_unicode_is_refused():
    with pytest.raises(InputError, match="altered"):
        reopened_work(FORMAT_1.read_bytes().replace(b"jobs.csv", rb"\ud800"))


def places_in(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places_in(value[key])


def test_no_altered_value_ends_in_a_traceback():
    chance, app = random.Random(0), open_page("shop", **BRIEF)
    for _ in range(60):
        work = json.loads(FORMAT_1.read_bytes())
        holder, key = chance.choice(list(places_in(work)))
        holder[key] = chance.choice([None, -1, 2, 1e300, "", "edit", "x\ud800", [], [[1]], {}, True])
        app.sidebar.file_uploader[0].clear()
        assert not upload(app, json.dumps(work).encode()).exception, (key, holder[key])
