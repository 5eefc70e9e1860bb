"""The panel over an upload: roles, questions, habits and dates."""

from datetime import date

import pytest

from msched.model.shifts import proposed_start
from msched.problems import families
from tests.files.reading import workbook
from tests.support import DATA
from tests.ui.driving import answer, checked, finish, open_page, planned, refusal, texts, upload, widget


def role(app, title):
    return widget(app.selectbox, f"Role of {title}")


def times(app, page="fixed-periodic"):
    return [job.time for job in planned(app, page).jobs]


def test_a_column_has_one_role_until_the_choices_are_forgotten():
    app = upload(open_page("fixed_periodic"), b"job,time,spare\nA,1,3\nB,2,4")
    assert [role(app, title).value for title in ("job", "time", "spare")] == ["name", "time", "ignore"]
    role(app, "spare").set_value("due").run()
    role(app, "spare").set_value("time").run()
    assert (times(app), role(app, "time").value, planned(app, "fixed-periodic").jobs[0].due) == (
        [3, 4],
        "ignore",
        None,
    )
    assert times(widget(app.button, "Forget my choices").click().run()) == [1, 2]


def test_choices_hold_for_the_next_file_with_the_same_headers_only():
    app = upload(open_page("fixed_periodic"), b"job,alpha,beta\nA,1,3")
    role(app, "beta").set_value("time").run()
    assert times(upload(app, b"job,alpha,beta\nC,2,5\nD,2,4")) == [5, 4]
    assert "could each be the time" in upload(app, b"job,beta,gamma\nA,1,3").warning[0].value


def test_steps_across_the_columns_can_be_picked():
    app = upload(open_page("shop"), b"Job,aa,bb,cc,dd\nA,X,1,Y,2\nB,Y,3,X,4")
    for title, chosen in (("aa", "machine"), ("cc", "machine"), ("bb", "time"), ("dd", "time")):
        role(app, title).set_value(chosen).run()
    assert [step.times for step in planned(app, "shop").jobs[1].steps] == [{"Y": 3}, {"X": 4}]


@pytest.mark.parametrize("problem", ["flexible-periodic", "flow-shop", "due-dates", "shop"])
def test_a_refused_file_shows_its_rows_and_no_flag(problem):
    app = open_page(families()[problem].slug)
    for name in ("row_counter.csv", "changeover_pairs.csv", "routing_per_unit.csv"):
        upload(app, (DATA / "uploads" / "field" / name).read_bytes())
        [message] = [*app.error, *app.warning]
        assert "--" not in message.value
        assert role(app, "")


def test_a_refused_file_is_mended_with_the_pickers_alone():
    header = b"Ticket;Where;Speed;Amount;Until\n"
    app = upload(open_page("shop"), header + b"T-1;Press;20;40;3\nT-2;Press;10;30;9\nT-3;Laser;5;5;2")
    assert "No column holds the time" in refusal(app)
    assert "--" not in refusal(app) + texts(app)
    assert "no column gives the quantity" in refusal(role(app, "Speed").set_value("rate").run())
    assert "3 jobs on 1 machine, job times of 6 h in all" in texts(
        role(app, "Amount").set_value("quantity").run()
    )
    assert "3 jobs on 2 machines" in texts(role(app, "Where").set_value("machine").run())
    assert "All 3 orders on time" in answer(finish(role(app, "Until").set_value("due").run()))
    finish(upload(app, header + b"T-8;Press;10;40;3\nT-9;Laser;5;5;2", "next week.csv"))
    assert "1 of 2 orders on time; the other 1 h late" in answer(app)


def test_the_page_asks_which_priority_is_urgent():
    app = upload(open_page("shop"), b"Job,Time,Due,Priority\nA,1,5,1\nB,1,5,3")
    widget(app.radio, "Which is right").set_value("lowest").run()
    assert [job.weight for job in planned(app, "shop").jobs] == [3, 1]


def test_hidden_rows_can_be_taken_in_and_machines_be_alike():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    app = upload(open_page("maintenance_window"), workbook(hide, Jobs=[["Job", "Time"], ["A", 1], ["B", 2]]))
    assert planned(app, "maintenance-window").job_names == ["A"]
    widget(app.toggle, "Take in hidden").set_value(True).run()
    widget(app.number_input, "Machines alike").set_value(3).run()
    assert [job.times for job in planned(app, "maintenance-window").jobs] == [(1, 1, 1), (2, 2, 2)]


def test_routings_in_a_further_file_stay_for_next_weeks_orders():
    app = upload(open_page("shop"), b"Order,Part,Qty\nW1,Lid,3")
    assert "No column holds the time" in refusal(app)
    app.session_state["shop:more_files"] = True
    app.run().session_state["shop:more_files"] = True
    app.main.file_uploader[0].upload("routings.csv", b"Part,Machine,Hours per piece\nLid,Press,2").run()
    assert planned(app, "shop").jobs[0].steps[0].times == {"Press": 6}
    assert planned(upload(app, b"Order,Part,Qty\nW2,Lid,5"), "shop").jobs[0].steps[0].times == {"Press": 10}


def test_dates_switch_the_calendar_on_and_survive_a_closed_day_and_an_edit():
    def dues():
        return [(job.due_at, job.due) for job in planned(app).jobs]

    app = upload(open_page("flexible_periodic"), b"Job,Time,Due\nA,1,2021-03-03\nB,2,2021-03-04")
    assert dues() == [("2021-03-03", 24), ("2021-03-04", 32)]
    widget(app.multiselect, "Closed days").set_value(["2021-03-03"]).run()
    checked(app.segmented_control[0].set_value("edit").run())
    assert dues() == [("2021-03-03", 16), ("2021-03-04", 24)]
    widget(app.multiselect, "Closed days").set_value([]).run()
    assert dues() == [("2021-03-03", 24), ("2021-03-04", 32)]


@pytest.mark.parametrize(
    ("today", "start"),
    [("2027-01-05", "2027-01-06"), ("2027-01-08", "2027-01-11"), ("2028-01-01", "2026-12-21")],
)
def test_the_proposed_start(today, start):
    dates = [date(2026, 12, 24), date(2027, 1, 20)]
    assert proposed_start(dates, date.fromisoformat(today)).isoformat() == f"{start}T06:00:00"
