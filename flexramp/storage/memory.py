"""A store with no files, for `flexramp.run`."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import pyarrow as pa

from flexramp.storage.base import WHOLE, Partition, Provenance, Recipe, Writable
from flexramp.storage.digests import digest_of_rows
from flexramp.tables.schema import Table


@dataclass
class _Batch:
    staged: dict[tuple[Table, str], tuple[pa.Table, Provenance]] = field(default_factory=dict)
    discarded: bool = False

    def write(self, table: Table, partition: Partition, rows: pa.Table, recipe: Recipe | None = None) -> None:
        rows = table.conform(rows)
        self.staged[table, _key(table, partition)] = rows, Provenance(digest_of_rows(rows), len(rows), recipe or {})


class MemoryStore(Writable):
    def __init__(self) -> None:
        self._held: dict[Table, dict[str, tuple[pa.Table, Provenance]]] = defaultdict(dict)

    def partitions(self, table: Table) -> list[str]:
        return sorted(self._held[table])

    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        held, keys = self._held[table], map(str, partitions) if table.partitioned else [WHOLE]
        return pa.concat_tables([table.empty, *(held[key][0] for key in keys if key in held)])

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        found = self._held[table].get(_key(table, partition))
        return found[1] if found else None

    @contextmanager
    def batch(self) -> Iterator[_Batch]:
        yield (batch := _Batch())
        if not batch.discarded:
            for (table, key), partition in batch.staged.items():
                self._held[table][key] = partition


def _key(table: Table, partition: Partition) -> str:
    return str(partition) if table.partitioned else WHOLE
