"""The marts of a few trade dates, kept ready between requests.

Here `marts.prices` holds only the chosen dates, whatever a query's filters. It is a view, made when a query first names
it, and again when its partitions change.
"""

import copy
import os
import queue
import re
import threading
import uuid
import weakref
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache
from typing import Any

import pyarrow.parquet as pq
from duckdb import DuckDBPyConnection
from pyarrow import ArrowException

from flexramp.stages.watch import Watch, folder_stamp
from flexramp.storage import catalog, journal, snapshots
from flexramp.storage.home import Home
from flexramp.storage.store import WHOLE, Store
from flexramp.tables import INGESTED, TABLES, sql
from flexramp.tables.schema import Table
from flexramp.tables.settlement.outputs import SETTLEMENT_OUTPUTS
from flexramp.vocabulary import trade_calendar

Row = dict[str, Any]
Reader = Callable[[Iterable[Table], Sequence[date]], None]  # Told what a query is about to read.
KEPT_DAYS, KEPT_RANGES = 12, 4  # Apart, so that paging through days does not drop a month.
_DISUSED: queue.SimpleQueue[str] = queue.SimpleQueue()
_PARTS = {table.mart: [part for part in TABLES.values() if part.mart == table.mart] for table in TABLES.values()}


class Marts:
    """Safe to share between threads: every query has a cursor of its own."""

    def __init__(self, home: Home, first: date, last: date) -> None:
        self._store, self._first = Store(home), first
        self._dates = trade_calendar.days(first, last)
        self._days = [str(day) for day in self._dates]
        self._hours = trade_calendar.hour_keys(first, last)
        # A catalog in the shared database, since a database of its own takes longer to open than most pages to draw.
        self._catalog = f"dates_{uuid.uuid4().hex}"
        weakref.finalize(
            self, _DISUSED.put, self._catalog
        )  # The collector may run within a query, so this only notes it.
        with _database().cursor() as cursor, suppress(queue.Empty):
            cursor.execute(f"attach ':memory:' as {self._catalog}; create schema {self._catalog}.marts")
            while True:
                cursor.execute(f"detach database if exists {_DISUSED.get_nowait()}")
        self._lock = threading.Lock()
        self._sources: dict[str, str] = {}
        self._stamps: dict[str, list[int | None]] = {}
        self._reader: Reader | None = None
        self._original: Marts | None = None  # A copy keeps the catalog alive through this.

    def telling(self, reader: Reader | None) -> "Marts":
        """The same marts, for one request."""
        own = copy.copy(self)
        own._reader, own._original = reader, self
        return own

    def rows(self, query: str, **parameters: Any) -> list[Row]:
        """`$name` in the query is bound to that parameter, and `$day` to the first trade date."""
        given = {"day": self._first} | parameters
        used = {name: given[name] for name in re.findall(r"\$(\w+)", query) if name in given}
        with self.cursor(query) as cursor:
            cursor.execute(query, used)  # `sql` would bind the query twice.
            names = [column[0] for column in cursor.description]
            return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    def values(self, query: str, **parameters: Any) -> list[Any]:
        """The first column."""
        return [next(iter(row.values())) for row in self.rows(query, **parameters)]

    def cursor(self, naming: str) -> DuckDBPyConnection:
        """A cursor on which each `marts.x` that the text names is up to date. Use it in a `with`."""
        journal.recover(self._store.home)
        if self._reader:
            self._reader(_tables_named(naming), self._dates)
        with self._lock:
            cursor = _database().cursor()
            cursor.execute(f"use {self._catalog}")
            self._prepare(cursor, naming)
            return cursor

    def _prepare(self, cursor: DuckDBPyConnection, naming: str) -> None:
        for mart in dict.fromkeys(re.findall(r"\bmarts\.(\w+)", naming)):
            if mart == "settlement_outputs":
                self._prepare(cursor, SETTLEMENT_OUTPUTS)
                cursor.execute(f"create view if not exists marts.{mart} as {SETTLEMENT_OUTPUTS}")
            elif mart in _PARTS:
                self._renew(cursor, mart)

    def _renew(self, cursor: DuckDBPyConnection, mart: str) -> None:
        """Listing a month's hours takes longer than a query, so it is done only when their folders have changed."""
        home, parts = self._store.home, _PARTS[mart]
        folders = (folder for part in parts for folder in (home.tables / part.name, snapshots.folder_of(home, part)))
        stamps = list(map(folder_stamp, folders))
        if None not in stamps and stamps == self._stamps.get(mart):
            return
        source = " union all ".join(catalog.select(home, part, self._keys(part)) for part in parts)
        if source != self._sources.get(mart):
            cursor.execute(f"create or replace view marts.{mart} as {source}")
            self._sources[mart] = source
        self._stamps[mart] = stamps

    def _keys(self, table: Table) -> list[str]:
        return self._hours if table.hourly else self._days if table.partitioned else [WHOLE]


