"""Dagster's own state, kept in the home."""

from pathlib import Path

from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from orchestration.cluster import servers

CLUSTER_LAUNCHER = "orchestration.cluster.launcher"
_CONFIG = """\
telemetry:
  enabled: false
nux:
  enabled: false
concurrency:
  runs:
    max_concurrent_runs: 2
"""


def dagster_home(home: Home) -> Path:
    """The folder, given a dagster.yaml if it has none. A cluster's servers must answer."""
    if not (home.dagster / "dagster.yaml").exists():
        write_atomically(home.dagster / "dagster.yaml", _CONFIG)
    if on_cluster(home.dagster):
        servers.check()
    return home.dagster


def on_cluster(folder: Path) -> bool:
    file = folder / "dagster.yaml"
    return file.exists() and CLUSTER_LAUNCHER in file.read_text()
