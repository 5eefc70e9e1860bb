"""The visitor's list, unit and calendar on the other pages."""

from tests.ui.driving import checked, finish, open_page, planned, upload, widget

JOBS = b"Job,Time (h),Due,Customer\nA,3,2027-01-05,North\nB,1,2027-01-04,South\n"
LINE = b"Job,Saw,Mill\nA,1,2\nB,2,1\n"
BRIEF = {"time_limit": "0.05", "slow_time_limit": "0.01"}


def go_to(app, slug):
    app.query_params.clear()
    return app.switch_page(f"pages/{slug}.py").run()


def steps(problem):
    return {
        order.name: [sorted(step.times.values()) for step in order.steps] for order in problem.orders().orders
    }


def test_the_list_and_its_calendar_follow_and_a_later_shift_comes_back():
    app = upload(open_page("flexible_periodic", **BRIEF), JOBS)
    widget(app.sidebar.selectbox, "Shifts").select("three").run()
    first = planned(app)
    for slug in ("due_dates", "maintenance_window", "shop"):
        there = planned(go_to(app, slug), slug.replace("_", "-"))
        assert (steps(there), there.unit, there.calendar) == (steps(first), "h", first.calendar)
        assert (there.jobs[0].due_at, there.jobs[0].info) == ("2027-01-05", {"Customer": "North"})
    widget(app.sidebar.toggle, "A shift on Saturday too").set_value(True).run()
    assert planned(go_to(app, "flexible_periodic")).calendar.shifts[-1].text == "Sat 06:00-14:00"
    assert not [button for button in app.button if "newer list" in button.label]


def test_a_route_stays_a_route_or_stays_behind():
    app = upload(open_page("flow_shop", **BRIEF), LINE)
    for slug in ("maintenance_window", "flexible_periodic"):
        assert "A" not in planned(go_to(app, slug), slug.replace("_", "-")).job_names
        assert "does not fit this page" in app.info[0].value
    assert steps(planned(go_to(app, "shop"), "shop")) == {"A": [[1], [2]], "B": [[2], [1]]}


def test_a_list_brought_to_a_page_is_replaced_only_on_request():
    app = upload(open_page("flexible_periodic", **BRIEF), JOBS)
    upload(go_to(app, "fixed_periodic"), b"Job,Time\nX,2\n")
    assert planned(go_to(app, "flexible_periodic")).job_names == ["A", "B"]
    assert planned(widget(app.button, "Use the newer list").click().run()).job_names == ["X"]


def test_a_calendar_set_on_a_sample_follows_and_a_samples_own_does_not():
    app = open_page("flexible_periodic", sample="week", **BRIEF)
    assert planned(go_to(app, "fixed_periodic"), "fixed-periodic").calendar is None
    widget(finish(go_to(app, "flexible_periodic")).sidebar.selectbox, "Shifts").select("always").run()
    assert planned(checked(go_to(app, "fixed_periodic")), "fixed-periodic").calendar.shifts == ()
