"""A setting that belongs to one job list never carries to another."""

from tests.ui.driving import checked, open_page, planned, refusal, upload, widget


def jobs(count, time=1):
    return ("job,time\n" + "".join(f"N{number},{time}\n" for number in range(count))).encode()


def address_after(content, **sliders):
    app = upload(open_page("flexible_periodic"), content)
    for label, value in sliders.items():
        checked(widget(app.slider, label).set_value(value).run())
    return dict(app.query_params)


def reopen(address):
    app = open_page("flexible_periodic", awaits_list=True, **address)
    assert "not the job list" in app.warning[0].value
    return app


def test_a_longer_list_after_a_reload_is_planned_whole_under_the_same_rules():
    app = upload(reopen(address_after(jobs(25), Length=1.0, Job=50.0)), jobs(26))
    problem = planned(app)
    assert ([job.time for job in problem.jobs], problem.maintenance.duration) == ([1] * 26, 1)
    assert "'Job times' (50" in app.warning[0].value
    assert app.query_params["job_count"] == "26"


def test_a_list_of_the_same_length_is_another_list_too():
    assert len(planned(upload(reopen(address_after(jobs(25), Number=20)), jobs(25, time=2))).jobs) == 25


def test_the_same_list_gets_every_setting_even_after_a_bad_file():
    app = reopen(address_after(jobs(25), Number=20, Job=50.0))
    assert "'soon'" in refusal(upload(app, b"job,time\nA,soon\nB,1"))
    upload(app, jobs(25).replace(b",", b";").replace(b";1", b";1,0"))
    assert ([job.time for job in planned(app).jobs], list(app.warning)) == ([0.5] * 20, [])


def test_an_older_link_cannot_cut_a_list():
    app = upload(reopen({"source": "upload", "job_count": "25", "time_percent": "50"}), jobs(26))
    assert [job.time for job in planned(app).jobs] == [0.5] * 26
    assert "does not say which list" in app.warning[0].value


def test_one_lists_objective_is_not_anothers():
    first = upload(open_page("due_dates"), b"job,time,due\nA,1,5\nB,1,5")
    app = open_page("due_dates", awaits_list=True, **first.query_params)
    upload(app, b"job,time,due\nA,1,5\nB,1,6\nC,1,7")
    assert (planned(first, "due-dates").objective, planned(app, "due-dates").objective) == ("wmad", "total")


def test_a_count_does_not_outlive_the_reading_that_it_was_set_for():
    app = upload(open_page("flexible_periodic"), b"A,1\nB,2\nC,3\nD,4")
    widget(app.selectbox, "Header").set_value("first-row").run()
    widget(app.slider, "Number").set_value(2).run()
    assert planned(app).job_names == ["B", "C"]
    assert planned(widget(app.selectbox, "Header").set_value("none").run()).job_names == ["A", "B", "C", "D"]


def test_downtime_stays_with_its_machine_when_the_columns_change():
    app = upload(open_page("flow_shop"), b"Job,Saw,Weld,Paint\nA,1,2,3")
    app.main.file_uploader[0].upload("down.csv", b"Machine,Start,End\nSaw,1,2\nWeld,5,7").run()
    widget(app.multiselect, "Machines").set_value(["Weld", "Paint"]).run()
    assert [(m.name, m.downtime) for m in planned(app, "flow-shop").machines] == [
        ("Weld", ((5, 7),)),
        ("Paint", ()),
    ]


def test_the_answer_says_when_jobs_are_left_out():
    app = upload(open_page("flexible_periodic"), jobs(26))
    assert "Only" not in checked(app).main.subheader[0].value
    checked(widget(app.slider, "Number").set_value(25).run())
    assert app.main.subheader[0].value.endswith(". Only the first 25 of the 26 jobs are planned.")
