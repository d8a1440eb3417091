"""One dbt build on a private DuckDB, which reads the store through views and is thrown away after."""

import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from assets.dbt import project
from flexramp import catalog, sql
from flexramp.home import Home
from flexramp.schema import Table


@dataclass(frozen=True)
class Built:
    connection: DuckDBPyConnection

    def rows(self, table: Table, day: date) -> pa.Table:
        order = ", ".join(map(sql.identifier, table.key))
        query = f"select * from {table.name} where trade_date = date '{day}' order by {order}"
        return self.connection.sql(query).to_arrow_table()

    def dates(self, table: Table, column: str = "trade_date") -> list[date]:
        return [
            day for (day,) in self.connection.sql(f"select distinct {column} from {table.name} order by 1").fetchall()
        ]


def selection(tables: Iterable[Table]) -> str:
    return " ".join(f"+{table.name}" for table in tables)


def create_sources(
    work: Path, home: Home, sources: Mapping[Table, Collection[str] | None], parameters: Mapping[str, pa.Table]
) -> None:
    """`sources` names the partitions that each stored table shows; None is all of them."""
    with sql.scratch(str(work / "work.duckdb")) as connection:
        connection.execute("create schema store; create schema run")
        for table, partitions in sources.items():
            connection.execute(f"create view store.{table.name} as {catalog.select(home, table, partitions)}")
        for name, rows in parameters.items():
            connection.from_arrow(rows).create(f"run.{name}")


@contextmanager
def build(
    home: Home,
    tables: Iterable[Table],
    sources: Mapping[Table, Collection[str] | None],
    parameters: Mapping[str, pa.Table],
) -> Iterator[Built]:
    """Build `tables` and the models above them, with their data tests."""
    with tempfile.TemporaryDirectory(dir=home.scratch, prefix="dbt-") as folder:
        work = Path(folder)
        create_sources(work, home, sources, parameters)
        project.run(work, "build", "--select", selection(tables), "--exclude-resource-type", "unit_test")
        with sql.scratch(str(work / "work.duckdb")) as connection:
            yield Built(connection)
