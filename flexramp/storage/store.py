"""Tables as Parquet: one file per table and partition, each carrying its own provenance."""

from __future__ import annotations

import hashlib
import io
import json
import os
from collections.abc import Collection, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from duckdb import DuckDBPyConnection

from flexramp.storage import catalog, journal
from flexramp.storage.base import WHOLE, Partition, Provenance, Recipe, Writable, by_trade_date
from flexramp.storage.digests import digest_of_rows
from flexramp.storage.files import temporary_name, write_durably
from flexramp.storage.home import Home
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import DamagedError, InputError

__all__ = ["WHOLE", "Batch", "Partition", "Provenance", "Recipe", "Store", "by_trade_date", "encode"]

_METADATA_KEY = "flexramp"  # The file's checksum, under the name `digest`; its number of rows; and its recipe.
_DIGEST_KEY = "flexramp.rows"  # The digest of its rows. A file that lacks it goes by its checksum.
_ROWS_PER_GROUP = 122_880  # DuckDB's own. It skips the groups that a filter rules out.
_DAYS_LOOKED_FOR = 62
_WRITES_AT_ONCE = 8  # They share the cores, and the file system's journal commits.


@dataclass
class Batch:
    """Partitions written under temporary names, to be renamed together."""

    store: Store
    pool: ThreadPoolExecutor
    staged: journal.Staged = field(default_factory=list)
    writing: list[Future[None]] = field(default_factory=list)
    discarded: bool = False  # Set it, and nothing is published.

    def write(self, table: Table, partition: Partition, rows: pa.Table, recipe: Recipe | None = None) -> None:
        target = self.store.path(table, partition)
        temporary = temporary_name(target)
        self.staged.append((temporary, target))
        conformed, recipe = table.conform(rows), recipe or {}
        self.writing.append(self.pool.submit(lambda: write_durably(temporary, encode(conformed, recipe))))

    def remove(self, table: Table, partition: Partition) -> None:
        self.staged.append((None, self.store.path(table, partition)))

    def write_file(self, target: Path, data: bytes) -> None:
        """A file among the originals that must change together with the tables."""
        temporary = temporary_name(target)
        self.staged.append((temporary, target))
        self.writing.append(self.pool.submit(write_durably, temporary, data))


def partition_file(home: Home, table: Table, partition: Partition) -> Path:
    return home.tables / table.name / f"{partition if table.partitioned else WHOLE}.parquet"


class Store(Writable):
    def __init__(self, home: Home) -> None:
        journal.recover(home)
        self.home, self._tables = home, str(home.tables)
        self._provenance: dict[str, tuple[tuple[int, int], Provenance]] = {}

    def path(self, table: Table, partition: Partition) -> Path:
        return partition_file(self.home, table, partition)

    def partitions(self, table: Table) -> list[str]:
        try:
            names = os.listdir(self.home.tables / table.name)
        except FileNotFoundError:
            return []
        return sorted(name.removesuffix(".parquet") for name in names if name.endswith(".parquet"))

    def between(self, table: Table, first: str, last: str) -> list[str]:
        keys = (first,) if first == last else _possible_keys(table.hourly, first, last)
        if keys is None:
            return super().between(table, first, last)
        return [key for key in keys if os.path.exists(self._file(table, key))]

    def _file(self, table: Table, partition: Partition) -> str:
        """As text, since tracing a day looks at a thousand files, and joining a Path takes longer than a look."""
        return f"{self._tables}/{table.name}/{partition if table.partitioned else WHOLE}.parquet"

    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        parts = [table.empty]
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
        path = self.path(table, partition)
        with _reading(path):
            status = path.stat()
            _verify(path, (status.st_ino, status.st_mtime_ns, status.st_size))

    def expose(self, connection: DuckDBPyConnection, name: str, table: Table, partitions: Collection[str]) -> None:
        for key in partitions:
            self.verify(table, key)  # DuckDB would read damaged values without a word.
        connection.execute(f"create view {name} as {catalog.select(self.home, table, partitions)}")

    def pruned(self, table: Table) -> dict[str, str]:
        file = self.home.pruned / f"{table.name}.json"
        try:
            return dict(json.loads(file.read_bytes()))
        except FileNotFoundError:
            return {}
        except (ValueError, TypeError) as error:
            raise InputError(str(file), "this record of what was pruned is damaged; restore it") from error

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        path = self._file(table, partition)
        with _reading(path):
            status = os.stat(path)
            version = (status.st_ino, status.st_mtime_ns)
            cached = self._provenance.get(path)
            if cached is None or cached[0] != version:
                cached = self._provenance[path] = version, _recorded(pq.read_metadata(path))
            return cached[1]
        return None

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
                if temporary:
                    temporary.unlink(missing_ok=True)


@lru_cache(1000)
def _possible_keys(hourly: bool, first: str, last: str) -> tuple[str, ...] | None:
    """None for a range so long that listing the table is quicker than looking for each."""
    start, end = trade_calendar.trade_date_of(first), trade_calendar.trade_date_of(last)
    if (end - start).days > _DAYS_LOOKED_FOR:
        return None
    keys = trade_calendar.hour_keys(start, end) if hourly else map(str, trade_calendar.days(start, end))
    return tuple(key for key in keys if first <= key <= last)


@contextmanager
def _reading(path: str | Path) -> Iterator[None]:
    """Leave the block if the file is absent; name it if it is damaged."""
    try:
        yield
    except FileNotFoundError:
        pass
    except (pa.ArrowException, OSError, KeyError, ValueError, TypeError) as error:
        raise DamagedError(
            str(path), f"this stored file cannot be read ({error}); restore it, or delete it and build it again"
        ) from error


def _recorded(metadata: pq.FileMetaData) -> Provenance:
    held = metadata.metadata or {}
    own = json.loads(held[_METADATA_KEY.encode()])
    digest = held.get(_DIGEST_KEY.encode(), b"").decode() or own["digest"]
    return Provenance(digest, own["rows"], own["recipe"], checksum=own["digest"])


def _intact(path: Path) -> pq.ParquetFile:
    """The checksum covers all that comes before Parquet's footer, which ends with its own length and a mark."""
    data = path.read_bytes()
    file = pq.ParquetFile(pa.BufferReader(data))
    recorded = _recorded(file.metadata)
    pages = memoryview(data)[: -8 - int.from_bytes(data[-8:-4], "little")]
    if (_checksum(pages), file.metadata.num_rows) != (recorded.checksum, recorded.rows):
        raise ValueError("its contents do not match their digest")
    return file


@lru_cache(100_000)
def _verify(path: Path, version: tuple[int, int, int]) -> None:
    _intact(path)


def _checksum(pages: bytes | memoryview) -> str:
    return hashlib.sha256(pages).hexdigest()[:32]


def encode(rows: pa.Table, recipe: Recipe) -> bytes:
    buffer = io.BytesIO()
    repeating = [c.name for c in rows.schema if not (pa.types.is_floating(c.type) or pa.types.is_decimal(c.type))]
    with pq.ParquetWriter(
        buffer, rows.schema, compression="zstd", use_dictionary=repeating, store_decimal_as_integer=True
    ) as writer:
        writer.write_table(rows.combine_chunks(), _ROWS_PER_GROUP)
        recorded = {"digest": _checksum(buffer.getvalue()), "rows": len(rows), "recipe": recipe}
        writer.add_key_value_metadata(
            {_METADATA_KEY: json.dumps(recorded, sort_keys=True), _DIGEST_KEY: digest_of_rows(rows)}
        )
    return buffer.getvalue()
