from html import escape, unescape

import plotly.graph_objects as go

import msched
from msched.exports.html_report import ReportSection, report_bytes
from tests.exports.plans import job, planned
from tests.support import sample


def test_a_section_brings_its_sentence_tables_and_chart():
    plan = msched.solve(sample("flexible-periodic"), "listed")
    figure = go.Figure(go.Bar(x=[1], y=["Saturday shift"]))
    moved = [{"Order": "A", "Moved": "2 h"}, {"Moved": "1 h"}]
    section = ReportSection("<What if>", "Done on Saturday & on time.", [moved, []], figure)
    report = report_bytes(plan, [], sections=[section]).decode()
    assert "<h2>&lt;What if&gt;</h2><p>Done on Saturday &amp; on time.</p>" in report
    assert '<tr><td></td><td class="whole">1 h</td></tr>' in report
    assert "Saturday shift" in report
    assert figure.layout.width is None


def opening(plan, outcomes):
    report = report_bytes(plan, outcomes).decode()
    return unescape(report[report.index("</h1>") : report.index("<figure>")])


def test_the_opening_says_which_plan_it_is():
    outcomes = msched.compare(sample("flexible-periodic", "week"), ["listed", "best"], time_limit=0.2)
    listed, best = (opening(outcome.result, outcomes) for outcome in outcomes)
    assert "<h2>Plan: Your order</h2><p>Total completion time: 1,414.5 h." in listed
    assert "For comparison only, and not in the work lists: Shortest plan" in listed
    assert "<h2>Plan: Shortest plan</h2>" in best
    assert "For comparison only" not in best


def test_a_lone_plan_is_not_called_the_best():
    assert "Best plan" not in opening(msched.solve(sample("fixed-periodic", "week"), "listed"), [])


def test_machines_and_columns_stay_text_in_the_work_lists():
    info = {"<u>": "<s>", "<em>" * 20: "<q>"}
    report = report_bytes(planned([job("A", 1, "<hr>", info=info)], [{"name": "<hr>"}]), []).decode()
    lists = report[report.index('<section class="machine">') :]
    for tag in ("<u>", "<s>", "<em>", "<q>", "<hr>"):
        assert tag not in lists
        assert escape(tag) in lists
