import re

from playwright.sync_api import expect

from tests.browser import driving
from tests.browser.driving import (
    answer,
    chart_selector,
    download,
    gantt,
    job_bars,
    open_tab,
    settled,
    slider,
    type_value,
    upload,
)

FOUR_JOBS = b"job,time\nA,1\nB,2\nC,4\nD,5\n"
W = "Length of maintenance (w)"


def test_upload_and_slider_as_a_fresh_servers_first_request(visit):
    with driving.serve() as (address, _):
        page, received = visit("about:blank"), []
        page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(frame)))
        page.goto(f"{address}/flexible_periodic")
        expect(answer(page)).to_contain_text("140 h in total, proven optimal")
        sent = b"".join(received)
        assert sent.index(b"The server is starting up") < sent.index(b"staticPlot") < sent.index(b"Settings")
        expect(page.get_by_text("The server is starting up")).to_have_count(0)
        expect(page.locator(".js-plotly-plot")).to_have_count(1)
        upload(page, FOUR_JOBS)
        expect(answer(page)).to_contain_text("25 h in total, proven optimal")
        settled(page)
        assert job_bars(page) == [("A", 0, 1), ("B", 1, 3), ("C", 3, 7), ("D", 9, 14)]
        slider(page, W).press("ArrowRight")
        expect(answer(page)).to_contain_text("26 h in total, proven optimal")
        settled(page)
        assert job_bars(page) == [("A", 0, 1), ("B", 1, 3), ("C", 3, 7), ("D", 10, 15)]


def test_names_appear_as_typed_on_the_page_in_the_chart_and_in_the_report(visit, server, tmp_path):
    names = ["=1+1", "<b>x</b>", "**a**", ":smile:", "www.a.example"]
    page = visit(f"{server}/flexible_periodic?source=upload&slow_time_limit=0.01")
    upload(page, ("job,time,due\n" + "".join(f"{name},4,1\n" for name in names)).encode())
    for name in names:
        expect(page.get_by_role("cell", name=name, exact=True)).to_have_text(name)
        expect(gantt(page).locator(".bartext").get_by_text(name, exact=True).first).to_be_visible()
    expect(page.get_by_test_id("stTable").get_by_role("link")).to_have_count(0)
    settled(page)
    open_tab(page, "Schedule")
    (tmp_path / "report.html").write_bytes(download(page, "Report"))
    report = visit("about:blank")
    report.context.set_offline(True)
    report.goto((tmp_path / "report.html").as_uri())
    for name in names:
        expect(report.get_by_role("cell", name=name, exact=True)).to_be_visible()
        expect(report.locator(".bartext").get_by_text(name, exact=True).first).to_be_attached()


def test_clicking_a_sweep_point_opens_its_plan(visit, server):
    page = visit(f"{server}/flexible_periodic?tab=what-if&slow_time_limit=0.1")
    expect(page.get_by_text("Shortening the stop by 1 h saves 7.9%.")).to_be_visible()
    page.get_by_role("button", name="Run 9 points").click()
    expect(page.get_by_text("9 of 9 points done")).to_be_visible()
    settled(page)
    marker = page.locator("[class*=st-key-sweep_chart] .scatterlayer .trace").nth(-2).locator(".point").first
    marker.scroll_into_view_if_needed()
    marker.hover(force=True)
    marker.click(force=True)
    expect(page.get_by_text("Earliest start of maintenance (u) = 3 h")).to_be_visible()
    expect(page.locator(chart_selector("sweep_gantt"))).to_contain_text("Best plan")


def test_edits_in_a_table_are_all_kept_even_a_bad_one_and_a_panel_stays_open(visit, server):
    page = visit(f"{server}/flexible_periodic?sample=example_1&slow_time_limit=0.01&tab=about")
    expect(answer(page)).to_contain_text("26 h")
    page.get_by_test_id("stSidebar").get_by_text("Edit", exact=True).click()
    grid = page.get_by_test_id("stDataFrame").first

    def type_time(row, text):
        box = grid.bounding_box()
        page.mouse.dblclick(box["x"] + box["width"] / 2, box["y"] + 33 * (row + 0.5), delay=60)
        page.locator("#portal textarea").fill(text)
        page.keyboard.press("Enter")

    expect(grid.locator("canvas").first).to_be_visible()
    settled(page)
    type_time(3, "1")
    expect(answer(page)).to_contain_text("16 h")
    settled(page)
    type_time(4, "soon")
    expect(page.get_by_test_id("stAlert")).to_contain_text("Row 4, column 2 ('Time'): 'soon'")
    type_time(4, "0:30")
    expect(answer(page)).to_contain_text("8 h")

    page.get_by_text("Time limits and seed").click()
    type_value(page, "Seconds for the best plan", 3)
    expect(page).to_have_url(re.compile("&time_limit=3"))
    expect(page.get_by_role("spinbutton", name="Seed for random")).to_be_visible()


def test_a_phone_sees_whole_legends_and_the_page_calls_no_other_host(browser, server):
    phone = {"user_agent": "Mobile Safari", "is_mobile": True, "has_touch": True}
    with browser.new_context(viewport={"width": 390, "height": 1500}, **phone) as context:
        page, requested = context.new_page(), []
        page.on("request", lambda request: requested.append(request.url))
        page.goto(f"{server}/flexible_periodic?sample=week&slow_time_limit=0.01")
        settled(page)
        expect(page.get_by_text("at the top left")).to_be_visible()
        expect(gantt(page)).to_contain_text("Allowed window")
        button, legend = (
            gantt(page).locator(part).first.bounding_box() for part in (".modebar-btn svg", ".legendtext")
        )
        assert button["y"] + button["height"] <= legend["y"]
        assert [url for url in requested if not url.startswith((server, "data:", "blob:"))] == []
