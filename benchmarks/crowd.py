"""Ten visitors at once."""

import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from benchmarks.browsing import NO_PEER, PAGES, PEER, Rows, server_without_kernels, visit, wait_for_text
from benchmarks.meter import Meter
from benchmarks.visitors import browse
from tests.browser import driving

CROWD_MINUTES = 6
TARGET_MINUTES = 2
LONG_MIP = "flexible_periodic?source=random&job_count=60&slow_time_limit=60"


def _crowd(
    browser: Any, address: str, process: Any, path: str, pages: list[str], minutes: int
) -> tuple[str, list[float]]:
    """One visitor in Chromium keeps `path` at work; nine others move sliders. Returns their waits and the memory."""
    with Meter(process) as meter, visit(browser, f"{address}/{path}") as page, ThreadPoolExecutor(9) as pool:
        futures = [
            pool.submit(browse, address, pages[(n + 1) % len(pages)], n, 60 * minutes) for n in range(9)
        ]
        for move in range(minutes * 3 // 2):
            time.sleep(40)
            driving.slider(page, "Job times").press("ArrowLeft" if move < 9 else "PageUp")
        outcomes = [future.result() for future in futures]
        errors = sum(count for _, count in outcomes) + page.get_by_test_id("stException").count()
    waits = [wait for own, _ in outcomes for wait in own]
    return (
        f"{len(waits):,}, {errors}, {np.median(waits):.2f} s, {np.percentile(waits, 95):.2f} s",
        meter.megabytes,
    )


def crowd(browser: Any, address: str, process: Any) -> Rows:
    """Ours runs past the target's two minutes, to show whether memory levels off."""
    ours, memory = _crowd(browser, address, process, LONG_MIP, PAGES, CROWD_MINUTES)
    with driving.serve(PEER) as (peer_address, peer_process):
        peer, peer_memory = _crowd(browser, peer_address, peer_process, "", [""], TARGET_MINUTES)

    def by_minute(megabytes: list[float], minutes: int) -> str:
        means = ", ".join(f"{np.mean(part):.0f}" for part in np.array_split(megabytes, minutes))
        return f"{max(megabytes):.0f} MB; {means} MB"

    yield "Ten visitors: answers, errors, median, 95th percentile", ours, peer
    yield (
        "Memory meanwhile: peak; mean of each minute",
        by_minute(memory, CROWD_MINUTES),
        by_minute(peer_memory, TARGET_MINUTES),
    )


def cold_crowd(browser: Any) -> Rows:
    """The MIP is under way before the nine arrive, so that it runs beside the compiler."""
    with server_without_kernels() as (address, process):
        with visit(browser, f"{address}/{LONG_MIP}") as page:
            wait_for_text(page, "Exact model: working for")
        waits, memory = _crowd(browser, address, process, LONG_MIP, PAGES, TARGET_MINUTES)
    yield (
        "Ten visitors on a new server with no Numba cache; peak memory",
        f"{waits}; {max(memory):.0f} MB",
        NO_PEER,
    )
