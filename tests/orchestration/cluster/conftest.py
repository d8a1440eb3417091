import pytest

from tests.support.cluster import servers, tls_redis


@pytest.fixture(scope="module")
def _addresses():
    with servers() as addresses:
        yield addresses


@pytest.fixture
def addresses(_addresses, monkeypatch):
    for variable, url in _addresses.items():
        monkeypatch.setenv(variable, url)
    return _addresses


@pytest.fixture(scope="module")
def tls_broker(tmp_path_factory):
    with tls_redis(tmp_path_factory.mktemp("tls")) as broker:
        yield broker
