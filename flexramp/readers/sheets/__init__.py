"""CSV, xlsx and Parquet documents as one thing: a sheet of cells under a recognised header."""

from collections.abc import Iterator

from flexramp.readers import formats
from flexramp.readers.documents import Document
from flexramp.readers.sheets import delimited, parquet, workbook
from flexramp.readers.sheets.sheet import IsHeader, Sheet

__all__ = ["Sheet", "sheets"]


def sheets(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    """The sheets whose header `is_header` accepts. Title lines above the header are passed over."""
    if formats.is_parquet(document.data):
        yield from parquet.read(document, is_header)
    elif formats.is_workbook(document.data):
        yield from workbook.read(document, is_header)
    elif not formats.why_unread(document.data):
        yield from delimited.read(document, is_header)
