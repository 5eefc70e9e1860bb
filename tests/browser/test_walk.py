"""The walk of docs/guide.md, from a planner's workbook to the operator's sheet."""

import io
import random
import re
from datetime import date, timedelta

import openpyxl
from playwright.sync_api import expect

from tests.browser.driving import answer, download, enter, open_tab, settled, type_value, upload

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


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).click()


def figure_row(page, figure):
    return page.get_by_role("row").filter(has_text=figure)


def test_from_a_workbook_of_orders_to_the_operators_sheet(visit, server):
    page = visit(f"{server}/shop?time_limit=0.3&slow_time_limit=0.1")
    settled(page)
    upload(page, order_workbook(), "orders.xlsx")
    expect(page.get_by_text("orders.xlsx: 25 jobs")).to_be_visible()
    expect(page.get_by_text("'High' is 2, 'Normal' is 1 and 'Low' is 0.5")).to_be_visible()
    settled(page)

    page.get_by_test_id("stMain").get_by_role("spinbutton", name="day").first.click()
    page.keyboard.type("11")
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    expect(page.get_by_text("The plan starts on Mon 11 Mar 2024 at 06:00.")).to_be_visible()
    for shifts, hours in (("One shift", "06:00-14:00$"), ("Two shifts", "14:00-22:00$")):
        choose(page, "You work", shifts)
        expect(page.get_by_test_id("stSidebar").get_by_text(re.compile(hours))).to_be_visible()
    expect(answer(page)).to_contain_text("2 are already overdue.")
    settled(page)

    page.get_by_text("Machines: services").click()
    for column, text, outcome in (
        (2, "By running hours", "'Takes' is empty"),
        (3, "90 min", "'After at most' is empty"),
        (4, "10 h", "a service of 1.5 h after at most 10 h of running"),
    ):
        enter(page, 0, 0, column, text)
        expect(page.get_by_text(outcome)).to_be_visible()
    settled(page)

    open_tab(page, "Baselines")
    page.get_by_role("button", name="Pin the current plan").click()
    expect(page.get_by_text("Jobs that moved: 0")).to_be_visible()
    type_value(page, "Length of maintenance", 1)
    expect(figure_row(page, "a service of 1.5 h")).to_contain_text("a service of 1 h")
    page.get_by_text("A shift on Saturday too").click()
    # No plan ends by Friday: 71 h of work, 7 services and a set-up for each of 5 parts take over 80 h.
    verdict = page.get_by_text(re.compile(r"The work ends Sat 16 Mar \S+ instead of Mon 18 Mar"))
    expect(verdict).to_be_visible()
    settled(page)
    expect(page.get_by_text("Jobs that moved: 0")).to_have_count(0)

    page.reload()
    expect(verdict).to_be_visible()
    expect(page.get_by_text("orders.xlsx: 25 jobs")).to_be_visible()
    settled(page)
    report = download(page, "Report with this comparison").decode()
    assert "Compared with Baseline 1" in report
    assert "instead of Mon 18 Mar" in report

    open_tab(page, "Schedule")
    book = openpyxl.load_workbook(io.BytesIO(download(page, "Workbook with work lists")))
    lines = [" | ".join(str(cell) for cell in row if cell) for row in book["1 Machine"].values]
    days = [line.split(" · ")[1] for line in lines if line.startswith("Machine · ")]
    assert (days[0], days[-1]) == ("Monday 11 March 2024", "Saturday 16 March 2024")
    for order, part, customer, quantity, *_ in list(
        openpyxl.load_workbook(io.BytesIO(order_workbook())).active.values
    )[1:]:
        assert any(order in line and f"{part} | {customer} | {quantity} |" in line for line in lines)
    assert {line.split(" | ")[3] for line in lines if "(overdue)" in line} == {"WO-4100", "WO-4101"}
    assert download(page, "Stops as a calendar file").count(b"BEGIN:VEVENT") >= 7  # In 71 running hours.
