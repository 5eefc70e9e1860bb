"""What each part of a page says about its plan."""

import csv
import io
import re

import plotly.io

import msched
from msched.files.scenarios import parse_scenario
from msched.model.ties import is_lower
from msched.reports.labels import objective_text
from tests.ui.driving import answer, texts

_LATE_COUNTS = {
    r"no order late|No job will be late|All [\d,]+ orders.{0,17} on time|order.{0,17} is on time": lambda: 0,
    r"([\d,]+) orders? late": lambda late: late,
    r"([\d,]+) of ([\d,]+) orders.{0,17} on time": lambda on_time, dated: dated - on_time,
    r"([\d,]+) of [\d,]+ jobs? with a due date will be late": lambda late: late,
}


def exported_blocks(downloads):
    return set(msched.saved_plan(parse_scenario(downloads["scenario.json"])).blocks)


def _top_chart(app):
    return plotly.io.from_json(app.get("plotly_chart")[0].proto.spec)


def headings(app):
    return [note.text for note in _top_chart(app).layout.annotations if note.text.startswith("<b>")]


def job_bars(app):
    """The (name, start, end) of each job in the top row of the top chart."""
    bars = _top_chart(app).data[0]
    rows = zip(bars.y, bars.hovertext, bars.base, bars.x, strict=True)
    return [
        (text.split("<br>")[0], start, start + length) for y, text, start, length in rows if y == bars.y[0]
    ]


def late_orders(plan):
    ends = plan.scenario.job_ends(plan.blocks)
    return {
        job.name
        for job in plan.scenario.jobs
        if job.due is not None and is_lower(job.due, ends.get(job.name, 0))
    }


def late_count_in(text):
    """The first that the text states, if it has one."""
    found = [(match, count) for pattern, count in _LATE_COUNTS.items() if (match := re.search(pattern, text))]
    if not found:
        return None
    match, count = min(found, key=lambda pair: pair[0].start())
    return count(*(int(number.replace(",", "")) for number in match.groups()))


def assert_all_about(plan, app, downloads, charts):
    """`downloads` and `charts` are those of the page's last run."""
    plan.scenario.check(plan.blocks)
    _assert_answer(plan, app)
    _assert_tables(plan, app)
    for key, plans in charts.items():
        if key in ("gantt", "own_gantt", "replan_gantt", "baseline_gantt"):
            heading, drawn = plans[-1 if key == "baseline_gantt" else 0]
            assert (key, drawn.blocks, drawn.scenario) == (key, plan.blocks, plan.scenario)
            assert late_count_in(heading) in (None, len(late_orders(plan)))
    if "scenario.json" in downloads:
        saved = msched.saved_plan(parse_scenario(downloads["scenario.json"]))
        assert saved is None or set(saved.blocks) == set(plan.blocks)
        text = downloads["schedule.csv"]().decode("utf-8-sig")
        rows = csv.DictReader(io.StringIO(text), delimiter=";" if ";" in text.split()[0] else ",")
        _assert_schedule(plan, list(rows))
    if risk := app.session_state["visitor"].work.get("Risk"):
        assert (risk.output.plan.blocks, risk.output.plan.scenario) == (plan.blocks, plan.scenario)


def _assert_answer(plan, app):
    late, objective = late_count_in(answer(app)), objective_text(plan.scenario, plan.objective)
    assert late in (None, len(late_orders(plan))), answer(app)
    figures = {metric.label: metric.value for metric in app.metric}
    if plan.scenario.problem != "shop":
        assert objective in answer(app) or f"plan: {objective}" in texts(app)
        assert figures[plan.scenario.objective_kind.label] == objective
        assert int(figures.get("Late jobs", 0)) == len(late_orders(plan))


def _assert_tables(plan, app):
    for table in (each.value for each in (*app.table, *app.dataframe)):
        if "Activity" in table:
            _assert_schedule(plan, table.to_dict("records"))
        elif "Late by" in table and app.query_params["tab"] != "promise":
            assert len(table) == len(late_orders(plan))


def _assert_schedule(plan, rows):
    def times(row):
        cells = (
            next(cell for title, cell in row.items() if re.fullmatch(rf"{edge}( \(.*\))?", title))
            for edge in ("Start", "End")
        )
        return tuple(round(float(str(cell).replace(",", ".")), 6) for cell in cells)

    listed = sorted(times(row) for row in rows if row["Activity"] == "Job")
    assert listed == sorted((round(b.start, 6), round(b.end, 6)) for b in plan.blocks if b.kind == "job")
