"""Excel's xlsx workbooks."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from datetime import datetime
from typing import Any

import pandas as pd

from flexramp.readers import archives, limits
from flexramp.readers.documents import Document
from flexramp.readers.sheets.sheet import HEADER_WITHIN_LINES, IsHeader, Sheet, column_name
from flexramp.vocabulary.errors import InputError

# A program that writes formulas without calculating them leaves no value, which would read as an empty cell.
_UNCALCULATED = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<>]*</f>)(?:<v ?/>|<v></v>)?</c>')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


def read(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and validation, which are not read.
            found = _sheets(document, is_header)
    except InputError:
        raise
    except Exception as error:  # A broken workbook raises whatever its parsers raise.
        raise InputError(document.name, f"the workbook cannot be read ({error})") from error
    yield from found


def _sheets(document: Document, is_header: IsHeader) -> list[Sheet]:
    has_bare_formulas, merges = _inspect(document)
    found, others = [], []
    with closing(_open(document, values=True)) as book:
        for tab in book.worksheets:
            tab.reset_dimensions()
            top = [list(map(column_name, row)) for row in tab.iter_rows(max_row=HEADER_WITHIN_LINES, values_only=True)]
            line = next((line for line, names in enumerate(top, 1) if is_header(names)), None)
            if line is None:
                others += [tab.title] if any(map(any, top)) else []
                continue
            names = top[line - 1][: max(n for n, heading in enumerate(top[line - 1], 1) if heading)]
            name = f"{document.name}, sheet {tab.title}"
            cells = _cells(name, tab, line, len(names))
            _unmerge(name, cells, merges.get(tab._worksheet_path, set()))
            if has_bare_formulas:
                _refuse_bare_formulas(document, name, tab, line, names)
            sheet = Sheet(name, cells, "row", hints=document.hints, day_zero=f"{book.epoch:%Y-%m-%d}")
            title = " ".join(filter(None, (cell for row in top[: line - 1] for cell in row))).replace("_", " ")
            found.append(replace(sheet, title=title).named(names).tidied())
    if found and others:
        notice = f"{document.name}: left out sheets with no input's header: {', '.join(others)}"
        found[0] = replace(found[0], notices=(notice,))
    return found


def _open(document: Document, *, values: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(document.data), read_only=True, data_only=values, keep_links=False)


def _inspect(document: Document) -> tuple[bool, dict[str, set[bytes]]]:
    """Refuse what is too large or declares entities, before any parser sees it.

    Returns what openpyxl's streaming hides: whether a formula has no value, and each part's merged ranges.
    """
    bare = False
    merges: dict[str, set[bytes]] = {}
    with archives.open_zip(document.data, archives.Allowance(document.name, limits.WORKBOOK_BYTES)) as parts:
        for entry in parts.infolist():
            with parts.open(entry) as part:
                window = b""
                while chunk := part.read(1 << 20):
                    window = window[-16384:] + chunk.replace(b"\0", b"")  # Without zeros, UTF-16 reads as ASCII.
                    if b"<!ENTITY" in window and "/media/" not in entry.filename:
                        raise InputError(document.name, "its XML declares entities, which no spreadsheet does")
                    bare = bare or (b"><f" in window and bool(_UNCALCULATED.search(window)))
                    if b"mergeCell " in window:
                        merges.setdefault(entry.filename, set()).update(_MERGED.findall(window))
    return bare, merges


def _cells(name: str, tab: Any, header: int, width: int) -> pd.DataFrame:
    rows = {}
    for line, row in enumerate(tab.iter_rows(min_row=header + 1, max_col=width, values_only=True), header + 1):
        if any(value is not None for value in row):
            rows[line] = [_text(value) for value in row]
        if line > limits.WORKBOOK_ROWS or len(rows) * width > limits.WORKBOOK_CELLS:
            cause = f"it has more than {limits.WORKBOOK_ROWS:,} rows or {limits.WORKBOOK_CELLS:,} cells; split it"
            raise InputError(name, cause)
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=range(width), dtype="str")


def _unmerge(name: str, cells: pd.DataFrame, ranges: set[bytes]) -> None:
    """A name or date that is merged down several rows holds for each. A number might be their total."""
    from openpyxl.worksheet.cell_range import CellRange

    for area in (CellRange(text.decode()) for text in sorted(ranges)):
        rows, column = cells.loc[area.min_row : area.max_row].index, area.min_col - 1
        if len(rows) > 1 and rows[0] == area.min_row and column in cells.columns:
            value = cells[column][area.min_row]
            if re.fullmatch(r"-?[\d.]+", value):
                raise InputError(name, "a number is merged over several rows; give each its own", f"cells {area.coord}")
            cells.loc[rows, column] = value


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
