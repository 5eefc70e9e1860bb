import msched
from msched.charts.gantt import gantt
from msched.charts.gantt_look import GanttLook
from tests.problems.shop.shops import job, step
from tests.support import sample

SHOP = msched.Shop(
    machines=[{"name": "X"}, {"name": "Y"}],
    jobs=[
        job("A", step(times={"X": 2}), step(times={"Y": 3}, setup=1), release=1, due=6, family="<b>"),
        job("B", step(times={"X": 4}), due=9, family="Brass"),
    ],
)


def traces(plan=None, **look):
    return gantt([("Plan", plan or msched.solve(SHOP, "listed"))], look=GanttLook(**look)).data


def keys(data):
    return {trace.name: trace.marker.color for trace in data if list(trace.x) == [None]}


def test_colours_by_family_and_by_lateness_have_a_key():
    by_family, by_lateness = traces(colour_by="family"), traces(colour_by="lateness")
    for data, first, second in ((by_family, "&lt;b&gt;", "Brass"), (by_lateness, "Late", "On time")):
        assert dict(zip(data[0].customdata, data[0].marker.color, strict=True)) == {
            "1:A": keys(data)[first],
            "2:A": keys(data)[first],
            "1:B": keys(data)[second],
        }
        assert keys(data)[first] != keys(data)[second]


def test_a_lit_order_stands_out_with_its_release_and_due_date():
    data = traces(lit="A")
    dimmed, lit = (trace for trace in data if trace.name == "Job")
    assert (dimmed.customdata, dimmed.opacity, lit.base, lit.opacity) == (("1:B",), 0.3, (1, 4), None)
    assert {trace.name: trace.x[0] for trace in data if " of A" in (trace.name or "")} == {
        "Release of A": 1,
        "Due date of A": 6,
    }


def test_with_a_row_for_each_order_the_bars_name_their_machines():
    bars = traces(order_rows=["B", "A"])[0]
    assert [text for _, _, text in sorted(zip(bars.y, bars.base, bars.text, strict=True))] == ["X", "X", "Y"]


def test_whatever_is_not_work_has_a_pattern_of_its_own():
    week = sample("shop", "week")
    plan = msched.solve(week, "edd")
    names = ("Set-up", "Maintenance", "Downtime", "Off shift")
    few, many = gantt([("Plan", plan)]).data, gantt([("Plan", plan)] * 5).data
    assert len({trace.marker.pattern.shape for trace in few if trace.name in names}) == 4
    assert len({trace.fillpattern.shape for trace in many if trace.name in names}) == 4


def test_a_part_of_a_crowded_plan_gets_its_labels_back():
    plan = msched.solve(msched.generate("shop", job_count=420, machine_count=40, most_steps=6), "edd")
    assert traces(plan)[0].type == "scatter"
    part = traces(plan, period=(10, 20))[0]
    assert len(part.text) == sum(b.kind == "job" and b.start < 20 and b.end > 10 for b in plan.blocks)
