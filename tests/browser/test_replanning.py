import json

from playwright.sync_api import expect

from tests.browser.driving import answer, chart_selector, download, settled, upload

BRIEF = "sample=cnc&slow_time_limit=0.01"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_a_click_on_a_bar_offers_to_run_it_next(visit, server):
    page = visit(f"{server}/shop?tab=replan&source=upload&{BRIEF}")
    upload(page, b"Job,Machine,Time (h),Due\nA,X,2,2\nB,X,2,4\nC,X,2,6\n")
    expect(answer(page)).to_contain_text("All 3 orders on time.")
    settled(page)
    bar_names = page.locator(chart_selector("replan_gantt")).locator(".bartext")
    bar_names.get_by_text("C", exact=True).first.click(force=True)
    button(page, "Run this next").click()
    expect(page.get_by_text("C runs next.")).to_be_visible()
    expect(button(page, "Adopt the new plan")).to_be_enabled()
    settled(page)
    blocks = json.loads(download(page, "Scenario file"))["plan"]["blocks"]
    assert [(block["job"], block["start"], block["end"]) for block in blocks if block["start"] < 1] == [
        ("C", 0, 2)
    ]
