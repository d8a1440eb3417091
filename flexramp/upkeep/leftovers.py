"""What killed runs and replaced partitions leave behind."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.tables import TABLES

OLD_SECONDS = 24 * 3600  # Anything younger may belong to a live run.
_TEMPORARY = re.compile(r"\.[0-9a-f]{32}\.tmp(\.wal)?")


def leftovers(home: Home) -> list[Path]:
    staged = [path for folder in (home.extracts, home.scenarios) for path in folder.glob(".*.new")]
    # An .old with no successor is the only copy, which the next run puts back.
    replaced = [
        path
        for folder in (home.extracts, home.scenarios)
        for path in folder.glob(".*.old")
        if (folder / path.stem[1:]).exists()
    ]
    working = [*_temporaries(home), *home.scratch.iterdir(), *staged, *replaced]
    retired = [path for table in TABLES.values() for path in catalog.retired_snapshots(home, table)]
    return [*filter(_is_old, working), *home.path.glob("*/.*.pruned"), *retired]


def _temporaries(home: Home) -> Iterator[Path]:
    folders = [home.path, *home.tables.glob("*"), home.snapshots, *home.snapshots.glob("*"), home.pruned]
    folders += [home.extracts, home.scenarios, home.originals, home.unread]
    for folder in (*folders, *home.originals.glob("*"), *home.originals.glob("*/file")):
        if folder.is_dir():
            yield from (folder / name for name in os.listdir(folder) if _TEMPORARY.fullmatch(name))


def _is_old(path: Path) -> bool:
    """By ctime, since a fresh hard link has its file's old mtime."""
    with suppress(FileNotFoundError):
        inside = path.rglob("*") if path.is_dir() and not path.is_symlink() else ()
        return all(time.time() - each.lstat().st_ctime > OLD_SECONDS for each in (path, *inside))
    return False
