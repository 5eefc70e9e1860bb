"""A new problem's page, from its declaration alone."""

from playwright.sync_api import expect

from tests.browser import driving
from tests.browser.driving import answer, gantt, open_tab, settled, type_value
from tests.support import copy_with_a_sixth_problem


def test_a_problem_with_set_ups_and_no_paper_gets_a_whole_page(visit, tmp_path):
    with driving.serve(cwd=copy_with_a_sixth_problem(tmp_path)) as (address, _):
        page = visit(address)
        page.get_by_test_id("stMain").get_by_role("link", name="A toy shop").click()
        expect(answer(page)).to_contain_text("Best plan: 0 h late in all")
        expect(gantt(page)).to_contain_text("Set-up")
        expect(gantt(page)).to_contain_text("Downtime")
        type_value(page, "Set-up time", 2)
        expect(answer(page)).to_contain_text("Best plan: 3 h late in all")
        for tab, text in {
            "What if": "Cutting the job count by 1 saves",
            "My own order": "This order: 3 h",
            "Schedule": "Scenario file",
            "How it works": "Each step needs a set-up.",
        }.items():
            open_tab(page, tab)
            expect(page.get_by_role("tabpanel", name=tab)).to_contain_text(text)
            settled(page)
        expect(page.get_by_role("heading", name="The paper")).to_have_count(0)
        page = visit(f"{address}/experiments")
        expect(page.get_by_text("Rerun a paper's experiment")).to_be_visible()
