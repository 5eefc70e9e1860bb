"""What the browser keeps: through a reload and a restart of the server, and for the next visit."""

import json
import random
import re

from playwright.sync_api import expect

from msched.ui.visitor.saved_work.reopening import reopened_work
from tests.browser.driving import answer, download, job_bars, open_tab, serve, settled, type_value, upload

JOBS = b"job,time\nAxle,3\nBolt,1\nCam,4\nDisc,2\n"
QUICK = "flexible_periodic?slow_time_limit=0.01&tab=baselines"
KEY = "msched.work"


def stored(page, storage="sessionStorage"):
    return page.evaluate(f"{storage}.getItem('{KEY}')")


def holds_own_work(page):
    """A sample's plan is kept too."""
    work = json.loads(stored(page) or "{}").get("work")
    histories = [state.history for state in reopened_work(work.encode()).pages.values()] if work else []
    return any(own.current.holds_own_work or own.earlier or own.later for own in histories)


def await_kept(page, text, storage="sessionStorage"):
    page.wait_for_function(f"text => {storage}.getItem('{KEY}')?.includes(text)", arg=text)


def enter_work(page):
    """A list, a baseline and a setting that differs from it."""
    upload(page, JOBS)
    expect(answer(page)).to_contain_text("23 h in total")
    page.get_by_role("button", name="Pin the current plan").click()
    expect(page.get_by_text("No setting differs.")).to_be_visible()
    type_value(page, "Length of maintenance", 1)
    expect(answer(page)).to_contain_text("22 h in total")
    await_kept(page, '\\"duration\\":1')


def expect_the_work(page):
    expect(page.get_by_text("jobs.csv: 4 jobs")).to_be_visible()
    expect(answer(page)).to_contain_text("22 h in total")
    open_tab(page, "Baselines")
    expect(page.get_by_text("1 h (4.3%) lower than in the baseline")).to_be_visible()
    settled(page)


def expect_the_sample(page):
    settled(page)
    expect(answer(page)).to_contain_text("140 h in total")


def test_the_work_outlasts_a_reload_and_another_link_and_reaches_another_tab_only_as_a_file(visit, server):
    page = visit(f"{server}/{QUICK}")
    enter_work(page)
    page.reload()
    expect_the_work(page)
    assert stored(page, "localStorage") is None

    other = page.context.new_page()
    other.goto(f"{server}/{QUICK}")
    expect_the_sample(other)
    upload(other, download(page, "Save as a file"), "msched-work.json")
    expect_the_work(other)
    other.close()

    page.goto(f"{server}/{QUICK}&duration=3")
    expect(page.get_by_text("than in the baseline")).to_be_visible()
    expect(answer(page)).to_contain_text("163 h in total")
    page.get_by_role("radio", name="Upload").click()
    expect_the_work(page)


def test_a_restart_of_the_server_keeps_the_work_with_its_edits(visit):
    with serve() as (address, _):
        page = visit(f"{address}/{QUICK}")
        enter_work(page)
        page.get_by_test_id("stSidebar").get_by_text("Edit", exact=True).click()
        page.get_by_test_id("stDataFrame").locator(".dvn-scroller").dblclick(position={"x": 80, "y": 50})
        page.locator(".gdg-input").fill("Arm")
        page.keyboard.press("Enter")
        await_kept(page, "Arm")
        settled(page)
    session = page.evaluate("mschedStorage.session")
    with serve(port=int(address.rpartition(":")[2])):
        page.wait_for_function("old => mschedStorage.session !== old", arg=session)
        settled(page)
        expect(page.get_by_text("1 h (4.3%) lower than in the baseline")).to_be_visible()
        open_tab(page, "Plan")
        type_value(page, "Length of maintenance", 3)
        expect(answer(page)).to_contain_text("24 h in total")
        settled(page)
        assert sorted(name for name, _, _ in job_bars(page)) == ["Arm", "Bolt", "Cam", "Disc"]


def test_work_outlasts_the_tab_on_request_until_it_is_forgotten(visit, server):
    page = visit(f"{server}/{QUICK}")
    enter_work(page)
    page.get_by_text("Keep it for my next visit").click()
    await_kept(page, "Baseline 1", "localStorage")
    later = page.context.new_page()
    later.goto(f"{server}/flexible_periodic")
    expect_the_work(later)
    later.get_by_role("button", name="Forget it all").click()
    later.get_by_role("button", name="Yes, forget it all").click()
    expect(later).to_have_url(re.compile("source=sample"))
    expect_the_sample(later)
    assert stored(later, "localStorage") is None
    assert not holds_own_work(later)
    type_value(page, "Length of maintenance", 3)  # The first tab must not bring it back.
    expect(page.get_by_role("switch", name="Keep it for my next visit")).not_to_be_checked()
    assert stored(page, "localStorage") is None


def test_kept_work_is_checked_and_a_newer_format_is_left_alone(visit, server):
    page = visit(f"{server}/{QUICK}")
    settled(page)
    for work, words in (('{"work_format":1,"pages":{"shop"', "cut short"), ('{"work_format":2}', "format 2")):
        entry = json.dumps({"work": work})
        page.evaluate(f"entry => sessionStorage.setItem('{KEY}', entry)", entry)
        page.reload()
        expect(page.get_by_text(words)).to_be_visible()
        expect_the_sample(page)
    assert stored(page) == entry


def test_a_list_too_large_to_keep_gets_a_warning(visit, server):
    page = visit(f"{server}/{QUICK}&time_limit=0.1")
    upload(page, JOBS)
    await_kept(page, "jobs.csv")
    noise = random.Random(0)
    rows = "".join(f"J{n},1,{noise.randbytes(4000).hex()}\n" for n in range(600))
    upload(page, f"job,time,remark\n{rows}".encode(), "long.csv")
    expect(page.get_by_text("too large for the browser to keep")).to_be_visible()
    page.wait_for_function(f"sessionStorage.getItem('{KEY}') === null")


def test_a_full_storage_gets_a_warning_until_there_is_room(visit, server):
    page = visit(f"{server}/{QUICK}")
    settled(page)
    page.evaluate(
        """() => { for (let size = 2 ** 22, n = 0; size >= 16; n++)
            try { sessionStorage.setItem(n, 'x'.repeat(size)) } catch { size /= 2 } }"""
    )
    upload(page, JOBS)
    expect(page.get_by_text("storage is full or switched off")).to_be_visible()
    page.evaluate("sessionStorage.clear()")
    type_value(page, "Length of maintenance (w)", 1)
    await_kept(page, "jobs.csv")
    expect(page.get_by_text("storage is full or switched off")).to_have_count(0)
