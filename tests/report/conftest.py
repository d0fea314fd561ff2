import pytest

from fieldkit.report import illustrations


@pytest.fixture
def no_figures(monkeypatch):
    """Drawing is most of a report's time."""
    monkeypatch.setattr(illustrations, "pictures", lambda *given: [])
