"""One dbt build on a private DuckDB, which reads the store through views and is thrown away after."""

import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection

from assets.dbt import compiled, project
from assets.dbt.project import ModelError
from assets.steps import View, Workspace
from flexramp.storage.base import Readable, by_trade_date
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.tables import sql
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError

_MEMORY_SHARE = 0.4  # Of DuckDB's default limit. Past it a build spills to disk, which leaves room for the results.


class Stored(NamedTuple):
    """Partitions that reach the models as a parameter, and not under their table's own name."""

    store: Readable
    table: Table
    partitions: Collection[str]


Sources = Mapping[Table, Collection[str] | None]  # The partitions that each stored table shows; None is all.
Parameters = Mapping[str, pa.Table | Stored | str]  # Rows, partitions, or a query.


@dataclass(frozen=True)
class Built:
    connection: DuckDBPyConnection

    def rows(self, table: Table, day: date) -> pa.Table:
        return self._rows_by_day(table, [day])[day]

    def _rows_by_day(self, table: Table, days: list[date]) -> dict[date, pa.Table]:
        """In one query, which for small partitions costs far less than one each."""
        order, wanted = ", ".join(map(sql.identifier, table.key)), ", ".join(f"date '{day}'" for day in days)
        query = f"select * from {table.name} where trade_date in ({wanted}) order by trade_date, {order}"
        rows = self.connection.sql(query).to_arrow_table()
        return dict.fromkeys(days, rows.slice(0, 0)) | dict(by_trade_date(rows))

    def days(
        self, tables: Sequence[Table], dates: list[date], at_once: int = 1
    ) -> Iterator[tuple[date, dict[Table, pa.Table]]]:
        """Each date's tables, of which `at_once` dates' are in memory together."""
        for first in range(0, len(dates), at_once):
            rows = {table: self._rows_by_day(table, dates[first : first + at_once]) for table in tables}
            for day in dates[first : first + at_once]:
                yield day, {table: rows[table].pop(day) for table in tables}

    def keep_only(self, tables: Sequence[Table]) -> None:
        """Drop the other models' rows, which leaves their memory for these tables' results. A view keeps what it reads."""
        nodes, parents = project.manifest()["nodes"], project.manifest()["parent_map"]
        built = {node for node in project.above(map(project.node_of, tables)) if node in nodes}
        views = {node for node in built if nodes[node]["config"]["materialized"] == "view"}
        kept = set(map(project.node_of, tables))
        while more := {parent for node in kept & views for parent in parents[node]} - kept:
            kept |= more
        for node in built - kept - views:
            self.connection.execute(f"drop table {sql.identifier(nodes[node]['name'])}")

    def dates(self, table: Table, column: str = "trade_date") -> list[date]:
        return [
            day for (day,) in self.connection.sql(f"select distinct {column} from {table.name} order by 1").fetchall()
        ]


def partitions_in(store: Readable, spans: Iterable[Span]) -> dict[Table, set[str]]:
    """The stored partitions of each table that the spans cover."""
    found: dict[Table, set[str]] = {}
    for span in spans:
        found.setdefault(span.table, set()).update(store.between(span.table, *span.ends))
    return found


@contextmanager
def with_sources(
    work: Path, home: Home | Readable, sources: Sources, parameters: Parameters, *, for_dbt: bool = True
) -> Iterator[DuckDBPyConnection]:
    """The database to build in, which lasts as long as the block. dbt reaches it by the name of a file in `work`."""
    store = Store(home) if isinstance(home, Home) else home
    with sql.scratch(str(work / "work.duckdb") if for_dbt else ":memory:") as connection:
        amount, unit = connection.sql("select current_setting('memory_limit')").fetchall()[0][0].split()
        connection.execute(f"set memory_limit = '{float(amount) * _MEMORY_SHARE} {unit}'")
        connection.execute(f"set temp_directory = {sql.literal(work / 'spilled')}")
        connection.execute("set global preserve_insertion_order = false; attach ':memory:' as built; use built")
        connection.execute("create schema store; create schema run")
        for table, partitions in sources.items():
            keys = store.partitions(table) if partitions is None else partitions
            store.expose(connection, f"store.{table.name}", table, keys)
        for name, given in parameters.items():
            if isinstance(given, str):
                connection.execute(f"create view run.{name} as {given}")
            elif isinstance(given, Stored):
                given.store.expose(connection, f"run.{name}", given.table, given.partitions)
            else:
                connection.from_arrow(given).create(f"run.{name}")
        yield connection


def build(
    home: Home, tables: Iterable[Table], sources: Sources, parameters: Parameters, faults: str | None = None
) -> AbstractContextManager[Built]:
    """The same as `build_from`, on all of a home."""
    return build_from(Workspace.of(home), tables, sources, parameters, faults)


@contextmanager
def build_from(
    view: View, tables: Iterable[Table], sources: Sources, parameters: Parameters, faults: str | None = None
) -> Iterator[Built]:
    """Build `tables` and the models above them, with their data tests.

    `faults` is a model above them with a `fault` for each thing wrong with the user's inputs, in words.
    """
    pa.default_memory_pool().release_unused()  # What earlier steps have freed, which DuckDB cannot use.
    with (
        tempfile.TemporaryDirectory(dir=view.home.scratch, prefix="dbt-") as work,
        with_sources(Path(work), view.store, sources, parameters, for_dbt=not view.in_memory) as connection,
    ):
        if view.in_memory:
            compiled.build(connection, list(tables))
        else:
            try:
                project.build(Path(work), list(tables))
            except ModelError as error:
                raise _with_record(error, Path(work), view.home) from error
        if faults and (found := connection.sql(f"select count(*), min(fault) from {faults}").fetchall()[0])[0]:
            raise FlexrampError(found[1] + (f" ({found[0] - 1:,} more faults follow it)" if found[0] > 1 else ""))
        yield Built(connection)


def _with_record(error: ModelError, work: Path, home: Home) -> ModelError:
    """Keep dbt's log and the failed node's SQL, which would go with the private database."""
    kept = home.dbt / "failures" / f"{datetime.now(UTC):%Y%m%dT%H%M%S}-{error.node[:80]}"
    with suppress(OSError):
        write_atomically(kept / f"{error.node[:80]}.sql", error.compiled_sql)
        shutil.copyfile(work / "dbt.log", kept / "dbt.log")
        return ModelError(error.node, f"{error.cause.strip()}\nIts compiled SQL and dbt's log are in {kept}")
    return error
