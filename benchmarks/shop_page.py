"""From a slider move to the first plan and to the last, on the week of 60 orders."""

import time
from typing import Any, NamedTuple

import numpy as np

from benchmarks.browsing import NO_PEER, PEER, REDRAW, REPEATS, SHOP_WEEK, Rows, visit
from tests.browser import driving

# Out, back, and out the other way: eight new settings, and four that were seen before.
_KEYS = ["ArrowRight"] * 4 + ["ArrowLeft"] * 8
_SEEN_BEFORE = range(4, 8)
_AT_REST = """() => document.querySelector('[data-testid=stApp][data-test-script-state=notRunning]')
    ?.textContent.includes('The search goes on') === false && performance.now() - window.pressed"""


# Resolves with the milliseconds from a key press until the first sentence gives a plan for the new setting.
_SAID = """() => { window.said = new Promise(resolve => addEventListener('keydown', () => {
    const pressed = performance.now(), main = document.querySelector('[data-testid=stMain]');
    const look = () => { const took = performance.now() - pressed;
        main.textContent.includes('So far') || took > 20000 ? resolve(took) : setTimeout(look, 15) };
    look() }, {once: true, capture: true})) }"""


class Wait(NamedTuple):
    is_new: bool
    said: float
    first: float
    last: float


def _moves(browser: Any, address: str, has_sentence: bool) -> list[Wait]:
    """Each move waits for the search to end, so that a better plan for the old setting is not taken for an answer."""
    waits = []
    with visit(browser, address) as page:
        driving.settled(page)
        for number, key in enumerate(_KEYS):
            time.sleep(0.3)
            page.evaluate(REDRAW)
            is_new = number not in _SEEN_BEFORE
            page.evaluate(_SAID if has_sentence and is_new else "window.said = 0")
            driving.slider(page, "Job times").press(key)
            first = page.evaluate("window.redrawn")
            last = page.wait_for_function(_AT_REST, polling=50, timeout=120_000).json_value()
            waits.append(Wait(is_new, page.evaluate("window.said") / 1000, first / 1000, last / 1000))
    return waits


def _spread(seconds: list[float]) -> str:
    return f"{np.median(seconds):.2f} s, {max(seconds):.2f} s"


def shop(browser: Any) -> Rows:
    ours, theirs = [], []
    for _ in range(REPEATS):
        with driving.serve() as (address, _), driving.serve(PEER) as (peer, _):
            ours += _moves(browser, f"{address}/{SHOP_WEEK}", has_sentence=True)
            theirs += _moves(browser, peer, has_sentence=False)
    sentences = [wait.said for wait in ours if wait.is_new]
    yield "Slider to the first plan's sentence, a new setting: median, slowest", _spread(sentences), NO_PEER
    for title, is_new in (("a new setting", True), ("a setting seen before", False)):
        own, bare = ([wait.first for wait in waits if wait.is_new == is_new] for waits in (ours, theirs))
        yield f"Slider to the first plan's chart, {title}: median, slowest", _spread(own), _spread(bare)
    ends = [wait.last for wait in ours if wait.is_new]
    yield "Slider to the end of the search, a new setting: median, slowest", _spread(ends), NO_PEER
