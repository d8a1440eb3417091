"""One dbt build on a private DuckDB, which reads the store through views and is thrown away after."""

import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from assets.dbt import project
from flexramp import catalog, sql
from flexramp.errors import FlexrampError
from flexramp.home import Home
from flexramp.lineage import Span
from flexramp.schema import Table
from flexramp.store import Store, by_trade_date

_MEMORY_SHARE = 0.4  # Of DuckDB's default limit. Past it a build spills to disk, which leaves room for the results.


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

    def dates(self, table: Table, column: str = "trade_date") -> list[date]:
        return [
            day for (day,) in self.connection.sql(f"select distinct {column} from {table.name} order by 1").fetchall()
        ]


def selection(tables: Iterable[Table]) -> str:
    return " ".join(f"+{table.name}" for table in tables)


def partitions_in(store: Store, spans: Iterable[Span]) -> dict[Table, set[str]]:
    """The stored partitions of each table that the spans cover."""
    found: dict[Table, set[str]] = {}
    listing = cache(store.partitions)
    for span in spans:
        found.setdefault(span.table, set()).update(span.among(listing(span.table)))
    return found


@contextmanager
def with_sources(
    work: Path, home: Home, sources: Mapping[Table, Collection[str] | None], parameters: Mapping[str, pa.Table | str]
) -> Iterator[DuckDBPyConnection]:
    """The database that dbt builds in, which lasts as long as the block.

    `sources` names the partitions that each stored table shows; None is all. A parameter is rows, or a query.
    """
    with sql.scratch(str(work / "work.duckdb")) as connection:
        amount, unit = connection.sql("select current_setting('memory_limit')").fetchall()[0][0].split()
        connection.execute(f"set memory_limit = '{float(amount) * _MEMORY_SHARE} {unit}'")
        connection.execute("set global preserve_insertion_order = false; attach ':memory:' as built; use built")
        connection.execute("create schema store; create schema run")
        store = Store(home)
        for table, partitions in sources.items():
            for key in store.partitions(table) if partitions is None else partitions:
                store.verify(table, key)  # DuckDB would read damaged values without a word.
            connection.execute(f"create view store.{table.name} as {catalog.select(home, table, partitions)}")
        for name, rows in parameters.items():
            if isinstance(rows, str):
                connection.execute(f"create view run.{name} as {rows}")
            else:
                connection.from_arrow(rows).create(f"run.{name}")
        yield connection


@contextmanager
def build(
    home: Home,
    tables: Iterable[Table],
    sources: Mapping[Table, Collection[str] | None],
    parameters: Mapping[str, pa.Table | str],
    faults: str | None = None,
) -> Iterator[Built]:
    """Build `tables` and the models above them, with their data tests.

    `faults` is a model above them with a `fault` for each thing wrong with the user's inputs, in words.
    """
    pa.default_memory_pool().release_unused()  # What earlier steps have freed, which DuckDB cannot use.
    with (
        tempfile.TemporaryDirectory(dir=home.scratch, prefix="dbt-") as work,
        with_sources(Path(work), home, sources, parameters) as connection,
    ):
        project.run(Path(work), "build", "--select", selection(tables), "--exclude-resource-type", "unit_test")
        if faults and (found := connection.sql(f"select count(*), min(fault) from {faults}").fetchall()[0])[0]:
            raise FlexrampError(found[1] + (f" ({found[0] - 1:,} more faults follow it)" if found[0] > 1 else ""))
        yield Built(connection)
