"""SQL views over the store's snapshots, and the home's `flexramp.duckdb` that holds them.

A view has a branch for each snapshot, which says what trade dates it holds. DuckDB's own optimiser then leaves out the
branches that a query's dates rule out, for any client.
"""

import glob
import hashlib
import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date, timedelta
from functools import cache
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from flexramp.storage import journal, snapshots
from flexramp.storage.files import remove_whole, replacing, write_atomically
from flexramp.storage.home import Home
from flexramp.storage.query_dates import Ranges, dates_needed
from flexramp.tables import TABLES, sql
from flexramp.tables.marts import MARTS, Mart
from flexramp.tables.schema import SQL_TYPES, Column, Table
from flexramp.vocabulary import trade_calendar

GRACE_SECONDS = 3600  # How long a replaced partition stays readable.
_OLDEST_FORMAT = {"storage_compatibility_version": "v1.0.0"}  # So that a client with DuckDB 1.1 opens the file.

Indexes = Mapping[Table, snapshots.Index | None]


def connect(home: Home, query: str | None = None) -> DuckDBPyConnection:
    """Private views, so that another client's lock on `flexramp.duckdb` is no obstacle. A read-only home opens too.

    With `query`, the connection is for that alone: its marts may lack the periods that the query does not need.
    """
    if os.access(home.path, os.W_OK):
        (indexes, views), current = _refreshed(home), True
    else:
        indexes = {table: snapshots.current(home, table) for table in TABLES.values()}
        views = _views(home, indexes)
        current = not _changed(home, views)
    connection = sql.scratch()
    if not (current and _copy_views(connection, home)):
        _create(connection, views)
    for mart, dates in dates_needed(query).items() if query else ():
        _create(connection, {mart: _view(home, MARTS[mart], indexes, dates)})
    return connection


def _copy_views(connection: DuckDBPyConnection, home: Home) -> bool:
    """Copied views are not bound until they are used, unlike new ones. False if the file cannot be had."""
    try:
        connection.execute(f"attach {sql.literal(home.database)} as stored (read_only)")
        connection.execute("copy from database stored to memory (schema); detach stored")
    except duckdb.Error:
        return False
    return True


def refresh(home: Home) -> str:
    """Bring `flexramp.duckdb` up to date with the store. Returns the SQL of its views."""
    _, views = _refreshed(home)
    return _script(views.values())


def _refreshed(home: Home) -> tuple[Indexes, dict[str, str]]:
    with journal.between_batches(home):
        indexes = {table: snapshots.current(home, table) or snapshots.renew(home, table) for table in TABLES.values()}
        views = _views(home, indexes)
        if changed := _changed(home, views):
            with replacing(home.database) as temporary:
                is_update = len(changed) < len(views)
                if is_update:  # A view takes milliseconds to bind, so the others are copied.
                    shutil.copyfile(home.database, temporary)
                with sql.editing(temporary, _OLDEST_FORMAT) as connection:
                    _create(connection, changed)
                    connection.execute("checkpoint")  # Closing would too, but would keep quiet about a full disk.
                if is_update:
                    _restore_the_end(temporary, home.database)
            write_atomically(_stamp(home), "\n".join([_identity(home, views), *map(_signature, views.values())]))
            for table, index in indexes.items():
                for snapshot in retired_snapshots(home, table) if index.superseded else ():
                    remove_whole(snapshot)
    return indexes, views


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


def _failing(mart: str, words: str) -> str:
    return f"select {_nulls(MARTS[mart].columns)} where error({words})"


def _nulls(columns: Iterable[Column]) -> str:
    return ", ".join(f'null::{SQL_TYPES[column.kind]} as "{column.name}"' for column in columns)


def _views(home: Home, indexes: Indexes) -> dict[str, str]:
    return {name: _view(home, mart, indexes) for name, mart in MARTS.items()}


def _view(home: Home, mart: Mart, indexes: Indexes, dates: Ranges | None = None) -> str:
    query = mart.query([_select_periods(home, table, indexes[table], dates) for table in mart.tables])
    return f"create or replace view marts.{mart.name} as {query};\n{_comments(mart)}"


