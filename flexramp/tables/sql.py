"""DuckDB connections with the project's settings, and quoting for text that goes into SQL."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import duckdb

# Nothing may be fetched at run time, and results must not depend on the machine's time zone.
CONFIG: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


def scratch(path: str = ":memory:", options: Mapping[str, str] | None = None) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, config={**CONFIG, **(options or {})})
    connection.execute("set global TimeZone = 'UTC'; set enable_progress_bar = false")
    return connection


@contextmanager
def editing(file: Path, options: Mapping[str, str]) -> Iterator[duckdb.DuckDBPyConnection]:
    """A database file, which need not exist yet. DuckDB cannot write where a path has a `?`, so there it works on a copy."""
    if "?" not in str(file):
        with scratch(str(file), options) as connection:
            yield connection
        return
    with tempfile.TemporaryDirectory(prefix="flexramp-") as folder:
        copy = Path(folder, file.name)
        if file.exists():
            shutil.copyfile(file, copy)
        with scratch(str(copy), options) as connection:
            yield connection
        shutil.copyfile(copy, file)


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
