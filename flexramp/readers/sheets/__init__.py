"""CSV, xlsx and Parquet documents as one thing: a sheet of cells under a recognised header."""

from collections.abc import Iterator

from flexramp.readers import file_kinds
from flexramp.readers.documents import Document
from flexramp.readers.sheets import delimited, parquet, workbook
from flexramp.readers.sheets.sheet import IsHeader, Sheet

__all__ = ["Sheet", "headers", "sheets"]


def sheets(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    """The sheets whose header `is_header` accepts. Title lines above the header are passed over."""
    if file_kinds.is_parquet(document.data):
        yield from parquet.read(document, is_header)
    elif file_kinds.is_workbook(document.data):
        yield from workbook.read(document, is_header)
    elif not file_kinds.why_unopened(document.data):
        yield from delimited.read(document, is_header)


def headers(document: Document) -> list[list[str]]:
    """Each line near the top of the document that could be a header."""
    found: list[list[str]] = []

    def note(header: list[str]) -> bool:
        if any(header) and header not in found:
            found.append(header)
        return False

    list(sheets(document, note))
    return found
