import pytest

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
