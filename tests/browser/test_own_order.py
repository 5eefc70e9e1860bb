import json

from playwright.sync_api import expect

from tests.browser.driving import download, enter, settled


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()
    settled(page)


def exported_lanes(page):
    lanes = {}
    for block in json.loads(download(page, "Scenario file"))["plan"]["blocks"]:
        if block["kind"] == "job":
            lanes.setdefault(block["machine"], []).append(block["job"])
    return lanes


def test_the_best_plan_is_changed_on_one_machine_and_exported(visit, server):
    page = visit(f"{server}/maintenance_window?sample=week&tab=own-order&slow_time_limit=0.1")
    settled(page)
    choose(page, "Start from", "Best plan")
    expect(page.get_by_text("as good as the best plan")).to_be_visible()
    enter(page, 0, 2, 0, "1")
    expect(page.get_by_text("Each machine runs its jobs in your order")).to_be_visible()
    settled(page)
    changed = exported_lanes(page)
    page.get_by_role("button", name="Discard my changes").click()
    expect(page.get_by_text("Nothing is changed yet.")).to_be_visible()
    settled(page)
    best = exported_lanes(page)
    first, second, third, *rest = best["Lathe A"]
    assert changed == best | {"Lathe A": [third, first, second, *rest]}
