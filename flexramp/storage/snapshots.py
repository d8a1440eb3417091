"""Snapshots: folders of hard links that never change, each with a table's partitions for one period.

DuckDB opens a Parquet file more than once in a query, so a file replaced under it makes the query fail. Views therefore
read snapshots. A write makes a new snapshot of its own period and leaves the others, so it costs the same at any age.
A period is a year, or for an hourly table a month. The latest, where most writes fall, is split into months or days.

Each table has an index of its snapshots. It is trusted while the table's folder is as it was, and is otherwise made
again from a listing. So whatever is added, renamed or deleted by hand is noticed. A file that is overwritten in place
shows through its link, provided that it keeps its columns.
"""

import glob
import hashlib
import json
import os
import time
import uuid
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

import duckdb

from flexramp.storage import journal
from flexramp.storage.files import link_or_copy, replacing
from flexramp.storage.home import Home
from flexramp.tables import sql
from flexramp.tables.schema import Table

SUFFIX = ".parquet"
_YEAR, _MONTH, _DAY = len("2026"), len("2026-06"), len("2026-06-17")  # A period is the start of its partitions' keys.
_OUTGROWN_SECONDS = 7 * 24 * 3600  # A snapshot that only lacks newer partitions takes no space, so it stays longer.
_TICK_SECONDS = 0.02  # Of the clock that dates files, on most systems.
_ABSENT = "absent"
# To bind a view, DuckDB expands its patterns until it has two files. Two are named, so that it lists only the folders
# that a query goes on to read. This suffix keeps them out of the pattern for the rest.
_LEADING, _LEADING_FILES = ".leading", 2

Entries = list[os.DirEntry[str]]


class Snapshot(NamedTuple):
    name: str  # Of its folder.
    leading: list[str]  # The names of its first files.
    has_more: bool
    stamp: str  # Of the folder and the leading files, which shows if they are tampered with.
    contents: str  # A digest of the names and versions of the files that it was taken from.
    is_mixed: bool  # Its files may differ in their columns, as when a later release wrote some of them.

    def file(self, name: str) -> str:
        """Where it has the store's file of that name, within the table's snapshots."""
        return f"{self.name}/{name}{_LEADING if name in self.leading else ''}"

    @property
    def patterns(self) -> list[str]:
        """All its files in order, for DuckDB."""
        rest = [f"{glob.escape(self.name)}/*{SUFFIX}"] if self.has_more else []
        return [*(glob.escape(self.file(name)) for name in self.leading), *rest]


@dataclass
class Index:
    stamp: str = _ABSENT  # Of the table's folder. Empty if it might change unseen.
    snapshots: dict[str, Snapshot] = field(default_factory=dict)  # By period, in order.
    superseded: dict[str, float] = field(default_factory=dict)  # By name, when each one's grace begins.


def current(home: Home, table: Table) -> Index | None:
    """The table's index, if it is known to be up to date."""
    index, folder = _read(home, table), folder_of(home, table)
    if index.stamp != _stamp(f"{home.tables}/{table.name}"):
        return None
    return index if all(_is_intact(folder, snapshot) for snapshot in index.snapshots.values()) else None


def renew(home: Home, table: Table) -> Index:
    """Take a snapshot of each period that has changed. The caller is between batches."""
    old, folder = _read(home, table), folder_of(home, table)
    with replacing(_index_file(home, table)) as temporary:
        new = Index(_settled_stamp(home.tables / table.name, temporary))
        listed = entries(home.tables / table.name)
        for period, files in by_period(table, listed).items():
            held = old.snapshots.get(period)
            if not (held and _is_intact(folder, held) and held.contents == _contents(folder, held, files)):
                held = _take(table, folder, period, files)
            new.snapshots[period] = held
            if not _is_linked(folder, held, files):  # A copy would not show a file overwritten in place.
                new.stamp = ""
        new.superseded = _superseded(home, table, old, new)
        temporary.write_text(json.dumps(vars(new)))
    return new


def files_of(home: Home, table: Table, partitions: Collection[str]) -> list[str]:
    """A file that will not change for each of the partitions that is stored. A read-only home may give its own."""
    source = f"{home.tables}/{table.name}"

    def find(index: Index) -> dict[str, str | None]:
        names = (name for key in sorted(partitions) if os.path.exists(f"{source}/{(name := key + SUFFIX)}"))
        return {name: _held_copy(folder, index, source, name) for name in names}

    folder = folder_of(home, table)
    found = find(_read(home, table))
    if None in found.values() and os.access(home.path, os.W_OK):
        with journal.between_batches(home):
            found = find(renew(home, table))
    return [held or f"{source}/{name}" for name, held in found.items()]


def retired(home: Home, table: Table, grace_seconds: float) -> Iterator[Path]:
    """The snapshots that no reader is owed any longer."""
    for name, since in _read(home, table).superseded.items():
        if time.time() - since > grace_seconds and (path := Path(folder_of(home, table), name)).exists():
            yield path


def folder_of(home: Home, table: Table) -> str:
    """Paths are text here, since thousands of them take far longer to join as objects than to look up."""
    return f"{home.snapshots}/{table.name}"


def entries(folder: Path) -> Entries:
    """The Parquet files in a folder, in order."""
    try:
        with os.scandir(folder) as listing:
            return sorted((entry for entry in listing if entry.name.endswith(SUFFIX)), key=attrgetter("name"))
    except FileNotFoundError:
        return []


def by_period(table: Table, files: Entries) -> dict[str, Entries]:
    long, short = _lengths(table)
    periods = {period: list(group) for period, group in groupby(files, lambda file: file.name[:long])}
    if table.partitioned and periods:
        _, latest = periods.popitem()
        periods |= {period: list(group) for period, group in groupby(latest, lambda file: file.name[:short])}
    return periods


