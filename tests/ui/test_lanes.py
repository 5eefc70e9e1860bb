import os
import sys
import threading

import pytest

from msched.problems import families
from msched.ui.server import lanes
from msched.ui.server.lanes import Work
from msched.ui.visitor import work_tracker
from tests.support import AMPLE
from tests.ui.driving import finish, open_page, widget


def own_priority(_=None):
    return os.getpriority(os.PRIO_PROCESS, threading.get_native_id())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux gives a thread its own priority")
@pytest.mark.parametrize(("lane", "gives_way"), [("quick", False), ("slow", True), ("study", True)])
def test_only_long_work_gives_way_on_a_new_server(monkeypatch, lane, gives_way):
    monkeypatch.setattr(lanes, "_loaded", set())
    lanes._pools.cache_clear()
    family = families()["due-dates"]
    work = Work("key", lane, "", family, [family.method("best")], own_priority)
    assert work.is_cold
    work.start()
    while not work.finished.wait(1):
        work.touch()
    assert work.output == (max(own_priority(), 10) if gives_way else own_priority())


def test_the_hosts_workers_are_shared_among_the_work_that_is_wanted(monkeypatch):
    monkeypatch.setenv("MSCHED_WORKERS", "4")
    monkeypatch.setattr(lanes, "_in_lanes", set())
    release, family = threading.Event(), families()["shop"]
    works = [Work(number, "search", "", family, [], lambda _: release.wait(60)) for number in range(5)]
    shares = []
    for work in works:
        work.start()
        shares.append(works[0].workers())
    for work in works[2:]:
        work.cancelled = True
    shares.append(works[0].workers())
    release.set()
    assert all(work.finished.wait(60) for work in works)
    assert [*shares, works[0].workers()] == [4, 2, 1, 1, 1, 2, 4]


class HeldQueue:
    """Compiles nothing until the test says so."""

    def __init__(self):
        self.requests = []

    def ask(self, modules, cancel, then):
        self.requests.append(then)

    def release(self):
        for then in self.requests:
            then()


@pytest.fixture
def without_flow_shop_kernels(monkeypatch):
    """A new server, with every other problem in its cache."""
    monkeypatch.setattr(lanes, "_loaded", set())
    monkeypatch.setattr(lanes, "missing", lambda modules: [name for name in modules if "flow_shop" in name])
    monkeypatch.setattr(lanes, "COMPILE_QUEUE", HeldQueue())
    return lanes.COMPILE_QUEUE


def test_only_work_that_lacks_kernels_waits_for_the_compiler(without_flow_shop_kernels):
    def started(name, method):
        family = families()[name]
        work = Work("key", "quick", "", family, [family.method(method)], lambda _: "ran")
        work.start()
        return work

    def output(work):
        while not work.finished.wait(1):
            work.touch()
            assert not work.awaits_compiling
        return work.output

    lacking, others = started("flow-shop", "neh"), [started("due-dates", "best"), started("flow-shop", "mip")]
    assert [output(work) for work in others] == ["ran", "ran"]
    assert lacking.awaits_compiling
    without_flow_shop_kernels.release()
    assert lacking.finished.wait(AMPLE)
    assert lacking.output == "ran"


@pytest.mark.parametrize(("slug", "says_so"), [("flow_shop", True), ("fixed_periodic", False)])
def test_a_page_is_warming_up_only_while_kernels_are_missing(without_flow_shop_kernels, slug, says_so):
    # No other test has this seed, so no finished run is at hand.
    app = open_page(slug, awaits_list=True, seed="7041")
    assert app.get("progress")
    assert any("warming up" in caption.value for caption in app.caption) == says_so
    for work in app.session_state["visitor"].work.values():
        work.cancelled = True


@pytest.mark.parametrize(("grace", "is_put_off"), [(0, True), (AMPLE, False)])
def test_an_on_time_plan_that_took_long_is_next_made_after_the_page(monkeypatch, grace, is_put_off):
    monkeypatch.setattr(work_tracker, "QUICK_GRACE_SECONDS", grace)
    app = open_page("due_dates", seed=str(7100 + grace), time_limit="0.1", slow_time_limit="0.1")
    works, close, unstarted = app.session_state["visitor"].work, work_tracker.WorkTracker.close, []

    def note_and_close(tracker, has_plan):
        unstarted.append([works[name].state == "new" for name in ("best", "on-time")])
        close(tracker, has_plan)

    monkeypatch.setattr(work_tracker.WorkTracker, "close", note_and_close)
    finish(widget(app.slider, "Job times").set_value(90).run())
    assert unstarted[0] == [False, is_put_off]
    assert works["on-time"].output.result