class Warehouse:
    """A home's `Marts` for the ranges of dates that were used last."""

    def __init__(self, home: Home) -> None:
        self._store = Store(home)
        self._days = lru_cache(KEPT_DAYS)(lambda day: Marts(home, day, day))
        self._ranges = lru_cache(KEPT_RANGES)(lambda first, last: Marts(home, first, last))
        self._listed: dict[Table, tuple[int | None, set[date]]] = {}
        self._has_rows: dict[tuple[Table, str], tuple[tuple[int, int], bool]] = {}
        self._reader: Reader | None = None
        self.watch = Watch(home)

    def telling(self, reader: Reader) -> "Warehouse":
        """The same warehouse, for one request."""
        own = copy.copy(self)
        own._reader = reader
        return own

    def marts(self, first: date, last: date | None = None) -> Marts:
        return (self._days(first) if last in (None, first) else self._ranges(first, last)).telling(self._reader)

    def dates(self, tables: Iterable[Table]) -> list[date]:
        """The trade dates on which any of the tables has rows, in order. A stored hour or input counts as having some."""
        return sorted(set[date]().union(*map(self._dates_of, tables)))

    def has_rows(self, table: Table) -> bool:
        return bool(self._dates_of(table)) if table.partitioned else self._is_filled(table, WHOLE)

    def _dates_of(self, table: Table) -> set[date]:
        """Every page asks, so a table is listed again only when its folder changes."""
        stamp = folder_stamp(self._store.home.tables / table.name)
        listed_at, dates = self._listed.get(table, (None, set()))
        if stamp is None or listed_at != stamp:
            keys = self._store.partitions(table)
            if not table.hourly and table not in INGESTED:
                keys = [key for key in keys if self._is_filled(table, key)]
            dates = set(map(_trade_date, keys))
            self._listed[table] = stamp, dates
        return dates

    def _is_filled(self, table: Table, key: str) -> bool:
        path = f"{self._store.home.tables}/{table.name}/{key}.parquet"
        try:
            status = os.stat(path)
            version, known = (status.st_ino, status.st_mtime_ns), self._has_rows.get((table, key))
            if known is None or known[0] != version:
                known = self._has_rows[table, key] = version, pq.read_metadata(path).num_rows > 0
        except FileNotFoundError:
            return False
        except (OSError, ArrowException):  # The page of that date reports the damage, and the others still open.
            return True
        return known[1]


def _tables_named(text: str) -> list[Table]:
    marts = re.findall(r"\bmarts\.(\w+)", text.replace("marts.settlement_outputs", SETTLEMENT_OUTPUTS))
    return [table for mart in dict.fromkeys(marts) for table in _PARTS.get(mart, ())]


@cache
def _database() -> DuckDBPyConnection:
    """A page's queries are small, and on busy cores a second thread only adds waiting."""
    connection = sql.scratch()
    connection.execute("set threads = 1; set global parquet_metadata_cache = true")
    connection.execute("set global enable_external_file_cache = false")
    return connection


@lru_cache(100_000)
def _trade_date(key: str) -> date:
    return trade_calendar.trade_date_of(key) if "T" in key else date.fromisoformat(key)
