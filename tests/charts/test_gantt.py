import msched
from msched.charts.gantt import gantt


def test_a_long_plan_is_drawn_as_a_few_shapes_that_cover_every_job():
    plan = msched.solve(msched.generate("flow-shop", job_count=400), "listed")
    *shapes, _, tips = gantt([("Plan", plan)]).data
    tops = [
        (shape.x[i], shape.x[i + 1])
        for shape in shapes
        for i in range(1, len(shape.x) - 1)
        if shape.y[i - 1] > shape.y[i] == shape.y[i + 1]
    ]
    assert sorted(tops) == sorted((block.start, block.end) for block in plan.blocks if block.job)
    assert (len(shapes), len(tips.hovertext)) == (7, len(plan.blocks))


def test_long_names_are_shortened_to_their_bars_and_keep_their_ends():
    names = ["Gearbox housing for the north line 7", "PO-2027-0000451871", "정밀 베어링 하우징 가공 작업"]
    jobs = [{"name": name, "times": [time, 1]} for name, time in zip(names, (20, 5, 74), strict=True)]
    plan = msched.solve(msched.FlowShop(jobs=jobs, machines=[{"name": "A"}, {"name": "B"}]), "listed")
    assert {"Gearbox housing f…h line 7", "…51871", names[2]} <= set(gantt([("Plan", plan)]).data[0].text)


def test_machine_names_take_the_same_room_in_any_script():
    def chart(name):
        shop = msched.FlowShop(
            jobs=[{"name": "A", "times": [1, 1]}], machines=[{"name": name}, {"name": "B"}]
        )
        return gantt([("Plan", msched.solve(shop, "listed"))], narrow=True).layout

    latin, korean = chart("Turning centre, north hall"), chart("정밀베어링하우징가공선반")
    assert (latin.yaxis.ticktext[0], korean.yaxis.ticktext[0]) == ("Turning…all", "정밀베어…반")
    assert latin.margin.l == korean.margin.l
