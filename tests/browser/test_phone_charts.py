"""A touch screen always shows a chart's toolbar, so the legend must keep clear of it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import PATIENCE_MS, gantt, settled

QUICK = "time_limit=0.2&slow_time_limit=0.01"
PHONE, DESKTOP_SITE = "Mobile Safari", "Safari"
BOXES = """chart => ['.modebar', '.legend .bg', '.nsewdrag'].map(
    part => chart.querySelector(part).getBoundingClientRect().toJSON())"""


@pytest.fixture
def touch(browser, server):
    contexts = []

    def open_page(path, user_agent=PHONE):
        screen = {"viewport": {"width": 360, "height": 1300}, "is_mobile": True, "has_touch": True}
        contexts.append(browser.new_context(user_agent=user_agent, **screen))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{server}/{path}")
        return page

    yield open_page
    for context in contexts:
        context.close()


def assert_clear_legends(page, count):
    charts = page.locator(".js-plotly-plot:visible").filter(has=page.locator(".legend"))
    expect(charts).to_have_count(count)
    for chart in charts.all():
        toolbar, legend, plot = chart.evaluate(BOXES)
        assert toolbar["height"] > 0
        assert toolbar["bottom"] <= legend["top"]
        assert legend["bottom"] <= plot["top"] + 1


@pytest.mark.parametrize(
    ("path", "user_agent", "count"),
    [
        ("flow_shop?sample=six_machines&generations=50&slow_time_limit=60", PHONE, 3),
        (f"fixed_periodic?sample=week&{QUICK}", PHONE, 3),
        (f"due_dates?follow=best&{QUICK}", PHONE, 3),
        (f"shop?sample=week&{QUICK}", PHONE, 2),
        (f"shop?sample=week&{QUICK}", DESKTOP_SITE, 2),
    ],
)
def test_the_charts_of_a_plan(touch, path, user_agent, count):
    page = touch(path, user_agent)
    settled(page)
    page.get_by_text("Where the time goes").click()
    assert_clear_legends(page, count)


def test_a_heading_with_both_names_and_the_comparison_fit_the_screen(touch):
    page = touch(f"maintenance_window?sample=week&show=mip-position,spt&{QUICK}")
    settled(page)
    headings = gantt(page).locator(".annotation-text")
    expect(headings.filter(has_text="(SPT)")).to_be_visible()
    frame = gantt(page).bounding_box()
    for box in (heading.bounding_box() for heading in headings.all()):
        assert frame["x"] <= box["x"] <= frame["x"] + frame["width"] - box["width"]
    table = page.get_by_test_id("stTable").filter(has_text="(SPT)").locator("table")
    box = table.bounding_box()
    assert box["x"] + box["width"] <= page.viewport_size["width"]


def test_the_charts_of_what_if(touch):
    page = touch(f"flexible_periodic?tab=what-if&{QUICK}")
    settled(page)
    page.get_by_role("button", name=re.compile(r"Run \d+ points")).click()
    expect(page.get_by_text(re.compile(r"(\d+) of \1 points"))).to_be_visible()
    settled(page)
    assert_clear_legends(page, 2)


def test_the_chart_of_an_experiment(touch):
    page = touch("experiments")
    page.get_by_role("button", name="Run the experiment").click()
    assert_clear_legends(page, 1)
