import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import driving


@pytest.fixture(scope="package", autouse=True)
def one_worker():
    """For every server, since the other core runs other tests."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MSCHED_WORKERS", "1")
        yield


@pytest.fixture(scope="package")
def browser():
    # The headless shell opens no window of its own for each visitor, which saves a quarter of a visit's time.
    path = driving.chromium_path(["chromium-headless-shell", *driving.WHOLE_BROWSERS])
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Chromium is not on PATH")
    with sync_playwright() as playwright:
        # Without a graphics card, drawing and animating take a fifth of a test's time.
        no_graphics = "--disable-gpu", "--disable-software-rasterizer"
        # Pages do not live long enough to repay the last of the optimising compilers.
        quick_start = "--js-flags=--max-opt=2 --min-semi-space-size=64"
        yield driving.launch(playwright, *no_graphics, quick_start, path=path)


@pytest.fixture(scope="package")
def server(browser):
    with driving.serve() as (address, _):
        yield address


@pytest.fixture
def visit(browser):
    """Opens an address as a new visitor."""
    contexts = []

    def open_page(address):
        contexts.append(
            browser.new_context(viewport={"width": 1400, "height": 1500}, reduced_motion="reduce")
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(driving.PATIENCE_MS)
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
