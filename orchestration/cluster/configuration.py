"""Moving a home onto a cluster and back. The servers' addresses hold passwords, so only their variables are named."""

import secrets

import yaml

from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import InputError
from orchestration.cluster.servers import BROKER, DATABASE
from orchestration.instance import CLUSTER_LAUNCHER, dagster_home, on_cluster

_EMBEDDED = "embedded.yaml"
_A_MONTH = 30 * 24 * 3600


def join(home: Home) -> None:
    """The rest of dagster.yaml carries over, and the file as it was is kept for `leave`."""
    if on_cluster(home.dagster):
        return
    file = dagster_home(home) / "dagster.yaml"
    try:
        config = dict(yaml.safe_load(file.read_text()) or {})
    except (yaml.YAMLError, TypeError, ValueError) as error:
        raise InputError(str(file), "it is not a YAML mapping") from error
    config |= {
        "storage": {
            "custom": {
                "module": "orchestration.cluster.storage",
                "class": "PooledStorage",
                "config": {"postgres_url": {"env": DATABASE}},
            }
        },
        "run_launcher": {
            "module": CLUSTER_LAUNCHER,
            "class": "Launcher",
            "config": {
                "broker": {"env": BROKER},
                "backend": None,  # Dagster's storage has every run's outcome.
                "default_queue": f"flexramp-{secrets.token_hex(4)}",  # Homes can then share a broker.
            },
        },
        # Dagster then leaves an interrupted run open for another worker. A run may wait long for its turn.
        "run_monitoring": {
            "enabled": True,
            "max_resume_run_attempts": 1,
            "start_timeout_seconds": _A_MONTH,
            "cancellation_thread_poll_interval_seconds": 2,
        },
    }
    config.setdefault("concurrency", {}).setdefault("runs", {})["max_concurrent_runs"] = -1  # The workers limit it.
    write_atomically(home.dagster / _EMBEDDED, file.read_text())
    write_atomically(file, yaml.safe_dump(config, sort_keys=False))


def leave(home: Home) -> None:
    if not on_cluster(home.dagster):
        return
    file, embedded = home.dagster / "dagster.yaml", home.dagster / _EMBEDDED
    if embedded.exists():
        embedded.replace(file)
    else:
        file.unlink()
