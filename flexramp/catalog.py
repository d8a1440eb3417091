"""SQL views over the store, and the home's `flexramp.duckdb` that holds them.

DuckDB opens a Parquet file more than once in a query, so a file replaced under it makes the query
fail. Views therefore read snapshots: hard links named after the version that they hold. A snapshot
outlives its partition's replacement by an hour, and costs no space until then.
"""

import glob
import hashlib
import os
import shutil
import time
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from flexramp import journal, sql
from flexramp.files import link_or_copy, replacing, temporary_name, write_atomically
from flexramp.home import Home
from flexramp.schema import SQL_TYPES, Table
from flexramp.tables import TABLES
from flexramp.tables.settlement.outputs import SETTLEMENT_OUTPUTS

GRACE_SECONDS = 3600


def connect(home: Home) -> DuckDBPyConnection:
    """Private views, so that another client's lock on `flexramp.duckdb` is no obstacle."""
    script, connection = refresh(home), sql.scratch()
    try:  # Copied views are not bound until they are used, unlike new ones.
        connection.execute(f"attach {sql.literal(home.database)} as stored (read_only)")
    except duckdb.Error:
        connection.execute(script)
    else:
        connection.execute("copy from database stored to memory (schema); detach stored")
    return connection


def refresh(home: Home) -> str:
    """Bring `flexramp.duckdb` up to date with the store. Returns the SQL of its views."""
    with journal.between_batches(home):
        views = _views(home)
        stamp = home.snapshots / "views.sha256"
        signatures = {mart: hashlib.sha256(view.encode()).hexdigest() for mart, view in views.items()}
        held = stamp.read_text().splitlines() if stamp.exists() else []
        # A view takes milliseconds to bind, so those that have not changed are copied, if the file is as we left it.
        reusable = held[:1] == [_identity(home, views)]
        kept = set(held) if reusable else set()
        if changed := {mart: view for mart, view in views.items() if signatures[mart] not in kept}:
            with replacing(home.database) as temporary:
                if reusable:
                    shutil.copyfile(home.database, temporary)
                with sql.scratch(str(temporary)) as connection:
                    _create(connection, changed)
            write_atomically(stamp, "\n".join([_identity(home, views), *signatures.values()]))
            for table in TABLES.values():
                for snapshot in retired_snapshots(home, table):
                    snapshot.unlink(missing_ok=True)
    return _script(views.values())


def _create(connection: DuckDBPyConnection, views: dict[str, str]) -> None:
    """A mart with an unreadable file fails when it is queried, and holds up no other."""
    try:
        connection.execute(f"begin; {_script(views.values())}")
    except duckdb.Error:
        connection.execute("rollback; create schema if not exists marts")
        for mart, view in views.items():
            try:
                connection.execute(view)
            except duckdb.Error as error:
                words = sql.literal(f"marts.{mart} cannot be read; `flexramp status` says what to do ({error})")
                connection.execute(f"create or replace view marts.{mart} as {_failing(mart, words)}")
    else:
        connection.execute("commit")
    connection.execute("checkpoint")  # Closing would do it too, but would keep quiet about a full disk.


def _failing(mart: str, words: str) -> str:
    table = next((table for table in TABLES.values() if table.mart == mart), None)
    return f"select {_nulls(table) if table else 1} where error({words})"


def _nulls(table: Table) -> str:
    return ", ".join(f'null::{SQL_TYPES[column.kind]} as "{column.name}"' for column in table.columns)


def _views(home: Home) -> dict[str, str]:
    parts: dict[str, list[Table]] = {}
    for table in TABLES.values():
        parts.setdefault(table.mart, []).append(table)
    views = {
        mart: f"create or replace view marts.{mart} as {' union all '.join(select(home, t) for t in tables)};\n"
        f"comment on view marts.{mart} is {sql.literal(tables[0].description)}"
        for mart, tables in parts.items()
    }
    return views | {"settlement_outputs": f"create or replace view marts.settlement_outputs as {SETTLEMENT_OUTPUTS}"}


def _script(views: Iterable[str]) -> str:
    return ";\n".join(["create schema if not exists marts", *views])


def _identity(home: Home, marts: Iterable[str]) -> str:
    """Of the database file, and of the marts that it should have."""
    version = _snapshot_name("", home.database.stat()) if home.database.exists() else ""
    return hashlib.sha256(" ".join([version, *marts]).encode()).hexdigest()


def select(home: Home, table: Table, partitions: Collection[str] | None = None) -> str:
    """A query for a table's rows as they are now: all of them, or some partitions'."""
    snapshots = home.snapshots / table.name
    existing = set(os.listdir(snapshots)) if snapshots.exists() else set()
    files = []
    for entry in _entries(home.tables / table.name):
        if partitions is None or entry.name.removesuffix(".parquet") in partitions:
            name = _snapshot_name(entry.name, entry.stat())
            name = name if name in existing else _take_snapshot(Path(entry.path), snapshots)
            files.append(sql.literal(glob.escape(f"{snapshots}{os.sep}{name}")))
    if not files:
        return f"select {_nulls(table)} where false"
    return f"select * from read_parquet([{', '.join(files)}], hive_partitioning = false)"


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    if not folder.exists():
        return []
    return sorted((e for e in os.scandir(folder) if e.name.endswith(".parquet")), key=lambda e: e.name)


def _snapshot_name(file_name: str, status: os.stat_result) -> str:
    return f"{file_name.removesuffix('.parquet')}.{status.st_mtime_ns:x}-{status.st_size:x}.parquet"


def _take_snapshot(file: Path, folder: Path) -> str:
    temporary = temporary_name(folder / file.name)
    try:
        link_or_copy(file, temporary)
        # Named after what was linked, which may be newer than what was listed.
        name = _snapshot_name(file.name, temporary.stat())
        os.replace(temporary, folder / name)
    finally:
        temporary.unlink(missing_ok=True)
    return name


def retired_snapshots(home: Home, table: Table) -> Iterator[Path]:
    current = {entry.name.removesuffix(".parquet"): entry for entry in _entries(home.tables / table.name)}
    for snapshot in _entries(home.snapshots / table.name):
        successor = current.get(snapshot.name.split(".")[0])
        if successor and snapshot.name == _snapshot_name(successor.name, successor.stat()):
            continue
        # Losing its other link changes a snapshot's ctime, which dates the partition's removal.
        replaced_at = (successor or snapshot).stat().st_ctime
        if time.time() - replaced_at > GRACE_SECONDS:
            yield Path(snapshot.path)
