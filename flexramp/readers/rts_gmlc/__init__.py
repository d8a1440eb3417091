"""NREL's RTS-GMLC test system. docs/rts-gmlc.md gives the rules by which it becomes our inputs."""

import io
import zipfile
from pathlib import Path

import pandas as pd

from flexramp.readers import decoding
from flexramp.readers.documents import Document, files_under, load
from flexramp.readers.layouts import Reading
from flexramp.readers.rts_gmlc import fleet, series
from flexramp.readers.rts_gmlc.source import MARKER, Source
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar

_NOTICE = (
    "RTS-GMLC: times are read as UTC-8. Its advisory and 15-minute forecasts and its reserve bids are derived "
    "by rule, not part of the data set."
)


def roots(files: list[Path]) -> list[Path]:
    """The folders among `files` that hold the data set."""
    return [file.parent.parent for file in files if file.as_posix().endswith(f"/{MARKER}") or file.as_posix() == MARKER]


def pack(root: Path) -> Document:
    """The data set's folder as one archive, which has the same bytes whenever the files do."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for file in (file for part in ("SourceData", "timeseries_data_files") for file in files_under(root / part)):
            if file.suffix == ".csv":
                archive.writestr(
                    zipfile.ZipInfo(file.relative_to(root).as_posix()), load(file).data, zipfile.ZIP_DEFLATED, 1
                )
    return Document(str(root), buffer.getvalue())


def is_among(documents: list[Document]) -> bool:
    return any(document.name.endswith(MARKER) for document in documents)


def read(documents: list[Document]) -> Reading:
    source, reading = Source(documents), Reading(notices=[_NOTICE])
    for document in source.documents.values():
        if document.name.endswith(".csv"):
            reading.notices += decoding.notices(document)
    for name, rows in (fleet.tables(source) | series.tables(source)).items():
        table = TABLES[name]
        if table.partitioned:
            rows = rows.assign(trade_date=trade_calendar.trade_dates(rows["interval_start"]))
        rows = rows.reindex(columns=table.names)
        for column in (column for column in table.columns if column.default is not None):
            default = pd.Timestamp(column.default) if column.kind == "date" else column.default
            rows[column.name] = rows[column.name].astype(object).where(rows[column.name].notna(), default)
        reading.rows.append((table, source.checked(table, rows)))
    return reading
