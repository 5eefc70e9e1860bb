"""Every table from its empty row, and typed values, as a browser sends them."""

import contextlib
import json

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from tests.browser.driving import ROW_HEIGHT, answer, download, enter, settled, upload

BRIEF = "time_limit=0.1&slow_time_limit=0.01"
_ROW_MARKER = 32


def add_row(page, table, *texts):
    """The click adds an empty row, which goes to the server, and opens its first cell."""
    grid, box = (
        page.get_by_test_id("stDataFrame").nth(table),
        page.locator("#portal").locator("textarea, input"),
    )
    grid.click(position={"x": 60, "y": 1.5 * ROW_HEIGHT})
    expect(box).to_be_visible()
    settled(page)
    for column, text in enumerate(texts, 1):
        middle = _ROW_MARKER + (column - 0.5) * (grid.bounding_box()["width"] - _ROW_MARKER) / len(texts)
        # A double click can be too slow for a busy browser. Here the first click selects, and a later one opens.
        for _ in range(20):
            if box.count():
                break
            grid.click(position={"x": middle, "y": 1.5 * ROW_HEIGHT})
            with contextlib.suppress(PlaywrightTimeout):
                box.wait_for(timeout=700)
        box.fill(text)
        box.press("Enter")
        expect(box).to_have_count(0)


def test_the_shops_empty_tables_take_a_click_and_then_a_row(visit, server):
    page = visit(f"{server}/shop?source=upload&{BRIEF}")
    upload(page, b"Job,Machine,Time (h),Due,Family\nA,X,2,2,Red\nB,X,2,4,Blue\n")
    expect(answer(page)).to_contain_text("All 2 orders on time.")
    page.get_by_text("Machines: services").click()
    add_row(page, 2, "X", "Red", "Blue", "30 min")
    expect(answer(page)).to_contain_text("1 of 2 orders on time; the other 30 min late.")
    add_row(page, 1, "X", "0", "1")
    expect(answer(page)).to_contain_text("0 of 2 orders on time")


def test_a_lines_empty_downtime_takes_a_click_and_then_a_row(visit, server):
    page = visit(f"{server}/flow_shop?source=upload&{BRIEF}")
    upload(page, b"Job,X,Y\nA,2,3\n")
    expect(answer(page)).to_contain_text("Best plan: 5")
    page.get_by_text("edit or upload").click()
    add_row(page, 0, "Y", "2", "4")
    expect(answer(page)).to_contain_text("Best plan: 7")


def test_an_own_order_takes_another_position_and_another_machine(visit, server):
    page = visit(f"{server}/shop?source=upload&tab=own-order&{BRIEF}")
    upload(page, b'Job,Machine,Time (h),Due\nA,X,1,1\nB,"X, Y",2,9\nC,Y,8,8\n')
    expect(answer(page)).to_contain_text("All 3 orders on time.")
    settled(page)
    enter(page, 0, 1, 0, "1")
    expect(answer(page)).to_contain_text("2 of 3 orders on time; the other 2 h late.")
    settled(page)
    enter(page, 0, 0, 3, "Y")
    expect(page.get_by_text("This order: 1 order late, by 2 h in all")).to_be_visible()
    expect(page.get_by_role("row").filter(has_text="It waits")).to_contain_text("2 h at Y")
    saved = json.loads(download(page, "Scenario file"))["plan"]["blocks"]
    assert {block["job"]: block["machine"] for block in saved} == {"A": "X", "B": "Y", "C": "Y"}


def test_the_experiments_take_a_typed_job_count(visit, server):
    page = visit(f"{server}/experiments")
    planned = page.get_by_text("runs done")
    before = planned.inner_text()
    page.get_by_role("combobox", name="Job counts").fill("15")
    page.keyboard.press("Enter")
    expect(planned).not_to_have_text(before)
    expect(page.get_by_test_id("stException")).to_have_count(0)
