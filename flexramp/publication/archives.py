"""Zip files with OASIS's names. The same rows always give the same bytes."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.publication import formats
from flexramp.publication.rows import is_corrected, one_version
from flexramp.tables.reports.report import OPR_DT, Report
from flexramp.vocabulary import trade_calendar

Format = Literal["csv", "xml"]
FORMATS: tuple[Format, ...] = ("csv", "xml")
_PLAIN_ZIP_ROWS = 2_000_000  # More rows may pass the 2 GB that a zip member holds without the 64-bit extension.


@dataclass(frozen=True)
class Member:
    """A file that is rendered as it is read, once."""

    name: str
    chunks: Iterable[bytes]
    rows: int = 0


def stem(name: str, market: str, version: int, first: date, last: date) -> str:
    """OASIS puts the time of the download after the market. Ours is the first date's start, so that it never varies."""
    return f"{first:%Y%m%d}_{last + timedelta(1):%Y%m%d}_{name}_{market}_{first:%Y%m%d}_00_00_00_v{version}"


def dates_of(rows: pa.Table) -> tuple[date, date]:
    ends = pc.min_max(rows[OPR_DT.name if OPR_DT.name in rows.column_names else "trade_date"]).as_py()
    return ends["min"], ends["max"]


def member(report: Report, rows: pa.Table, file_format: Format, *, original: bool = False, market: str = "") -> Member:
    """`rows` are one reader's, with every version of each."""
    first, last = dates_of(rows)
    market = market or report.market
    if original and is_corrected(report, rows):
        market += "_ORIGINAL"
    rows, made = one_version(report, rows, original=original), trade_calendar.day_start(first)
    chunks = formats.csv(report, rows) if file_format == "csv" else formats.xml(report, rows, made)
    return Member(f"{stem(report.query, market, report.version, first, last)}.{file_format}", chunks, len(rows))


def error_member(code: int, description: str, made: datetime) -> Member:
    return Member("INVALID_REQUEST.xml", [formats.xml_error(code, description, made)])


def zip_name(file_name: str) -> str:
    """Clients tell XML from CSV by the ending .xml.zip."""
    return file_name.removesuffix(".csv") + ".zip"


def zipped(*members: Member) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for each in members:  # Opened by name, a member is dated 1980.
            with archive.open(each.name, "w", force_zip64=each.rows > _PLAIN_ZIP_ROWS) as file:
                for chunk in each.chunks:
                    file.write(chunk)
    return buffer.getvalue()
