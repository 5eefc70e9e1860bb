import plotly.graph_objects as go

import msched
from msched.exports.html_report import ReportSection, report_bytes
from tests.support import sample


def test_a_section_brings_its_sentence_tables_and_chart():
    plan = msched.solve(sample("flexible-periodic"), "listed")
    figure = go.Figure(go.Bar(x=[1], y=["Saturday shift"]))
    moved = [{"Order": "A", "Moved": "2 h"}, {"Moved": "1 h"}]
    section = ReportSection("<What if>", "Done on Saturday & on time.", [moved, []], figure)
    report = report_bytes(plan, [], sections=[section]).decode()
    assert "<h2>&lt;What if&gt;</h2><p>Done on Saturday &amp; on time.</p>" in report
    assert '<tr><td class="short"></td><td class="short">1 h</td></tr>' in report
    assert "Saturday shift" in report
    assert figure.layout.width is None
