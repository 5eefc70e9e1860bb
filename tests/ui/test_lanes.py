import os
import sys
import threading

import pytest

from msched.problems import families
from msched.ui.server import lanes
from msched.ui.server.lanes import Work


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
