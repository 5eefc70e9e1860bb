"""The walk of docs/guide.md, from a planner's workbook to the operator's sheet."""

import io
import random
import re
from datetime import date, datetime, timedelta

import openpyxl

from tests.ui.driving import (
    answer,
    choose,
    edit_table,
    finish,
    go_to,
    open_page,
    open_panels,
    press,
    refusal,
    reloaded,
    texts,
    upload,
    widget,
)

CUSTOMERS = ("Northgate Pumps", "Harbour Valves", "Ridge Hydraulics")
PARTS = ("Flange", "Shaft", "Housing", "Bracket", "Lever")
MONDAY = date(2024, 3, 11)


def order_workbook():
    """A little more work than two shifts do by Friday. Two orders are overdue."""
    chance, book, content = random.Random(4), openpyxl.Workbook(), io.BytesIO()
    book.active.append(
        [
            "Order",
            "Part",
            "Customer",
            "Quantity",
            "Minutes per piece",
            "Set-up (min)",
            "Material date",
            "Due date",
            "Priority",
        ]
    )
    for number in range(25):
        due = -3 if number < 2 else chance.choice((1, 2, 3, 4, 4, 5, 5))
        material = MONDAY + timedelta(chance.randint(0, due - 1) if due > 0 else -5)
        quantity, minutes = chance.choice(((40, 4.5), (60, 3), (25, 6), (120, 1.5), (90, 2)))
        order = [f"WO-{4100 + number}", chance.choice(PARTS), chance.choice(CUSTOMERS), quantity, minutes, 30]
        book.active.append(
            [*order, material, MONDAY + timedelta(due), chance.choice(("High", "Normal", "Low"))]
        )
    book.save(content)
    return content.getvalue()


def test_from_a_workbook_of_orders_to_the_operators_sheet(downloads, monkeypatch):
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "0.3")
    app = finish(upload(open_page("shop", slow_time_limit="0.1"), order_workbook(), "orders.xlsx"))
    assert "orders.xlsx: 25 jobs" in texts(app)
    assert "'High' is 2, 'Normal' is 1 and 'Low' is 0.5" in texts(app)

    widget(app.main.datetime_input, "The list has dates").set_value(datetime(2024, 3, 11, 6)).run()
    assert "The plan starts on Mon 11 Mar 2024 at 06:00." in texts(finish(app))
    for shifts, hours in (("one", "06:00-14:00"), ("two", "14:00-22:00")):
        assert any(text.value.endswith(hours) for text in choose(app, "You work", shifts).sidebar.caption)
    assert "2 are already overdue." in answer(finish(app))

    assert "'Takes' is empty" in refusal(edit_table(open_panels(app), "rules", [(0, 2, "By running hours")]))
    assert "'After at most' is empty" in refusal(edit_table(app, "rules", [(0, 3, "90 min")]))
    finish(edit_table(app, "rules", [(0, 4, "10 h")]))
    assert "a service of 1.5 h after at most 10 h of running" in texts(app)

    assert "Jobs that moved: 0" in texts(press(finish(go_to(app, "baselines")), "Pin the current plan"))
    widget(app.number_input, "Exact value: Length of maintenance").set_value(1.0).run()
    [row] = [row for row in map(" ".join, app.table[0].value.to_numpy()) if "a service of 1.5 h" in row]
    assert "a service of 1 h" in row
    finish(widget(app.toggle, "A shift on Saturday too").set_value(True).run())
    # No plan ends by Friday: 71 h of work, 7 services and a set-up for each of 5 parts take over 80 h.
    verdict = re.search(r"The work ends Sat 16 Mar \S+ instead of Mon 18 Mar", texts(app))[0]
    assert "Jobs that moved: 0" not in texts(app)

    app = reloaded(app)
    assert verdict in texts(app)
    assert "orders.xlsx: 25 jobs" in texts(app)
    report = downloads["report.html"]().decode()
    assert "Compared with Baseline 1" in report
    assert "instead of Mon 18 Mar" in report

    finish(go_to(app, "schedule"))
    book = openpyxl.load_workbook(io.BytesIO(downloads["plan.xlsx"]()))
    lines = [" | ".join(str(cell) for cell in row if cell) for row in book["1 Machine"].values]
    days = [line.split(" · ")[1] for line in lines if line.startswith("Machine · ")]
    assert (days[0], days[-1]) == ("Monday 11 March 2024", "Saturday 16 March 2024")
    for order, part, customer, quantity, *_ in list(
        openpyxl.load_workbook(io.BytesIO(order_workbook())).active.values
    )[1:]:
        assert any(order in line and f"{part} | {customer} | {quantity} |" in line for line in lines)
    assert {line.split(" | ")[3] for line in lines if "(overdue)" in line} == {"WO-4100", "WO-4101"}
    assert downloads["maintenance.ics"]().count(b"BEGIN:VEVENT") >= 7  # In 71 running hours.
