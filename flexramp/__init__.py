"""What every stage stands on: calendar, settings, table schemas, store, readers and sample data."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flexramp.errors import FlexrampError

if TYPE_CHECKING:
    from os import PathLike

    from duckdb import DuckDBPyConnection

__all__ = ["FlexrampError", "__version__", "connect"]
__version__ = "0.1.0"


def connect(home: str | PathLike[str] | None = None) -> DuckDBPyConnection:
    """A DuckDB connection with the `marts` of a home, as they stand now. Times show in UTC.

    The connection keeps that state while jobs run; connect again to see newer results.
    """
    from flexramp import catalog
    from flexramp.home import Home

    return catalog.connect(Home.open(home))
