"""What the dashboard's benchmarks share."""

import contextlib
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from msched.problems import families
from tests.browser import driving

SHOP_WEEK = "shop?sample=week"
PAGES = [SHOP_WEEK if family.slug == "shop" else family.slug for family in families().values()]
PEER = (sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("peer_page.py")))
NO_PEER = "–"
REPEATS = 3
Rows = Iterator[tuple[str, str, str]]
"""What was measured, our figure and the peer's."""

# Resolves with the milliseconds from a key press until the chart shows a best plan for the new setting.
REDRAW = """() => { window.redrawn = new Promise(resolve => {
    const bars = () => { const chart = document.querySelector('.st-key-gantt .js-plotly-plot');
        return chart?._fullData && !chart.layout.annotations[0].text.includes('working')
            && JSON.stringify(chart._fullData[0].x.slice(0, 5)) };
    const before = bars();
    addEventListener('keydown', () => { window.pressed = performance.now();
        const look = () => { const now = bars(), took = performance.now() - pressed;
            (now && now !== before) || took > 20000 ? resolve(took) : requestAnimationFrame(look) };
        look() }, {once: true, capture: true}) }) }"""
SAYS = "text => document.body.textContent.includes(text)"


@contextlib.contextmanager
def visit(browser: Any, address: str) -> Iterator[Any]:
    with browser.new_context(viewport={"width": 1400, "height": 1200}) as context:
        page = context.new_page()
        page.goto(address)
        yield page


@contextlib.contextmanager
def server_without_kernels() -> Iterator[tuple[str, Any]]:
    with (
        tempfile.TemporaryDirectory() as empty,
        driving.serve(environment={"NUMBA_CACHE_DIR": empty}) as server,
    ):
        yield server


def wait_for_text(page: Any, text: str) -> None:
    page.wait_for_function(SAYS, arg=text, polling=50, timeout=120_000)


def median_of(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):.1f} s ({min(seconds):.1f} to {max(seconds):.1f})"
