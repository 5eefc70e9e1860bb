import json

from playwright.sync_api import expect

from tests.browser.driving import answer, chart_selector, download, open_tab, settled, upload

BRIEF = "sample=cnc&slow_time_limit=0.01"
WEDNESDAY_NOON = 38  # Two days of 16 h, and 6 h more.


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def field(page, name):
    return page.get_by_role("textbox", name=name)


def pick(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).click()


def set_time(page, label, digits):
    page.get_by_test_id("stTimeInput").filter(has_text=label).get_by_role("spinbutton").first.click()
    page.keyboard.type(digits)
    page.keyboard.press("Enter")


def scenario(page):
    settled(page)
    return json.loads(download(page, "Scenario file"))


def steps_begun(scenario, by):
    """Each with its set-up, as its start and end."""
    spans = {}
    for block in scenario["plan"]["blocks"]:
        if block["job"]:
            spans[block["job"]] = spans.get(block["job"], [block["start"]])[0], block["end"]
    return {job: span for job, span in spans.items() if span[0] < by}


def test_a_breakdown_and_a_rush_order_on_wednesday_noon_take_eight_actions(visit, server):
    page = visit(f"{server}/shop?tab=schedule&{BRIEF}")
    before = scenario(page)
    actions = [
        lambda: open_tab(page, "Replan"),
        lambda: pick(page, "Today", "Wed 6 Jan"),
        lambda: set_time(page, "Time now", "1200"),
        lambda: field(page, "Down for").fill("3"),
        lambda: button(page, "Add the breakdown").click(),
        lambda: page.get_by_text("Rush order", exact=True).click(),
        # Short enough to be on time behind any step. Which one is running differs between equally good plans.
        lambda: field(page, "Run time").fill("1"),
        lambda: button(page, "Add the rush order").click(),
    ]
    assert len(actions) <= 8
    for action in actions:
        action()
    expect(page.get_by_text("CNC mill is down for 3 h from now.")).to_be_visible()
    expect(page.get_by_text("Order 'Rush 1' is done Wed 6 Jan").first).to_contain_text("on time.")

    after = scenario(page)
    assert "now" not in before
    assert (after["now"], after["machines"][0]["downtime"]) == (WEDNESDAY_NOON, [[38, 41]])
    assert steps_begun(after, 999)["Rush 1"][1] <= after["jobs"][-1]["due"] == 48
    # Only the step that the breakdown interrupts ends later.
    past = steps_begun(before, WEDNESDAY_NOON)
    assert len(past) > 5
    assert steps_begun(after, WEDNESDAY_NOON) == {
        job: (start, end + 3 * (end > WEDNESDAY_NOON)) for job, (start, end) in past.items()
    }

    button(page, "Adopt the new plan").click()
    expect(answer(page)).to_contain_text("Replanned from Wed 6 Jan 12:00.")
    page.wait_for_function("sessionStorage.getItem('msched.work').includes('is adopted')")
    page.reload()
    button(page, "Undo").click()
    expect(page.get_by_text("New order Rush 1: 1 h; due Wed 6 Jan 22:00; weight 10.")).to_be_visible()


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
    assert steps_begun(scenario(page), 1) == {"C": (0, 2)}
