"""Excel's xlsx workbooks."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from typing import Any

import pandas as pd

from flexramp.errors import InputError
from flexramp.readers import archives, limits
from flexramp.readers.documents import Document
from flexramp.readers.sheets.sheet import HEADER_WITHIN_LINES, IsHeader, Sheet, column_name

# A program that writes formulas without calculating them leaves no value, which would read as an empty cell.
_UNCALCULATED = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<>]*</f>)(?:<v ?/>|<v></v>)?</c>')


def read(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and validation, which are not read.
            found = list(_sheets(document, is_header))
    except InputError:
        raise
    except Exception as error:  # A broken workbook raises whatever its parsers raise.
        raise InputError(document.name, f"the workbook cannot be read ({error})") from error
    yield from found


def _sheets(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    has_bare_formulas = _inspect(document)
    with closing(_open(document, values=True)) as book:
        for tab in book.worksheets:
            tab.reset_dimensions()
            for line, row in enumerate(tab.iter_rows(max_row=HEADER_WITHIN_LINES, values_only=True), 1):
                names = [column_name(cell) for cell in row]
                if is_header(names):
                    names = names[: max(n for n, heading in enumerate(names, 1) if heading)]
                    name = f"{document.name}, sheet {tab.title}"
                    cells = _cells(name, tab, line, len(names))
                    if has_bare_formulas:
                        _refuse_bare_formulas(document, name, tab, line, names)
                    sheet = Sheet(name, cells, "row", hints=document.hints, day_zero=f"{book.epoch:%Y-%m-%d}")
                    yield sheet.named(names).tidied()
                    break


def _open(document: Document, *, values: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(document.data), read_only=True, data_only=values, keep_links=False)


def _inspect(document: Document) -> bool:
    """Refuse what is too large or declares entities, before any parser sees it. True if a formula has no value."""
    bare = False
    with archives.open_zip(document.data, archives.Allowance(document.name, limits.WORKBOOK_BYTES)) as parts:
        for entry in parts.infolist():
            with parts.open(entry) as part:
                window = b""
                while chunk := part.read(1 << 20):
                    window = window[-16384:] + chunk.replace(b"\0", b"")  # Without zeros, UTF-16 reads as ASCII.
                    if b"<!ENTITY" in window and "/media/" not in entry.filename:
                        raise InputError(document.name, "its XML declares entities, which no spreadsheet does")
                    bare = bare or (b"><f" in window and bool(_UNCALCULATED.search(window)))
    return bare


def _cells(name: str, tab: Any, header: int, width: int) -> pd.DataFrame:
    rows = {}
    for line, row in enumerate(tab.iter_rows(min_row=header + 1, max_col=width, values_only=True), header + 1):
        if any(value is not None for value in row):
            rows[line] = [_text(value) for value in row]
        if line > limits.WORKBOOK_ROWS or len(rows) * width > limits.WORKBOOK_CELLS:
            cause = f"it has more than {limits.WORKBOOK_ROWS:,} rows or {limits.WORKBOOK_CELLS:,} cells; split it"
            raise InputError(name, cause)
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=range(width), dtype="str")


def _refuse_bare_formulas(document: Document, name: str, tab: Any, header: int, names: list[str]) -> None:
    with closing(_open(document, values=False)) as book:
        book[tab.title].reset_dimensions()
        written, saved = (each.iter_rows(min_row=header + 1, max_col=len(names)) for each in (book[tab.title], tab))
        for row in zip(written, saved, strict=True):
            for heading, formula, cell in zip(names, *row, strict=True):
                if heading and formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                    cause = "its formula has no saved value; open the workbook in a spreadsheet and save it"
                    raise InputError(name, cause, f"row {formula.row}, column {heading}")


def _text(value: object) -> str:
    if isinstance(value, datetime):  # Excel keeps times as fractions of a day, a hair off the second.
        return pd.Timestamp(value).round("s").isoformat()
    return "" if value is None else str(value)
