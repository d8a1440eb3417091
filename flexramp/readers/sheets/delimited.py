"""Text with a separator between its cells."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace

import pandas as pd
import pyarrow as pa
import pyarrow.csv as pa_csv

from flexramp.readers import decoding, limits
from flexramp.readers.documents import Document
from flexramp.readers.sheets.sheet import HEADER_WITHIN_LINES, IsHeader, Sheet, column_name
from flexramp.vocabulary.errors import InputError

_BREAK = r"\r\n|\r|\n"
_PIECE_BYTES = 30 * 1024**2


def read(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    if not (found := _header(decoding.decode(document.data[:65536]), is_header)):
        return
    lines, separator = found
    if max(document.data.count(b"\n"), document.data.count(b"\r")) > limits.ROWS:
        raise InputError(document.name, f"it has more than {limits.ROWS:,} lines; split it")
    *top, body = re.split(_BREAK, decoding.text(document).rstrip("\x1a\r\n") + "\n", maxsplit=lines.stop)
    names, _ = _names(top[lines.start :], separator)
    cells = _cells(document.name, body, separator, names, first_line=lines.stop + 1)
    sheet = Sheet(document.name, cells, "line", separator, document.hints, notices=tuple(decoding.notices(document)))
    yield replace(sheet, title="\n".join(top[: lines.start])).named(names).tidied()


def pieces(document: Document, columns_used: Callable[[list[str]], list[str]]) -> Iterator[Sheet] | None:
    """A large file some lines at a time, with only the columns that are used.

    None if it is small, is not UTF-8, or has no header of which a column is used.
    """
    data = document.data
    if len(data) <= _PIECE_BYTES or b"\n" not in data[:65536]:
        return None
    found = _header(decoding.decode(data[:65536]), lambda header: bool(columns_used(header)))
    if not found or not decoding.is_utf8(document):
        return None
    lines, separator = found
    *top, rest = re.split(_BREAK.encode(), data[:65536], maxsplit=lines.stop)
    names, _ = _names([line.decode("utf-8-sig", "replace") for line in top[lines.start :]], separator)
    used = set(columns_used(names))
    kept = [name for name in names if name in used]

    def sheets() -> Iterator[Sheet]:
        line = lines.stop + 1
        for piece in _whole_lines(data, len(data[:65536]) - len(rest)):
            body = piece.decode()
            cells = _cells(document.name, body, separator, names, line, only=used)
            yield Sheet(document.name, cells, "line", separator, document.hints).named(kept).tidied()
            line += decoding.line_breaks(body)

    return sheets()


def _whole_lines(data: bytes, start: int) -> Iterator[bytes]:
    while (end := data.find(b"\n", start + _PIECE_BYTES) + 1) and end < len(data):
        yield data[start:end]
        start = end
    yield data[start:].rstrip(b"\x1a\r\n") + b"\n"


def _header(start: str, is_header: IsHeader) -> tuple[range, str] | None:
    """The lines that the header takes, which are several if a heading is wrapped, and its separator."""
    top = re.split(_BREAK, start.partition("\0")[0])
    stated = re.match(r'"?sep=([ -~\t])', top[0], re.IGNORECASE)
    for above in range(min(len(top), HEADER_WITHIN_LINES)):
        for separator in (stated[1].strip('"') if stated else "") + ",;\t|":
            names, taken = _names(top[above:], separator)
            if is_header(names):
                return range(above, above + taken), separator
    return None


def _names(lines: list[str], separator: str) -> tuple[list[str], int]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator)
    return [column_name(cell) for cell in next(reader, [])], reader.line_num


def _cells(
    name: str, body: str, separator: str, names: list[str], first_line: int, only: Collection[str] = ()
) -> pd.DataFrame:
    labels = [str(n) for n in range(len(names))]
    kept = [label for label, heading in zip(labels, names, strict=True) if heading in only or not only]
    try:
        table = pa_csv.read_csv(
            io.BytesIO(body.encode()),
            pa_csv.ReadOptions(column_names=labels),
            pa_csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pa_csv.ConvertOptions(column_types=dict.fromkeys(labels, pa.large_string()), include_columns=kept),
        )
    except pa.ArrowInvalid:
        table = None
    # The fast parser lets an unclosed quote swallow lines, and keeps the quotes of a cell that starts with a space.
    if table is None or ('"' in body and (len(table) != decoding.line_breaks(body) or f'{separator} "' in body)):
        rows = dict(_uneven_rows(name, body, separator, names, first_line))
        return pd.DataFrame(list(rows.values()), index=list(rows), columns=labels, dtype="str")[kept]
    cells: pd.DataFrame = table.to_pandas().set_axis(range(first_line, first_line + len(table)))
    return cells


def _uneven_rows(
    name: str, body: str, separator: str, names: list[str], first_line: int
) -> Iterable[tuple[int, list[str]]]:
    """The slow way, for files with lines that are blank, commented, wrapped or faulty."""
    width, needed = len(names), max(n for n, heading in enumerate(names, 1) if heading)
    reader = csv.reader(io.StringIO(body, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    line = first_line
    try:
        for row in reader:
            if len(row) >= needed and not "".join(row[width:]).strip():
                yield line, (row + [""] * width)[:width]
            elif "".join(row).strip() and not row[0].startswith("#"):
                raise InputError(name, f"it has {len(row)} fields and the header has {width}", f"line {line}")
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(name, f"it is not valid CSV ({error}); check its quotes", f"line {line}") from error
