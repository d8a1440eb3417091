"""The inputs that a scenario has in place of its base's, or beside them."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from flexramp.ingestion.ingest import read_files
from flexramp.readers import frames
from flexramp.readers.documents import Document
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.storage.digests import digest_of_rows
from flexramp.studies.scenarios import InputChange
from flexramp.tables import TABLES
from flexramp.tables.schema import Table

log = logging.getLogger("flexramp")
_NAMING_COLUMNS = ("resource", "node", "bus", "branch", "baa")


@dataclass(frozen=True)
class OtherInputs:
    """Read and checked, so that a fault in them is found before anything is run."""

    parts: Sequence[tuple[Table, pa.Table]] = ()  # A later part wins.

    @classmethod
    def read(cls, paths: Sequence[Path], hints: Hints = NO_HINTS) -> "OtherInputs":
        if not paths:
            return cls()
        incoming, notices = read_files(paths, hints)
        for notice in notices:
            log.warning("%s", notice)
        parts = [(TABLES[name], rows) for name, found in incoming.items() for rows in found]
        parts.sort(key=lambda part: part[1]["file_number"][0].as_py())
        return cls([(table, table.conform(rows)) for table, rows in parts])

    def document(self) -> Document:
        return frames.pack(self.parts)

    def described(self) -> tuple[InputChange, ...]:
        changes = []
        for table in dict.fromkeys(table for table, _ in self.parts):
            rows = pa.concat_tables(rows for own, rows in self.parts if own is table)
            column = next((name for name in _NAMING_COLUMNS if name in table.names), None)
            names = tuple(sorted(filter(None, rows[column].unique().to_pylist()))) if column else ()
            changes.append(InputChange(table.name, len(rows), names, digest_of_rows(rows)))
        return tuple(changes)
