"""Dagster's own state, kept in the home."""

import hashlib
import os
import shutil
from contextlib import suppress
from pathlib import Path

from flexramp.storage.cache import cache_folder
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cluster import servers

CLUSTER_LAUNCHER = "orchestration.cluster.launcher"
_MISREAD = frozenset("?%*[")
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
    return plainly_named(home.dagster)


def plainly_named(folder: Path) -> Path:
    """A home's Dagster folder, through a link in the user's cache if the home's own path would be misread.

    Dagster puts the path into SQLite URLs and glob patterns as it is. A `?` there makes it use a file outside the home.
    """
    home = folder.absolute().parent
    if _MISREAD.isdisjoint(str(home)):
        return folder
    link = cache_folder() / "homes" / hashlib.sha256(os.fsencode(home)).hexdigest()[:16]
    if not _MISREAD.isdisjoint(str(link)):
        raise FlexrampError(
            f"Dagster cannot use {home} or {cache_folder()}, since both have one of ? % * [ in their paths; "
            "move the home, or set XDG_CACHE_HOME to another folder"
        )
    if not link.is_symlink():
        shutil.rmtree(link, ignore_errors=True)  # Dagster makes a folder here if the cache is emptied while it runs.
        link.parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError):
            link.symlink_to(home)
    return link / folder.name


def on_cluster(folder: Path) -> bool:
    file = folder / "dagster.yaml"
    return file.exists() and CLUSTER_LAUNCHER in file.read_text()
