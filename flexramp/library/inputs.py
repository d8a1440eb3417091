"""Input tables in memory: from files, or from a user's DataFrames."""

import logging
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd
import pyarrow as pa

from flexramp.ingestion.ingest import Incoming, judge, merged, read_files
from flexramp.ingestion.merge import numbered
from flexramp.ingestion.report import IngestReport
from flexramp.library.frames import Frames, as_frame, nearest
from flexramp.readers import frames
from flexramp.readers.hints import Hints
from flexramp.settings import Settings
from flexramp.storage.memory import MemoryStore
from flexramp.tables import INGESTED, TABLES
from flexramp.tables.forecasts import HUB_FORECASTS, REPORTED_SERIES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import FlexrampError

log = logging.getLogger("flexramp")
_GIVEN = [table.name for table in INGESTED if table is not REPORTED_SERIES]  # That one follows from the forecasts.


def read(paths: Iterable[Path], hints: Hints) -> Frames:
    incoming, notices = read_files(paths, hints)
    for notice in notices:
        log.warning("%s", notice)
    store = _stored(incoming)
    tables = (TABLES[name] for name in _GIVEN if store.partitions(TABLES[name]))
    return Frames({table.name: as_frame(store.read(table, *store.partitions(table))) for table in tables})


def checked(tables: Mapping[str, pd.DataFrame]) -> list[tuple[Table, pa.Table]]:
    """Read as `ingest` reads a file of each. The hubs come first, so that a forecast given for their sum outranks them."""
    if not isinstance(tables, Mapping):
        raise FlexrampError("the tables must be a dictionary of DataFrames by table name, as flexramp.read gives")
    found = []
    for name in sorted(tables, key=lambda name: name != HUB_FORECASTS.name):
        if name not in _GIVEN and name != REPORTED_SERIES.name:
            raise FlexrampError(
                f"{name!r} is not an input table{nearest(str(name), _GIVEN) or '; docs/reference/inputs.md lists them'}"
            )
        reading = frames.read(f"tables[{name!r}]", tables[name], TABLES[name])
        for notice in reading.notices:
            log.warning("%s", notice)
        found += [(table, table.conform(rows)) for table, rows in reading.rows if len(rows)]
    return found


def in_memory(tables: Mapping[str, pd.DataFrame], settings: Settings | None = None) -> MemoryStore:
    incoming, given = Incoming(), checked(tables)
    for number, (table, rows) in enumerate(given, 1):
        incoming.setdefault(table.name, []).append(numbered(rows, number))
    store = _stored(incoming)
    named = [(f"tables[{table.name!r}]", table, rows) for table, rows in given]
    for notice in judge(store, named, lambda: settings or Settings()):
        log.warning("%s", notice)
    return store


def _stored(incoming: Incoming) -> MemoryStore:
    store, report = MemoryStore(), IngestReport()
    with store.batch() as batch:
        for table, _, partitions in merged(store, incoming, report):
            for key, rows in partitions:
                batch.write(table, key, rows)
    for notice in report.notices:
        log.warning("%s", notice)
    return store
