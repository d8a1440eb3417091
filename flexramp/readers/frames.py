"""A user's DataFrames, read by the rules for files, and packed as a file that a home can keep."""

import io
import zipfile
from collections.abc import Iterable

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from flexramp.readers import eia930, layouts, oasis_frames, prices
from flexramp.readers.documents import Document
from flexramp.readers.layouts import Layout, Reading
from flexramp.readers.sheets import Sheet, parquet
from flexramp.readers.sheets.sheet import column_name
from flexramp.readers.timing import meters
from flexramp.tables import INGESTED
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.tables.real_time import METER_READINGS
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import InputError

_TABLE_KEY = b"flexramp.table"  # In a packed file's metadata, since some tables' columns alone would not tell.


def read(name: str, frame: pd.DataFrame, table: Table) -> Reading:
    """An error names a row by its label in the index, unless the labels repeat."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(name, f"it is a {type(frame).__name__}, not a pandas DataFrame")
    if not len(frame):
        return Reading()
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index()
    elif frame.index.nlevels > 1 or not frame.index.is_unique:
        frame = frame.reset_index(drop=True)
    categories = [heading for heading, kind in frame.dtypes.items() if isinstance(kind, pd.CategoricalDtype)]
    cells = frame.astype(dict.fromkeys(categories, object)).infer_objects()
    return _read(Sheet(name, cells, "row").named([column_name(heading) for heading in frame.columns]), table)


def pack(tables: Iterable[tuple[Table, pa.Table]]) -> Document:
    """One archive, with a Parquet file for each table."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, (table, rows) in enumerate(tables, 1):
            file = pa.BufferOutputStream()
            pq.write_table(rows.replace_schema_metadata({_TABLE_KEY: table.name}), file, compression="zstd")
            archive.writestr(zipfile.ZipInfo(f"{number:02}-{table.name}.parquet"), file.getvalue().to_pybytes())
    return Document("dataframes.zip", buffer.getvalue())


def read_packed(document: Document) -> Reading | None:
    """None unless the document is one of `pack`'s files."""
    if _TABLE_KEY not in document.data[-(1 << 20) :]:
        return None
    for sheet in parquet.read(document, lambda header: True):
        name = (pq.read_schema(pa.BufferReader(document.data)).metadata or {}).get(_TABLE_KEY, b"").decode()
        if table := next((table for table in INGESTED if table.name == name), None):
            if table is METER_READINGS:  # They were read once already, so their spacing no longer says anything.
                sheet = sheet.with_cells("interval_minutes", pd.Series(meters.STEP, sheet.cells.index))
            return _read(sheet, table)
    return None


def _read(sheet: Sheet, table: Table) -> Reading:
    header = list(sheet.cells.columns)
    if table is PUBLISHED_PRICES and prices.columns_used(header):
        return prices.read([sheet])
    layout = next((layout for layout in layouts.LAYOUTS if layout.table is table), Layout(table))
    if table is FORECASTS and layout.lacks(header):
        if eia930.is_header(header):
            return eia930.read(sheet)
        if report := oasis_frames.report_of(header):
            return oasis_frames.read(sheet, report)
    return layouts.read(sheet, layout)
