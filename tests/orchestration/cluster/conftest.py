import pytest

from tests.support.cluster import servers


@pytest.fixture(scope="module")
def _addresses():
    with servers() as addresses:
        yield addresses


@pytest.fixture
def addresses(_addresses, monkeypatch):
    for variable, url in _addresses.items():
        monkeypatch.setenv(variable, url)
    return _addresses
