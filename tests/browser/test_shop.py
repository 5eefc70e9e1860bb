from playwright.sync_api import expect

from tests.browser.driving import answer, chart_selector, enter, gantt, settled, type_value, upload

# By hand: A is on time only if it goes first and is never held up. With 3 h run so far, the mill can do A's 4 h but
# not B's 5 h too. A service before A costs 5 * 0.25 + 0.25, and one after it 0.75. B needs no set-up after A.
ROUTES = b"""Job,Step,Machine,Time (h),Set-up (h),Due,Weight,Family
A,1,Saw,0.5,,5,5,Steel
A,2,Mill,4,0.5,,,
B,1,Saw,2,,10,1,Steel
B,2,Mill,5,0.5,,,
"""
_BARS = """chart => chart.data.filter(trace => trace.type === 'bar').flatMap(trace => trace.y.flatMap((y, i) =>
    y < 3 ? [[trace.hovertext[i].split('<br>')[0], trace.base[i], trace.base[i] + trace.x[i]]] : []))"""
_CHART = f"document.querySelector('{chart_selector('gantt')}')"
_RANGE = "chart => chart._fullLayout.xaxis.range"
_TIPS = "chart => chart?._fullData?.find(trace => trace.customdata?.length > 1600)"
_MIDDLE_OF_LONG = f"""chart => {{
    const tips = ({_TIPS})(chart), at = tips.customdata.indexOf('1:Long');
    const {{xaxis, yaxis}} = chart._fullLayout, box = chart.getBoundingClientRect();
    return [box.left + xaxis._offset + xaxis.l2p(tips.x[at]), box.top + yaxis._offset + yaxis.l2p(tips.y[at])] }}"""


def bars(page):
    """Those of the top plan."""
    return sorted(map(tuple, gantt(page).evaluate(_BARS)))


def test_routes_and_a_service_by_running_hours_give_the_known_plan(visit, server):
    page = visit(f"{server}/shop?slow_time_limit=0.1")
    expect(answer(page)).to_contain_text("24 of 25 orders on time; the other 1.75 h late.")
    upload(page, ROUTES)
    expect(answer(page)).to_have_text("All 2 orders on time. By due date (EDD) alone: 2 on time.")

    page.get_by_text("Machines: services").click()
    steps = (("By running hours", "'Takes' is empty"), ("45 min", "'After at most' is empty"))
    for column, (text, next_hint) in enumerate(steps, 2):
        enter(page, 0, 1, column, text)
        expect(page.get_by_role("alert")).to_contain_text(next_hint)
    enter(page, 0, 1, 4, "10 h")
    expect(answer(page)).to_contain_text("All 2 orders on time.")
    enter(page, 0, 1, 5, "3 h")
    expect(answer(page)).to_contain_text("1 of 2 orders on time; the other 45 min late.")
    settled(page)
    assert bars(page) == [
        ("A, step 1", 0, 0.5),
        ("A, step 2", 1, 5),
        ("B, step 1", 0.5, 2.5),
        ("B, step 2", 5.75, 10.75),
        ("Maintenance", 5, 5.75),
        ("Set-up for A, step 2", 0.5, 1),
    ]
    expect(page.get_by_text("It is proven that no plan has less lateness")).to_be_visible()
    expect(page.get_by_role("row").filter(has_text="It waits")).to_contain_text("3.25 h at Mill")

    gantt(page).locator(".bartext").get_by_text("B", exact=True).first.click(force=True)
    expect(page.get_by_text("B runs on Saw, then Mill, and is done Mon 4 Jan 16:45.")).to_be_visible()

    settled(page)
    whole = gantt(page).evaluate(_RANGE)
    gantt(page).hover()
    page.locator("[data-title='Zoom in']").click()
    page.wait_for_function(f"whole => ({_RANGE})({_CHART})[0] > whole[0]", arg=whole)
    zoomed = gantt(page).evaluate(_RANGE)
    type_value(page, "Length of maintenance", 1)
    expect(gantt(page)).to_contain_text("Best plan: 1 order late, by 1 h")
    assert gantt(page).evaluate(_RANGE) == zoomed


def test_a_crowded_chart_has_few_elements_and_still_takes_a_click(visit, server):
    page = visit(f"{server}/shop?source=upload&time_limit=0.2&slow_time_limit=0.1")
    small_jobs = "".join(f"J{number},Y,0.05\n" for number in range(1600))
    upload(page, f"Job,Machine,Time (h)\nLong,X,80\n{small_jobs}".encode())
    expect(answer(page)).to_contain_text("All 1,601 orders done")
    settled(page)
    page.wait_for_function(f"({_TIPS})({_CHART})")
    assert gantt(page).locator("path").count() < 100
    gantt(page).scroll_into_view_if_needed()
    page.mouse.click(*gantt(page).evaluate(_MIDDLE_OF_LONG))
    expect(page.get_by_text("Long runs on X")).to_be_visible()
