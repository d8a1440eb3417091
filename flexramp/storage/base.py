"""What every store offers: a home's files, the library's memory, and a step's view of either."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any, Protocol

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar

if TYPE_CHECKING:
    import pandas as pd
    from duckdb import DuckDBPyConnection

WHOLE = "all"  # The one partition of a table that has no trade date.
Partition = date | str
Recipe = dict[str, Any]


@dataclass(frozen=True)
class Provenance:
    """`digest` identifies the rows; `recipe` the settings, inputs and code that they came from."""

    digest: str
    rows: int
    recipe: Recipe
    checksum: str = ""  # Of a file's bytes, which shows damage.


class Readable(ABC):
    @abstractmethod
    def partitions(self, table: Table) -> list[str]:
        """The keys of the stored partitions, in order."""

    @abstractmethod
    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        """The rows of those of the partitions that are stored."""

    @abstractmethod
    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        """None if the partition is not stored."""

    def between(self, table: Table, first: str, last: str) -> list[str]:
        """The keys of the stored partitions from `first` to `last`, in order. A home need not list them all for it."""
        keys = self.partitions(table)
        return keys[bisect_left(keys, first) : bisect_right(keys, last)]

    def on_dates(self, table: Table, dates: Iterable[date] | None) -> list[str]:
        """The keys of a dated table's stored partitions on those trade dates, or on all, in order."""
        if dates is None:
            return self.partitions(table)
        ranges = trade_calendar.stretches(dates)
        if table.hourly:
            ends = [(trade_calendar.hour_keys(first)[0], trade_calendar.hour_keys(last)[-1]) for first, last in ranges]
        else:
            ends = [(str(first), str(last)) for first, last in ranges]
        return [key for first, last in ends for key in self.between(table, first, last)]

    def holds(self, table: Table, partition: Partition) -> bool:
        return bool(self.between(table, str(partition), str(partition)))

    def expose(self, connection: DuckDBPyConnection, name: str, table: Table, partitions: Collection[str]) -> None:
        """Make the rows of those partitions a relation that SQL can read."""
        rows = self.read(table, *sorted(partitions)) if partitions else table.arrow.empty_table()
        connection.from_arrow(rows).create(name)

    def frame(self, table: Table, *partitions: Partition) -> pd.DataFrame:
        frame: pd.DataFrame = self.read(table, *partitions).to_pandas()
        return frame

    def digest(self, table: Table, partitions: Iterable[Partition]) -> str:
        """Changes when the rows of any of the partitions change, appear or go."""
        found = ((key, self.provenance(table, key)) for key in partitions)
        return digest_of({str(key): provenance.digest for key, provenance in found if provenance})


class Writes(Protocol):
    discarded: bool  # Set it, and nothing is published.

    def write(self, table: Table, partition: Partition, rows: pa.Table, recipe: Recipe | None = None) -> None: ...


class Writable(Readable):
    @abstractmethod
    def batch(self) -> AbstractContextManager[Writes]:
        """All that the block writes is published, or none of it."""

    def verify(self, table: Table, partition: Partition) -> None:
        """Raises DamagedError if the partition is stored, and is not as it was written."""

    def pruned(self, table: Table) -> dict[str, str]:
        """The digests of the partitions that have aged out, by key."""
        return {}


def digest_of(digests: Mapping[str, str]) -> str:
    """Of several partitions, from each one's key and digest."""
    listing = " ".join(f"{key}={digest}" for key, digest in digests.items())
    return hashlib.sha256(listing.encode()).hexdigest()[:32]


def by_trade_date(rows: pa.Table) -> Iterator[tuple[date, pa.Table]]:
    """The rows of each trade date, from rows that are sorted by it."""
    start = 0
    for group in pc.value_counts(rows["trade_date"]).to_pylist():
        yield group["values"], rows.slice(start, group["counts"])
        start += group["counts"]