def _lengths(table: Table) -> tuple[int, int]:
    """Of the names of its periods, and of the parts of its latest."""
    return (_MONTH, _DAY) if table.hourly else (_YEAR, _MONTH)


def _index_file(home: Home, table: Table) -> Path:
    return Path(f"{folder_of(home, table)}.json")


def _read(home: Home, table: Table) -> Index:
    try:
        held = json.loads(_index_file(home, table).read_bytes())
        snapshots = {period: Snapshot(*each) for period, each in held["snapshots"].items()}
        return Index(held["stamp"], snapshots, held["superseded"])
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return Index("" if os.path.exists(folder_of(home, table)) else _ABSENT)


def _stamp(folder: str | Path) -> str:
    try:
        status = os.stat(folder)
    except FileNotFoundError:
        return _ABSENT
    return f"{status.st_ino:x}-{status.st_mtime_ns:x}"


def _settled_stamp(folder: Path, probe: Path) -> str:
    """A second change within one tick of the clock would leave the stamp as it is, so that tick must be over."""
    for pause in (0, _TICK_SECONDS):
        time.sleep(pause)
        stamp = _stamp(folder)
        probe.touch()
        if not stamp.endswith(f"-{probe.stat().st_mtime_ns:x}"):
            return stamp
    return ""


def version(file: str | os.PathLike[str]) -> str:
    """The same for a file, a link to it and a copy of it."""
    try:
        status = os.stat(file)
    except FileNotFoundError:
        return _ABSENT
    return f"{status.st_mtime_ns:x}-{status.st_size:x}"


def _snapshot_stamp(folder: str, snapshot: Snapshot) -> str:
    leading = (version(f"{folder}/{snapshot.file(name)}") for name in snapshot.leading)
    return " ".join([_stamp(f"{folder}/{snapshot.name}"), *leading])


def _is_intact(folder: str, snapshot: Snapshot) -> bool:
    return snapshot.stamp == _snapshot_stamp(folder, snapshot)


def _is_linked(folder: str, snapshot: Snapshot, files: Entries) -> bool:
    with suppress(FileNotFoundError):
        return os.stat(f"{folder}/{snapshot.file(files[0].name)}").st_ino == files[0].inode()
    return False


def _contents(folder: str, snapshot: Snapshot, files: Entries) -> str:
    """A link keeps its inode from being used again, so the inode tells the version, and comes free with a listing."""
    linked = _is_linked(folder, snapshot, files)
    listing = [[file.name for file in files], [file.inode() if linked else version(file) for file in files]]
    return hashlib.sha256(json.dumps(listing).encode()).hexdigest()[:16]


def _take(table: Table, folder: str, period: str, files: Entries) -> Snapshot:
    """Nothing names the new folder until it is whole. If this is killed, the next renewal finds it superseded."""
    leading = [file.name for file in files[:_LEADING_FILES]]
    snapshot = Snapshot(f"{period}.{uuid.uuid4().hex[:12]}", leading, len(files) > len(leading), "", "", is_mixed=False)
    os.makedirs(f"{folder}/{snapshot.name}")
    for file in files:
        link_or_copy(file.path, f"{folder}/{snapshot.file(file.name)}")
    return snapshot._replace(
        stamp=_snapshot_stamp(folder, snapshot),
        contents=_contents(folder, snapshot, files),
        is_mixed=table.has_gained_columns and len(files) > 1 and _differ_in_columns(f"{folder}/{snapshot.name}"),
    )


def _differ_in_columns(folder: str) -> bool:
    """Whether the files in a folder do. True too if one of them cannot be read."""
    files = sql.literal(f"{glob.escape(folder)}/*")
    query = f"""
        select count(distinct columns) > 1
        from (select list((name, duckdb_type) order by name) as columns from parquet_schema({files}) group by file_name)
    """
    try:
        with sql.cursor() as cursor:
            [(differ,)] = cursor.execute(query).fetchall()
    except duckdb.Error:
        return True
    return bool(differ)


def _superseded(home: Home, table: Table, old: Index, new: Index) -> dict[str, float]:
    """Once a partition is replaced or removed, its space is to be freed, so the grace of all of them begins.

    So it does when an earlier period gains one, since a backfill would otherwise leave a large snapshot for each day.
    """
    folder, source = folder_of(home, table), home.tables / table.name
    present = set(os.listdir(folder) if os.path.exists(folder) else ())
    names = present - {snapshot.name for snapshot in new.snapshots.values()}
    just_now = names - set(old.superseded)
    long, _ = _lengths(table)
    were_latest = {snapshot.name for period, snapshot in old.snapshots.items() if len(period) > long}
    only_outgrown = just_now <= were_latest and all(
        version(f"{folder}/{name}/{file}") == version(f"{source}/{file.removesuffix(_LEADING)}")
        for name in just_now
        for file in os.listdir(f"{folder}/{name}")
    )
    latest = time.time() + (_OUTGROWN_SECONDS if only_outgrown else 0)
    return {name: min(old.superseded.get(name, latest), latest) for name in names}


def _held_copy(folder: str, index: Index, source: str, name: str) -> str | None:
    """A file's link or copy in a snapshot, if that is of the version that is stored now."""
    for period in (name[:_DAY], name[:_MONTH], name[:_YEAR]):
        if snapshot := index.snapshots.get(period):
            held = f"{folder}/{snapshot.file(name)}"
            with suppress(FileNotFoundError):
                is_copy = not index.stamp and version(held) == version(f"{source}/{name}")
                if is_copy or os.path.samefile(held, f"{source}/{name}"):
                    return held
    return None
