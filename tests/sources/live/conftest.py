import pytest

from erpt.sources import condition
from erpt.sources.live import transport
from tests.sources.live.server import Providers


@pytest.fixture
def server(monkeypatch):
    providers = Providers()
    for name, value in providers.environment.items():
        monkeypatch.setenv(name, value)
    yield providers
    providers.close()


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds that would have been waited."""
    waited = []
    monkeypatch.setattr(transport, "pause", waited.append)
    return waited


@pytest.fixture
def never_stale(monkeypatch):
    """For numbers with fixed dates, so that a test's requests do not depend on the day."""
    monkeypatch.setattr(condition, "STALE_AFTER_MONTHS", dict.fromkeys("MQ", 10**4))
