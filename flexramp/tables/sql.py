"""DuckDB connections with the project's settings, and quoting for text that goes into SQL."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import duckdb

# Nothing may be fetched at run time, and results must not depend on the machine's time zone.
CONFIG: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


def scratch(path: str = ":memory:", options: Mapping[str, str] | None = None) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, config={**CONFIG, **(options or {})})
    connection.execute("set global TimeZone = 'UTC'; set enable_progress_bar = false")
    return connection


def cursor() -> duckdb.DuckDBPyConnection:
    """For queries on registered frames alone: far quicker to open than a database of its own."""
    return _shared().cursor()


@cache
def _shared() -> duckdb.DuckDBPyConnection:
    return scratch()


def records(connection: duckdb.DuckDBPyConnection, query: str, *parameters: Any) -> list[dict[str, Any]]:
    return connection.sql(query, params=parameters).to_arrow_table().to_pylist()


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def same(left: str, right: str, columns: Iterable[str]) -> str:
    """A condition for joining two relations on some columns, in which one empty value matches another."""
    return " and ".join(f"{left}.{name} is not distinct from {right}.{name}" for name in map(identifier, columns))
