"""A broker behind TLS, with a certificate from an authority of the test's own."""

import dagster as dg
import pytest
import redis
from kombu.exceptions import OperationalError

from flexramp.vocabulary.errors import FlexrampError
from orchestration.cluster import configuration, dispatch, presence, servers, worker
from orchestration.cluster.launcher import Launcher, launcher_of
from orchestration.event_log import open_instance
from orchestration.instance import dagster_home
from tests.support.cluster import PASSWORD, PATIENCE_SECONDS, background, free_port, wait_for
from tests.support.endless import DAY, ingest_endless_market
from tests.support.searchers import searchers, searchers_under


def connect(broker):
    """As a sender and a worker do."""
    celery = Launcher("queue", broker).celery
    for connection in (celery.connection_for_write(), celery.connection_for_read()):
        with connection:
            connection.ensure_connection(max_retries=0).default_channel.client.ping()


def test_celery_refuses_a_certificate_that_it_cannot_verify(tls_broker):
    url, authority = tls_broker
    connect(f"{url}?ssl_ca_certs={authority}")
    with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
        connect(url)
    with pytest.raises(OperationalError, match="Hostname mismatch"):
        connect(f"{url.replace('127.0.0.1', 'localhost')}?ssl_ca_certs={authority}")


def test_so_does_a_result_backend_that_the_user_adds(tls_broker):
    url, authority = tls_broker
    assert Launcher("queue", url, f"{url}?ssl_ca_certs={authority}").celery.backend.client.ping()
    with pytest.raises(redis.ConnectionError, match="CERTIFICATE_VERIFY_FAILED"):
        Launcher("queue", url, url).celery.backend.client.ping()


def test_celerys_own_variables_lead_nowhere_else(tls_broker, monkeypatch):
    url, authority = tls_broker
    for variable in ("CELERY_BROKER_URL", "CELERY_RESULT_BACKEND"):
        monkeypatch.setenv(variable, f"redis://127.0.0.1:{free_port()}/0")
    connect(f"{url}?ssl_ca_certs={authority}")
    assert type(Launcher("queue", url).celery.backend).__name__ == "DisabledBackend"


@pytest.mark.slow
def test_a_command_says_how_to_name_the_authority(tls_broker, addresses, monkeypatch):
    url, authority = tls_broker
    for ending, message in (("", r"VERIFY_FAILED.*\?ssl_ca_certs="), ("?ssl_ca_certs=/absent.pem", "No such file")):
        monkeypatch.setenv(servers.BROKER, url + ending)
        with pytest.raises(FlexrampError, match=message) as caught:
            servers.check()
        assert PASSWORD not in str(caught.value)
    monkeypatch.setenv(servers.BROKER, f"{url}?ssl_ca_certs={authority}")
    servers.check()


@pytest.mark.slow
def test_a_worker_behind_tls_stops_its_search_on_sigterm_and_leaves_the_run_to_another(
    odd_home, tls_broker, addresses, monkeypatch, tmp_path
):
    monkeypatch.setenv(servers.BROKER, "{}?ssl_ca_certs={}".format(*tls_broker))
    ingest_endless_market(odd_home)
    configuration.join(odd_home)
    with (
        open_instance(dagster_home(odd_home)) as instance,
        background(tmp_path / "worker", "worker", "--home", odd_home.path) as process,
    ):
        dispatch._send(instance, [("day_ahead", DAY, DAY)], {})
        [pid] = wait_for(lambda: searchers_under(process.pid), process, pause=0.5)
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 0
        [run] = launcher_of(instance).unfinished_runs()
    assert (run.status, run.tags[worker.ATTEMPT_TAG]) == (dg.DagsterRunStatus.STARTED, "0")
    assert pid not in searchers() and not presence.is_held(odd_home, presence.RUNS, run.run_id)
    assert [*odd_home.scratch.iterdir(), *odd_home.path.rglob("*.tmp")] == []
