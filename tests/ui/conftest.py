import pytest


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setenv("MSCHED_MAX_SECONDS", "0.1")
