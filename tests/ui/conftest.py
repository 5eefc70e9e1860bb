import pytest

from msched.ui.visitor import work_tracker
from tests.release.pages import offered_downloads


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "0.1")
    monkeypatch.setenv("MSCHED_WORKERS", "1")
    monkeypatch.setattr(work_tracker, "_SETTLE_SECONDS", 0)


@pytest.fixture
def downloads(monkeypatch):
    return offered_downloads(monkeypatch)
