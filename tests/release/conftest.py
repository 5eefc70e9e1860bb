import pytest

from tests.release.pages import offered_downloads


@pytest.fixture
def downloads(monkeypatch):
    return offered_downloads(monkeypatch)