@cache
def _comments(mart: Mart) -> str:
    described = {f"view marts.{mart.name}": mart.shape.description}
    described |= {f'column marts.{mart.name}."{column.name}"': column.in_words for column in mart.columns}
    return ";\n".join(f"comment on {subject} is {sql.literal(words)}" for subject, words in described.items())


def _script(views: Iterable[str]) -> str:
    return ";\n".join(["create schema if not exists marts", *views])


def _identity(home: Home, marts: Iterable[str]) -> str:
    """Of the database file, and of the marts that it should have."""
    version = snapshots.version(home.database)
    return hashlib.sha256(" ".join([version, *_OLDEST_FORMAT.values(), *marts]).encode()).hexdigest()


def select(home: Home, table: Table, partitions: Collection[str]) -> str:
    """A query for the rows of some of a table's partitions, as they are now."""
    return _read(table, map(glob.escape, snapshots.files_of(home, table, partitions)), is_mixed=True)


def _select_periods(home: Home, table: Table, index: snapshots.Index | None, dates: Ranges | None) -> str:
    """A branch for each period, or for those that hold any of the dates."""
    branches = []
    for period, patterns in _patterns(home, table, index).items():
        rows = _read(table, patterns, is_mixed=index is None or index.snapshots[period].is_mixed)
        if not (table.partitioned and (ends := _trade_dates(period, table.hourly))):
            branches.append(rows)
        elif dates is None or any(first <= ends[1] and ends[0] <= last for first, last in dates):
            branches.append(f"{rows} where trade_date between date '{ends[0]}' and date '{ends[1]}'")
    return " union all ".join(branches) or _no_rows(table)


def _patterns(home: Home, table: Table, index: snapshots.Index | None) -> dict[str, list[str]]:
    """Each period's files. With no index, as in a read-only copy of a home, they are the store's own."""
    if index is None:
        periods = snapshots.by_period(table, snapshots.entries(home.tables / table.name))
        return {period: [glob.escape(file.path) for file in files] for period, files in periods.items()}
    folder = glob.escape(snapshots.folder_of(home, table))
    return {period: [f"{folder}/{each}" for each in held.patterns] for period, held in index.snapshots.items()}


@cache
def _trade_dates(period: str, hourly: bool) -> tuple[date, date] | None:
    """The first and last that a year, a month or a day can hold. None for a stray file's name."""
    try:
        first = date.fromisoformat(f"{period}-01-01"[: len("2026-06-17")])
        last = [first.replace(month=12, day=31), trade_calendar.month_of(first)[-1], first][period.count("-")]
        return first - timedelta(1) if hourly else first, last  # Hours are named in UTC, where a date begins earlier.
    except (ValueError, IndexError, OverflowError):
        return None


def _read(table: Table, patterns: Iterable[str], *, is_mixed: bool) -> str:
    """To unite files by name, DuckDB opens them all before it looks at a query's dates. So only mixed ones are."""
    files = ", ".join(map(sql.literal, patterns))
    if not files:
        return _no_rows(table)
    if table.has_gained_columns:
        stored = f"read_parquet([{files}], hive_partitioning = false, union_by_name = {is_mixed})"
        return f"select {_with_defaults(table)} from ({_no_rows(table)} union all by name select * from {stored})"
    return f"select * from read_parquet([{files}], hive_partitioning = false)"


def _with_defaults(table: Table) -> str:
    """A select list in which a column that older files lack holds its default."""
    filled = [
        f'coalesce("{column.name}", {sql.literal(column.default)}::{SQL_TYPES[column.kind]}) as "{column.name}"'
        for column in table.columns
        if column.may_be_unstored and column.default is not None
    ]
    return f"* replace ({', '.join(filled)})" if filled else "*"


def _no_rows(table: Table) -> str:
    return f"select {_nulls(table.columns)} where false"


def retired_snapshots(home: Home, table: Table) -> Iterator[Path]:
    return snapshots.retired(home, table, GRACE_SECONDS)
