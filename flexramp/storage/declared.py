"""A store as a step sees it: the rows that it has declared, and nothing else."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.storage.base import WHOLE, Partition, Provenance, Readable
from flexramp.storage.spans import Conditions, Span, meeting
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import UndeclaredError


def _joined(spans: Iterable[Span]) -> list[Span]:
    """The same rows, with spans that overlap made one. Each day of a range has a window, and those nearly coincide."""
    joined: dict[tuple[Table, Conditions], list[Span]] = defaultdict(list)
    for span in sorted(spans, key=lambda span: span.ends):
        alike = joined[span.table, span.where]
        if not alike or alike[-1].ends[1] < span.ends[0]:
            alike.append(span)
        elif alike[-1].ends[1] < span.ends[1]:
            alike[-1] = replace(alike[-1], last=span.ends[1])
    return [span for alike in joined.values() for span in alike]


class DeclaredStore(Readable):
    def __init__(self, store: Readable, spans: Iterable[Span], own: Collection[Table] = ()) -> None:
        """A step may also read its `own` tables, as a bill's next version needs the last."""
        self._store, self._own = store, own
        self._spans: dict[Table, set[Span]] = defaultdict(set)
        # A long range has a span for each day, and looking through them all for each day would take seconds.
        self._of_one: dict[tuple[Table, str], set[Conditions]] = defaultdict(set)
        self._of_several: dict[Table, set[Span]] = defaultdict(set)
        for span in _joined(spans):
            self._spans[span.table].add(span)
            first, last = span.ends
            if first == last:
                self._of_one[span.table, first].add(span.where)
            else:
                self._of_several[span.table].add(span)

    def partitions(self, table: Table) -> list[str]:
        if table in self._own:
            return self._store.partitions(table)
        return sorted({key for ends in self._ends(table) for key in self._store.between(table, *ends)})

    def between(self, table: Table, first: str, last: str) -> list[str]:
        if table in self._own:
            return self._store.between(table, first, last)
        shared = {
            (max(first, start), min(last, end)) for start, end in self._ends(table) if start <= last and first <= end
        }
        return sorted({key for ends in shared for key in self._store.between(table, *ends)})

    def provenance(self, table: Table, partition: Partition) -> Provenance | None:
        self._conditions(table, partition)
        return self._store.provenance(table, partition)

    def read(self, table: Table, *partitions: Partition) -> pa.Table:
        parts = [table.empty]
        for key in partitions if table.partitioned else (WHOLE,):
            alternatives, rows = self._conditions(table, key), self._store.read(table, key)
            parts.append(meeting(rows, alternatives) if alternatives else rows)
        return pa.concat_tables(parts)

    def expose(self, connection: DuckDBPyConnection, name: str, table: Table, partitions: Collection[str]) -> None:
        """Whole partitions stay where they are, since they may be too large to copy."""
        in_part = {key for key in partitions if self._conditions(table, key)}
        whole = set(partitions) - in_part
        if not in_part:
            self._store.expose(connection, name, table, whole)
        elif not whole:
            super().expose(connection, name, table, in_part)
        else:
            self._store.expose(connection, f"{name}_whole", table, whole)
            super().expose(connection, f"{name}_in_part", table, in_part)
            connection.execute(f"create view {name} as from {name}_whole union all from {name}_in_part")

    def _ends(self, table: Table) -> set[tuple[str, str]]:
        if not self._spans[table]:
            raise UndeclaredError(table.name)
        return {span.ends for span in self._spans[table]}

    def _conditions(self, table: Table, partition: Partition) -> set[Conditions]:
        """Empty if the whole partition is declared."""
        key = str(partition) if table.partitioned else WHOLE
        alternatives = self._of_one[table, key] | {span.where for span in self._of_several[table] if span.among([key])}
        if table in self._own or () in alternatives:
            return set()
        if not alternatives:
            raise UndeclaredError(f"{table.name} for {key}")
        return alternatives
