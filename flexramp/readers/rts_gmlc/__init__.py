"""Folders in the format of NREL's RTS-GMLC test system. docs/how-to/rts-gmlc.md gives the rules by which they become inputs."""

import pandas as pd

from flexramp.readers import decoding
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Reading
from flexramp.readers.rts_gmlc import fleet, series
from flexramp.readers.rts_gmlc.folders import pack, roots
from flexramp.readers.rts_gmlc.source import Source, folders_among
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar

__all__ = ["is_among", "pack", "read", "roots"]

_NOTICE = (
    "RTS-GMLC: times are read as UTC-8. Its advisory and 15-minute forecasts and its reserve bids are derived "
    "by rule, not part of the data set."
)


def is_among(documents: list[Document]) -> bool:
    return bool(folders_among(documents))


def read(documents: list[Document]) -> Reading:
    source, reading = Source(documents), Reading(notices=[_NOTICE])
    buses = fleet.buses(source)
    units = fleet.generators(source, buses)
    for name, rows in (fleet.tables(source, buses, units) | series.tables(source, buses, units)).items():
        table = TABLES[name]
        if rows.empty:
            continue
        if table.partitioned:
            rows = rows.assign(trade_date=trade_calendar.trade_dates(rows["interval_start"]))
        rows = rows.reindex(columns=table.names)
        for column in (column for column in table.columns if column.default is not None):
            default = pd.Timestamp(column.default) if column.kind == "date" else column.default
            rows[column.name] = rows[column.name].astype(object).where(rows[column.name].notna(), default)
        reading.rows.append((table, source.checked(table, rows)))
    reading.notices += [notice for document in source.opened.values() for notice in decoding.notices(document)]
    reading.notices += source.notices()
    return reading
