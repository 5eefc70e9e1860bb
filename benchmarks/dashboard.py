"""The dashboard on a real server on loopback, driven through Chromium: python -m benchmarks.dashboard"""

import contextlib
import io
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.reporting import publish
from benchmarks.visitors import browse
from msched.problems import families
from tests.browser import driving

PAGES = [family.slug for family in families().values()]
CROWD_SECONDS = 120
Rows = Iterator[tuple[str, str]]

# Resolves with the milliseconds from a key press until the chart shows a best plan for the new setting.
_REDRAW = """() => { window.redrawn = new Promise(resolve => {
    const bars = () => { const chart = document.querySelector('.st-key-gantt .js-plotly-plot');
        return chart?._fullData && !chart.layout.annotations[0].text.includes('working')
            && JSON.stringify(chart._fullData[0].x.slice(0, 5)) };
    const before = bars();
    addEventListener('keydown', () => { const pressed = performance.now();
        const look = () => { const now = bars(), took = performance.now() - pressed;
            (now && now !== before) || took > 20000 ? resolve(took) : requestAnimationFrame(look) };
        look() }, {once: true, capture: true}) }) }"""


class Meter:
    """Samples the memory of the server and its children, counting shared pages once."""

    def __init__(self, process: Any) -> None:
        self._server, self._over = psutil.Process(process.pid), threading.Event()
        self.megabytes: list[float] = []

    def _total(self, figure: Any) -> float:
        total = 0.0
        for process in [self._server, *self._server.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                total += figure(process)
        return total

    def __enter__(self) -> "Meter":
        def sample() -> None:
            while not self._over.wait(0.5):
                self.megabytes.append(self._total(lambda process: process.memory_full_info().pss) / 2**20)

        threading.Thread(target=sample, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()

    def seconds_until_idle(self) -> float:
        """Until the start of the first 0.2 s in which the server uses under a quarter of a core."""
        started = time.monotonic()
        while (waited := time.monotonic() - started) < 20:
            before = self._total(lambda process: sum(process.cpu_times()[:4]))
            time.sleep(0.2)
            if self._total(lambda process: sum(process.cpu_times()[:4])) - before < 0.05:
                break
        return waited


@contextlib.contextmanager
def visit(browser: Any, address: str) -> Iterator[Any]:
    with browser.new_context(viewport={"width": 1400, "height": 1200}) as context:
        page = context.new_page()
        page.goto(address)
        yield page


def _wait_for_text(page: Any, text: str) -> None:
    page.wait_for_function(
        "text => document.body.textContent.includes(text)", arg=text, polling=50, timeout=120_000
    )


def cold_start(browser: Any) -> Rows:
    with (
        tempfile.TemporaryDirectory() as empty,
        driving.serve(environment={"NUMBA_CACHE_DIR": empty}) as (address, _),
    ):
        started = time.monotonic()
        with visit(browser, f"{address}/flexible_periodic") as page:
            _wait_for_text(page, "Batch breaking: 144")
            first = time.monotonic() - started
            _wait_for_text(page, "warming up")
            _wait_for_text(page, "proven optimal")
            took = f"{first:.1f} s; `best` fills in after {time.monotonic() - started:.1f} s"
        started = time.monotonic()
        with visit(browser, f"{address}/flexible_periodic") as page:
            _wait_for_text(page, "Batch breaking: 144")
            again = time.monotonic() - started
    yield "First chart on a new server with no Numba cache, from opening the address", took
    yield "The same for the next new visitor, once the server is warm", f"{again:.1f} s"


def sliders(browser: Any, address: str) -> Rows:
    for name in PAGES:
        with visit(browser, f"{address}/{name}") as page:
            driving.settled(page)
            slider, waits = driving.slider(page, "Job times"), []
            for key in ["ArrowLeft"] * 7 + ["ArrowRight"] * 7:
                page.evaluate(_REDRAW)
                slider.press(key)
                waits.append(page.evaluate("window.redrawn") / 1000)
                time.sleep(0.3)
        yield (
            f"Key press on a slider to redrawn chart, {name}: new setting, seen before",
            f"{statistics.median(waits[:7]):.2f} s, {statistics.median(waits[7:]):.2f} s",
        )


def giving_way(browser: Any, address: str, process: Any) -> Rows:
    """The slider goes to an impossible setting, so that whatever still runs is old work."""
    long_work = {
        "MIP": (
            "flexible_periodic?source=random&job_count=100&slow_time_limit=60",
            "Exact model: working for",
            "Length of maintenance",
        ),
        "GA": (
            "flow_shop?source=random&job_count=20&generations=1000000&slow_time_limit=60&time_limit=0.1",
            "search: working for",
            "Shortest job time",
        ),
        "sweep": (
            "flexible_periodic?source=random&job_count=300&max_time=100&tab=what-if",
            "Sweep: ",
            "Length of maintenance",
        ),
    }
    for kind, (path, sign, label) in long_work.items():
        with visit(browser, f"{address}/{path}") as page:
            if kind == "sweep":
                driving.settled(page)
                page.get_by_role("button", name="Run 9 points").click()
            _wait_for_text(page, sign)
            time.sleep(1)
            driving.slider(page, label).press("End")
            idle = Meter(process).seconds_until_idle()
            expect(page.get_by_test_id("stAlert")).to_be_visible()
            expect(driving.gantt(page)).to_have_count(0)
        yield f"Slider moved during a long {kind}, until the server is idle", f"{idle:.1f} s"


def crowd(browser: Any, address: str, process: Any) -> Rows:
    """One visitor in Chromium keeps a long MIP running; nine others move sliders, two to a page."""
    values = np.arange(60, 100, 0.5).tolist()
    path = "flexible_periodic?source=random&job_count=60&slow_time_limit=60"
    with Meter(process) as meter, visit(browser, f"{address}/{path}") as page, ThreadPoolExecutor(9) as pool:
        futures = [
            pool.submit(browse, address, PAGES[(n + 1) % 5], n, CROWD_SECONDS, values) for n in range(9)
        ]
        for _ in range(3):
            time.sleep(CROWD_SECONDS / 3)
            driving.slider(page, "Job times").press("ArrowLeft")
        outcomes = [future.result() for future in futures]
        errors = sum(count for _, count in outcomes) + page.get_by_test_id("stException").count()
    waits = [wait for own, _ in outcomes for wait in own]
    yield (
        "Ten visitors for two minutes: answers, errors, median, 95th percentile",
        f"{len(waits)}, {errors}, {np.median(waits):.2f} s, {np.percentile(waits, 95):.2f} s",
    )
    quarters = ", ".join(f"{np.mean(part):.0f}" for part in np.array_split(meter.megabytes, 4))
    yield "Memory meanwhile: peak; mean of each half minute", f"{max(meter.megabytes):.0f} MB; {quarters} MB"


def _job_list(jobs: int, machines: int) -> bytes:
    text = io.StringIO()
    header = ",".join(["job", *(["time"] if machines == 1 else (f"M{k}" for k in range(machines)))])
    times = np.column_stack([np.arange(jobs), np.random.default_rng(0).uniform(0.1, 5, (jobs, machines))])
    np.savetxt(text, times, ["J%d", *["%.4f"] * machines], ",", header=header, comments="")
    return text.getvalue().encode()


def _upload_from_disk(page: Any, content: bytes, folder: str) -> float:
    """Returns when the upload began. Handing Playwright the bytes instead would take it seconds."""
    path = Path(folder, f"jobs-{len(content)}.csv")
    path.write_bytes(content)
    started = time.monotonic()
    page.get_by_test_id("stSidebar").locator("input[type=file]").set_input_files(path)
    return started


def large_lists(browser: Any, folder: str) -> Rows:
    for name, jobs, machines in (("flexible_periodic", 5000, 1), ("flow_shop", 1000, 10)):
        with (
            driving.serve() as (address, process),
            visit(browser, f"{address}/{name}") as page,
            Meter(process) as meter,
        ):
            driving.settled(page)
            started = _upload_from_disk(page, _job_list(jobs, machines), folder)
            _wait_for_text(page, f"{jobs:,} jobs")
            page.wait_for_function(
                """() => { const chart = document.querySelector('.st-key-gantt .js-plotly-plot');
                return chart?._fullData?.[0].type === 'scatter' && /Best plan: \\d/.test(chart.textContent) }""",
                polling=50,
            )
            took = time.monotonic() - started
            yield (
                f"{jobs:,} × {machines} with four decimals and a 2 s limit: upload to chart of `best`, peak memory",
                f"{took:.1f} s, {max(meter.megabytes):.0f} MB",
            )
            if machines > 1:
                continue
            driving.settled(page)
            for content, limit in (
                (_job_list(400_000, 1), "limit is 10,000 jobs"),
                (b"1\n" * 6_000_000, "10.0MB"),
            ):
                started = _upload_from_disk(page, content, folder)
                _wait_for_text(page, limit)
                yield (
                    f"Upload of {len(content) / 1e6:.0f} MB to its refusal",
                    f"{time.monotonic() - started:.1f} s",
                )


def measure(browser: Any) -> Rows:
    yield from cold_start(browser)
    with driving.serve() as (address, process):
        yield from sliders(browser, address)
        yield from giving_way(browser, address, process)
        yield from crowd(browser, address, process)
    with tempfile.TemporaryDirectory() as folder:
        yield from large_lists(browser, folder)


def main() -> None:
    rows = []
    with sync_playwright() as playwright:
        for what, figure in measure(driving.launch(playwright)):
            print(what, figure, sep=": ", flush=True)
            rows.append({"What": what, "Measured": figure})
    publish("benchmarks.md", "dashboard", rows)


if __name__ == "__main__":
    main()
