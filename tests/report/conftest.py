import pytest

from fieldkit.report import illustrations


@pytest.fixture
def no_figures(monkeypatch):
    """Drawing is most of a report's time."""
    monkeypatch.setattr(illustrations, "pictures", lambda subject, file_format, _large_type: [])
    monkeypatch.setattr("fieldkit.core.workers.cores", lambda: 1)
