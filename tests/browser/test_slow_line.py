"""A visitor acts again before the server's reply arrives, so the browser sends values that are out of date."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import answer, open_tab, settled, slider, type_value


class SlowLine:
    def __init__(self, page):
        self._page, self._held, self._socket = page, None, None
        page.route_web_socket("**/_stcore/stream", self._relay)

    def _relay(self, socket):
        self._socket = socket
        socket.connect_to_server().on_message(
            lambda m: socket.send(m) if self._held is None else self._held.append(m)
        )

    def hold_replies(self):
        self._held = []

    def await_reply(self, text):
        for _ in range(900):
            if any(text in message for message in self._held):
                return
            self._page.wait_for_timeout(100)
        raise TimeoutError(text)

    def change_tab_and_catch_up(self):
        open_tab(self._page, "How it works")
        self.await_reply(b"tab=about")
        while self._held:
            self._socket.send(self._held.pop(0))
        self._held = None
        expect(self._page.get_by_text("What the model leaves out")).to_be_visible()
        settled(self._page)


@pytest.fixture
def page_and_line(visit, server):
    page = visit("about:blank")
    line = SlowLine(page)
    page.goto(f"{server}/flexible_periodic?slow_time_limit=0.01&show=best")
    settled(page)
    line.hold_replies()
    return page, line


def test_a_typed_value_is_not_undone_by_the_slider_beside_it(page_and_line):
    page, line = page_and_line
    type_value(page, "Length of maintenance", 3)
    line.await_reply(b"duration=3")
    line.change_tab_and_catch_up()
    assert "163 h in total" in answer(page).inner_text()
    expect(slider(page, "Length of maintenance")).to_have_value("3")


def test_a_change_of_source_is_not_undone_by_the_sample_list_that_it_hides(page_and_line):
    page, line = page_and_line
    page.get_by_test_id("stSidebar").get_by_text("Random", exact=True).click()
    line.await_reply(b"source=random")
    line.change_tab_and_catch_up()
    assert "source=random" in page.url
