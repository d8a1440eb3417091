"""A store as it would be after some changes, which can be judged before any of them is written."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import pyarrow as pa

from flexramp.storage.base import WHOLE, Partition, Provenance, Recipe, Writable
from flexramp.storage.digests import digest_of_rows
from flexramp.tables.schema import Table


class StagedStore(Writable):
    def __init__(self, base: Writable) -> None:
        self.base = base
        self.changes: dict[Table, dict[Partition, pa.Table | None]] = {}  # None removes the partition.
        self._by_key: dict[tuple[Table, str], pa.Table | None] = {}

    def put(self, table: Table, partition: Partition, rows: pa.Table | None) -> None:
        self.changes.setdefault(table, {})[partition] = self._by_key[_place(table, partition)] = rows

    def partitions(self, table: Table) -> list[str]:
        keys = {*self.base.partitions(table), *map(str, self.changes.get(table, ()))}
        return sorted(key for key in keys if self._by_key.get((table, key), key) is not None)

    def between(self, table: Table, first: str, last: str) -> list[str]:
        return super().between(table, first, last) if table in self.changes else self.base.between(table, first, last)

    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        parts = [table.empty]
        for key in partitions if table.partitioned else (WHOLE,):
            if _place(table, key) not in self._by_key:
                parts.append(self.base.read(table, key))
            elif (rows := self._by_key[_place(table, key)]) is not None:
                parts.append(rows)
        return pa.concat_tables(parts)

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        if _place(table, partition) not in self._by_key:
            return self.base.provenance(table, partition)
        rows = self._by_key[_place(table, partition)]
        return None if rows is None else Provenance(digest_of_rows(rows), len(rows), {})

    def pruned(self, table: Table) -> dict[str, str]:
        return self.base.pruned(table)

    @contextmanager
    def batch(self) -> Iterator["_Writes"]:
        yield (writes := _Writes([]))
        for change in () if writes.discarded else writes.changes:
            self.put(*change)


@dataclass
class _Writes:
    changes: list[tuple[Table, Partition, pa.Table]]
    discarded: bool = False

    def write(self, table: Table, partition: Partition, rows: pa.Table, recipe: Recipe | None = None) -> None:
        self.changes.append((table, partition, table.conform(rows)))


def _place(table: Table, partition: Partition) -> tuple[Table, str]:
    return table, str(partition) if table.partitioned else WHOLE
