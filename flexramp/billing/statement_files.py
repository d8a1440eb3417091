"""A statement as CSV or as a workbook, and the name of its file."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import IO, Any

import pyarrow as pa

from flexramp.billing.statements import CodeTotal, Statement
from flexramp.storage.files import plain_names
from flexramp.vocabulary.inert import inert
from flexramp.vocabulary.trade_calendar import PACIFIC

SHEET_ROWS = 1_048_575  # What Excel holds under a header.
_CENTS = "#,##0.00"


def file_stems(coordinators: Sequence[str], label: str) -> dict[str, str]:
    return {sc: "_".join(filter(None, ["statement", name, label])) for sc, name in plain_names(coordinators).items()}


def _rows(lines: pa.Table) -> Iterator[tuple[Any, ...]]:
    """Times are Pacific with their offset, as text: a spreadsheet's own cannot tell the repeated hour apart."""
    for batch in lines.to_batches(50_000):
        starts = batch["interval_start"].dictionary_encode()
        texts = pa.array([start.astimezone(PACIFIC).isoformat() for start in starts.dictionary.to_pylist()], "string")
        columns = [
            texts.take(starts.indices) if name == "interval_start" else batch[name] for name in lines.column_names
        ]
        yield from zip(*(column.to_pylist() for column in columns), strict=True)


def write_csv(statement: Statement, file: IO[bytes]) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(statement.lines.column_names)
    writer.writerows([inert(v) if isinstance(v, str) else v for v in row] for row in _rows(statement.lines))
    text.detach()


def write_xlsx(statement: Statement, file: IO[bytes]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    summary = _sheet(book, "Summary", (14, 60, 10, 16, 16, 16))
    _append(summary, [f"Statement for {statement.sc}" if statement.sc else "Statement"], bold=True)
    signs = "Payments are negative. Net is current less previous, which is each day's version before."
    for note in (*statement.period.notes(), *statement.gaps, signs, ""):
        _append(summary, [note])
    _append(summary, CodeTotal._fields, bold=True)
    for total in statement.totals:
        _append(summary, total)
    sums = [sum(column) for column in list(zip(*statement.totals, strict=True))[2:]]
    _append(summary, ["Total", "", *sums], bold=True)

    rows = _rows(statement.lines)
    for number, _ in enumerate(range(0, max(len(statement.lines), 1), SHEET_ROWS), 1):
        sheet = _sheet(book, f"Lines {number}" if number > 1 else "Lines", (12, 8, 20, 12, 12, 24, 27, 16, 16, 16))
        sheet.freeze_panes = "A2"
        _append(sheet, statement.lines.column_names, bold=True)
        for row in islice(rows, SHEET_ROWS):
            _append(sheet, row)
    book.save(file)


def _sheet(book: Any, title: str, widths: Sequence[int]) -> Any:
    sheet = book.create_sheet(title)
    for letter, width in zip("ABCDEFGHIJ", widths, strict=False):
        sheet.column_dimensions[letter].width = width
    return sheet


def _append(sheet: Any, values: Iterable[Any], *, bold: bool = False) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    cells = [WriteOnlyCell(sheet, None if value == "" else value) for value in values]
    for cell in cells:
        if isinstance(cell.value, str):
            cell.data_type = "s"  # Or text that starts with = would be a formula.
        elif isinstance(cell.value, Decimal):
            cell.number_format = _CENTS
        if bold:
            cell.font = Font(bold=True)
    sheet.append(cells)


WRITERS = {"csv": write_csv, "xlsx": write_xlsx}
