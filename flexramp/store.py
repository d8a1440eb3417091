"""Tables as Parquet: one file per table and partition, each carrying its own provenance."""

from __future__ import annotations

import hashlib
import io
import json
import os
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from flexramp import journal
from flexramp.errors import DamagedError
from flexramp.files import temporary_name, write_durably
from flexramp.home import Home
from flexramp.schema import Table

if TYPE_CHECKING:
    import pandas as pd

WHOLE = "all"  # The one partition of a table that has no trade date.
Partition = date | str
Recipe = dict[str, Any]
_METADATA_KEY = "flexramp"
_ROWS_PER_GROUP = 122_880  # DuckDB's own. It skips the groups that a filter rules out.
_WRITES_AT_ONCE = 8  # They share the cores, and the file system's journal commits.


@dataclass(frozen=True)
class Provenance:
    """`digest` identifies the rows; `recipe` the settings, inputs and code that they came from."""

    digest: str
    rows: int
    recipe: Recipe


@dataclass
class Batch:
    """Partitions written under temporary names, to be renamed together."""

    store: Store
    pool: ThreadPoolExecutor
    staged: list[tuple[Path, Path]] = field(default_factory=list)
    writing: list[Future[None]] = field(default_factory=list)
    discarded: bool = False  # Set it, and nothing is published.

    def write(self, table: Table, partition: Partition, rows: pa.Table, recipe: Recipe | None = None) -> None:
        target = self.store.path(table, partition)
        temporary = temporary_name(target)
        self.staged.append((temporary, target))
        conformed, recipe = table.conform(rows), recipe or {}
        self.writing.append(self.pool.submit(lambda: write_durably(temporary, _encode(conformed, recipe))))


class Store:
    def __init__(self, home: Home) -> None:
        journal.recover(home)
        self.home = home
        self._provenance: dict[str, tuple[tuple[int, int], Provenance]] = {}

    def path(self, table: Table, partition: Partition) -> Path:
        return self.home.tables / table.name / f"{partition if table.partitioned else WHOLE}.parquet"

    def partitions(self, table: Table) -> list[str]:
        """The keys of the stored partitions, in order."""
        try:
            names = os.listdir(self.home.tables / table.name)
        except FileNotFoundError:
            return []
        return sorted(name.removesuffix(".parquet") for name in names if name.endswith(".parquet"))

    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        """The rows of those of the partitions that are stored."""
        parts = [table.arrow.empty_table()]
        for partition in partitions if table.partitioned else (WHOLE,):
            with _reading(self.path(table, partition)):
                file = _intact(self.path(table, partition))
                parts.append(table.conform(file.read(use_threads=file.metadata.num_row_groups > 1)))
        return pa.concat_tables(parts)

    def pieces(self, table: Table, partition: Partition, rows: int) -> Iterator[pa.Table]:
        """A partition in order, about `rows` at a time, for one that is too large to hold."""
        with _reading(self.path(table, partition)):
            file, step = _intact(self.path(table, partition)), max(rows // _ROWS_PER_GROUP, 1)
            groups = range(file.num_row_groups)
            for first in groups[::step]:
                yield table.conform(file.read_row_groups(groups[first : first + step]))

    def verify(self, table: Table, partition: Partition) -> None:
        """Raises DamagedError if the partition is stored, and is not as it was written."""
        path = self.path(table, partition)
        with _reading(path):
            status = path.stat()
            _verify(path, (status.st_ino, status.st_mtime_ns, status.st_size))

    def frame(self, table: Table, *partitions: Partition) -> pd.DataFrame:
        frame: pd.DataFrame = self.read(table, *partitions).to_pandas()
        return frame

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        """None if the partition is not stored."""
        path = self.path(table, partition)
        with _reading(path):
            status = path.stat()
            version = (status.st_ino, status.st_mtime_ns)
            cached = self._provenance.get(str(path))
            if cached is None or cached[0] != version:
                recorded = (pq.read_metadata(path).metadata or {})[_METADATA_KEY.encode()]
                cached = self._provenance[str(path)] = version, Provenance(**json.loads(recorded))
            return cached[1]
        return None

    def digest(self, table: Table, partitions: Iterable[Partition]) -> str:
        """Changes when the rows of any of the partitions change, appear or go."""
        return digest_of((key, self.provenance(table, key)) for key in partitions)

    @contextmanager
    def batch(self) -> Iterator[Batch]:
        """All that the block writes is published, or none of it, even if the process is killed."""
        batch = Batch(self, ThreadPoolExecutor(_WRITES_AT_ONCE))
        try:
            yield batch
            if batch.staged and not batch.discarded:
                for write in batch.writing:
                    write.result()
                journal.rename_together(self.home, batch.staged)
        finally:
            batch.pool.shutdown(cancel_futures=True)
            for temporary, _ in batch.staged:
                temporary.unlink(missing_ok=True)


def digest_of(found: Iterable[tuple[Partition, Provenance | None]]) -> str:
    listing = " ".join(f"{key}={provenance.digest}" for key, provenance in found if provenance)
    return hashlib.sha256(listing.encode()).hexdigest()[:32]


def by_trade_date(rows: pa.Table) -> Iterator[tuple[date, pa.Table]]:
    """The rows of each trade date, from rows that are sorted by it."""
    start = 0
    for group in pc.value_counts(rows["trade_date"]).to_pylist():
        yield group["values"], rows.slice(start, group["counts"])
        start += group["counts"]


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """Leave the block if the file is absent; name it if it is damaged."""
    try:
        yield
    except FileNotFoundError:
        pass
    except (pa.ArrowException, OSError, KeyError, ValueError, TypeError) as error:
        raise DamagedError(
            str(path), f"this stored file cannot be read ({error}); restore it, or delete it and build it again"
        ) from error


def _intact(path: Path) -> pq.ParquetFile:
    """The digest covers all that comes before Parquet's footer, which ends with its own length and a mark."""
    data = path.read_bytes()
    file = pq.ParquetFile(pa.BufferReader(data))
    recorded = Provenance(**json.loads((file.metadata.metadata or {})[_METADATA_KEY.encode()]))
    pages = memoryview(data)[: -8 - int.from_bytes(data[-8:-4], "little")]
    if (_digest(pages), file.metadata.num_rows) != (recorded.digest, recorded.rows):
        raise ValueError("its contents do not match their digest")
    return file


@lru_cache(100_000)
def _verify(path: Path, version: tuple[int, int, int]) -> None:
    _intact(path)


def _digest(pages: bytes | memoryview) -> str:
    return hashlib.sha256(pages).hexdigest()[:32]


def _encode(rows: pa.Table, recipe: Recipe) -> bytes:
    buffer = io.BytesIO()
    repeating = [c.name for c in rows.schema if not (pa.types.is_floating(c.type) or pa.types.is_decimal(c.type))]
    with pq.ParquetWriter(
        buffer, rows.schema, compression="zstd", use_dictionary=repeating, store_decimal_as_integer=True
    ) as writer:
        writer.write_table(rows.combine_chunks(), _ROWS_PER_GROUP)
        recorded = {"digest": _digest(buffer.getvalue()), "rows": len(rows), "recipe": recipe}
        writer.add_key_value_metadata({_METADATA_KEY: json.dumps(recorded, sort_keys=True)})
    return buffer.getvalue()
