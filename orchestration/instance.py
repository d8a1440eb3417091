"""Dagster's own state, kept in the home."""

from pathlib import Path

from flexramp.files import write_atomically
from flexramp.home import Home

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
    """The folder, given a dagster.yaml if it has none."""
    if not (home.dagster / "dagster.yaml").exists():
        write_atomically(home.dagster / "dagster.yaml", _CONFIG)
    return home.dagster
