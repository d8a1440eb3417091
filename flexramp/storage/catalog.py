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
from contextlib import suppress
from functools import cache
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from flexramp.storage import journal
from flexramp.storage.files import link_or_copy, replacing, temporary_name, write_atomically
from flexramp.storage.home import Home
from flexramp.tables import TABLES, sql
from flexramp.tables.marts import MARTS, Mart
from flexramp.tables.schema import SQL_TYPES, Column, Table

GRACE_SECONDS = 3600
_OLDEST_FORMAT = {"storage_compatibility_version": "v1.0.0"}  # So that a client with DuckDB 1.1 opens the file.


def connect(home: Home) -> DuckDBPyConnection:
    """Private views, so that another client's lock on `flexramp.duckdb` is no obstacle. A read-only home opens too."""
    if os.access(home.path, os.W_OK):
        script, current = refresh(home), True
    else:
        views = _views(home)
        script, current = _script(views.values()), not _changed(home, views)
    connection = sql.scratch()
    if current:
        with suppress(duckdb.Error):  # Copied views are not bound until they are used, unlike new ones.
            connection.execute(f"attach {sql.literal(home.database)} as stored (read_only)")
            connection.execute("copy from database stored to memory (schema); detach stored")
            return connection
    connection.execute(script)
    return connection


def refresh(home: Home) -> str:
    """Bring `flexramp.duckdb` up to date with the store. Returns the SQL of its views."""
    with journal.between_batches(home):
        views = _views(home)
        if changed := _changed(home, views):
            with replacing(home.database) as temporary:
                is_update = len(changed) < len(views)
                if is_update:  # A view takes milliseconds to bind, so the others are copied.
                    shutil.copyfile(home.database, temporary)
                with sql.scratch(str(temporary), _OLDEST_FORMAT) as connection:
                    _create(connection, changed)
                if is_update:
                    _restore_the_end(temporary, home.database)
            write_atomically(_stamp(home), "\n".join([_identity(home, views), *map(_signature, views.values())]))
            for table in TABLES.values():
                for snapshot in retired_snapshots(home, table):
                    snapshot.unlink(missing_ok=True)
    return _script(views.values())


def _restore_the_end(new: Path, old: Path) -> None:
    """DuckDB reads a file's header in one open and its blocks in another, and the file may be replaced in between.

    An update leaves the old header's blocks as they were, but cuts off those at the end. With them, either header works.
    """
    with old.open("rb") as source, new.open("ab") as target:
        source.seek(target.tell())
        shutil.copyfileobj(source, target)


def _changed(home: Home, views: dict[str, str]) -> dict[str, str]:
    """The views that `flexramp.duckdb` lacks. That is all of them, unless the file is as we left it."""
    held = _stamp(home).read_text().splitlines() if _stamp(home).exists() else []
    kept = set(held) if held[:1] == [_identity(home, views)] else set()
    return {mart: view for mart, view in views.items() if _signature(view) not in kept}


def _stamp(home: Home) -> Path:
    return home.snapshots / "views.sha256"


def _signature(view: str) -> str:
    return hashlib.sha256(view.encode()).hexdigest()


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
    return f"select {_nulls(MARTS[mart].columns)} where error({words})"


def _nulls(columns: Iterable[Column]) -> str:
    return ", ".join(f'null::{SQL_TYPES[column.kind]} as "{column.name}"' for column in columns)


def _views(home: Home) -> dict[str, str]:
    queries = {mart: mart.query([select(home, table) for table in mart.tables]) for mart in MARTS.values()}
    return {
        mart.name: f"create or replace view marts.{mart.name} as {query};\n{_comments(mart)}"
        for mart, query in queries.items()
    }


@cache
def _comments(mart: Mart) -> str:
    described = {f"view marts.{mart.name}": mart.shape.description}
    described |= {f'column marts.{mart.name}."{column.name}"': column.in_words for column in mart.columns}
    return ";\n".join(f"comment on {subject} is {sql.literal(words)}" for subject, words in described.items())


def _script(views: Iterable[str]) -> str:
    return ";\n".join(["create schema if not exists marts", *views])


def _identity(home: Home, marts: Iterable[str]) -> str:
    """Of the database file, and of the marts that it should have."""
    version = _snapshot_name("", home.database.stat()) if home.database.exists() else ""
    return hashlib.sha256(" ".join([version, *_OLDEST_FORMAT.values(), *marts]).encode()).hexdigest()


def select(home: Home, table: Table, partitions: Collection[str] | None = None) -> str:
    """A query for a table's rows as they are now: all of them, or some partitions'."""
    snapshots = home.snapshots / table.name
    existing = set(os.listdir(snapshots)) if snapshots.exists() else set()
    files = []
    for entry in _entries(home.tables / table.name):
        if partitions is None or entry.name.removesuffix(".parquet") in partitions:
            name = _snapshot_name(entry.name, entry.stat())
            if name in existing:
                file = f"{snapshots}{os.sep}{name}"
            elif os.access(home.path, os.W_OK):
                file = f"{snapshots}{os.sep}{_take_snapshot(Path(entry.path), snapshots)}"
            else:
                file = entry.path
            files.append(sql.literal(glob.escape(file)))
    no_rows = f"select {_nulls(table.columns)} where false"
    if not files:
        return no_rows
    if any(column.may_be_unstored for column in table.columns):
        stored = f"read_parquet([{', '.join(files)}], hive_partitioning = false, union_by_name = true)"
        return f"select {_with_defaults(table)} from ({no_rows} union all by name select * from {stored})"
    return f"select * from read_parquet([{', '.join(files)}], hive_partitioning = false)"


def _with_defaults(table: Table) -> str:
    """A select list in which a column that older files lack holds its default."""
    filled = [
        f'coalesce("{column.name}", {sql.literal(column.default)}::{SQL_TYPES[column.kind]}) as "{column.name}"'
        for column in table.columns
        if column.may_be_unstored and column.default is not None
    ]
    return f"* replace ({', '.join(filled)})" if filled else "*"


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
