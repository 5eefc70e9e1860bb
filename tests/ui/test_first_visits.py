"""What a visitor meets on a paper's page: the comparison, an upload, a baseline, a link and a file."""

import json

import pytest

from msched.ui.visitor.link_reading import state_of
from tests.support import DATA
from tests.ui.driving import answer, at_rest, finish, open_page, press, refusal, send, texts, upload, widget
from tests.ui.views import headings, job_bars

FOUR_JOBS = b"job,time\nA,1\nB,2\nC,4\nD,5\n"


@pytest.fixture(autouse=True)
def time_for_proofs(monkeypatch):
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "60")


def regular_service(**query):
    return open_page("flexible_periodic", **{"slow_time_limit": "0.01"} | query)


def set_length(app, hours):
    return finish(widget(app.number_input, "Exact value: Length").set_value(float(hours)).run())


@pytest.mark.parametrize(
    ("slug", "default", "content", "uploaded"),
    [
        ("flexible_periodic", "140", FOUR_JOBS, "25 h"),
        ("fixed_periodic", "149", FOUR_JOBS, "29 h"),
        ("maintenance_window", "19.2", b"job,X,Y\nA,2,9\nB,9,4", "3 h"),
        ("flow_shop", "20", b"job,X,Y\nA,2,9\nB,9,4", "15 h"),
        ("due_dates", "62.83", b"job,time,due\nA,2,9\nB,4,9", "1 in"),
    ],
)
def test_each_page_compares_without_a_click_and_follows_an_upload(slug, default, content, uploaded):
    app = open_page(slug, slow_time_limit="60", **{"sample": "example"} if slug == "flow_shop" else {})
    rows = [" ".join(row) for row in app.table[0].value.to_numpy()]
    exact_model = next(row for row in rows if "Exact model" in row)
    assert default in exact_model
    assert "Proven optimal" in exact_model
    assert any(f"Best plan: {default}" in heading for heading in headings(app))
    assert f"Best plan: {uploaded}" in answer(finish(upload(app, content)))
    assert "A" in [name for name, _, _ in job_bars(app)]


def test_a_legacy_file_a_workbook_a_question_and_a_bad_cell():
    app = regular_service()
    finish(upload(app, (DATA / "uploads" / "german_excel.csv").read_bytes(), "woche.csv"))
    assert "woche.csv: 3 jobs, job times of 7.75 h in all" in texts(app)
    assert "13 h in total" in answer(app)
    finish(upload(app, (DATA / "uploads" / "workbook.xlsx").read_bytes(), "week.xlsx"))
    assert "11.5 h in total" in answer(app)
    assert "'Qty' looks like a rule" in texts(app)
    upload(app, (DATA / "uploads" / "two_candidates.csv").read_bytes())
    [question] = app.radio
    assert "10 h in total" in answer(
        finish(send(app, question, string_value=next(o for o in question.options if "alpha" in o)))
    )
    assert "Row 3, column 2 ('time'): '1O' is not a number" in refusal(upload(app, b"job,time\nA,3\nB,1O"))


def test_a_baseline_reports_the_change_and_survives_a_change_of_page():
    app = press(regular_service(tab="baselines"), "Pin the current plan")
    assert "is the same as in the baseline" in texts(app)
    verdict = "**Total completion time is 23 h (16%) higher than in the baseline.**"
    assert verdict in [text.value for text in set_length(app, 3).markdown]
    app.switch_page("app.py").run().switch_page("pages/flexible_periodic.py").run()
    assert verdict in texts(finish(app))
    assert "Pin the current plan, then change" in texts(regular_service(tab="baselines"))


def test_a_link_gives_the_same_view_and_holds_the_list_only_on_request():
    app = finish(upload(regular_service(), FOUR_JOBS))
    assert "25 h" in answer(app)
    assert "25.5 h in total, proven optimal" in answer(set_length(app, 2.5))
    link = dict(app.query_params)
    assert (
        link.items() >= {"seed": "0", "earliest_start": "7", "latest_finish": "10", "duration": "2.5"}.items()
    )
    assert "data" not in link
    colleague = open_page("flexible_periodic", awaits_list=True, **link)
    assert "holds settings but not the job list" in texts(colleague)
    assert "25.5 h" in answer(finish(upload(colleague, FOUR_JOBS)))

    assert "The link now holds your job list" in texts(
        widget(app.toggle, "Put my job list").set_value(True).run()
    )
    link = dict(app.query_params)
    colleague = regular_service(**link)
    assert (answer(colleague), job_bars(colleague)) == (answer(app), job_bars(app))
    family = app.session_state["visitor"].pages["flexible-periodic"].family
    for part in ("data", "plan"):
        assert "This link is damaged" in state_of(family, link | {part: link[part][:-9]}).workspace.notice


def test_a_longer_list_on_a_shorter_ones_link_is_planned_whole():
    link = upload(regular_service(), FOUR_JOBS).query_params
    assert link["job_count"] == "4"
    app = at_rest(open_page("flexible_periodic", awaits_list=True, **link))
    assert "holds settings but not the job list" in texts(app)
    assert "30 h in total, proven optimal" in answer(finish(upload(app, FOUR_JOBS + b"E,1\n")))
    assert sorted(name for name, _, _ in job_bars(app)) == list("ABCDE")


def test_a_downloaded_scenario_opens_with_its_own_plan(downloads):
    regular_service(sample="week", tab="schedule")
    content = downloads["scenario.json"]
    plan, other = json.loads(content)["plan"], finish(upload(regular_service(), content, "scenario.json"))
    assert answer(other).startswith(f"Saved plan: no order late, {plan['objective']} h in total")
    assert headings(other)[0].startswith("<b>Saved plan")
    assert job_bars(other) == [(b["job"], b["start"], b["end"]) for b in plan["blocks"] if b["job"]]
