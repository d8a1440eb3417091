"""Printing rows as a table, CSV or JSON."""

import csv
import json
import math
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from typing import Any, TextIO

import duckdb

from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.inert import inert

_TABLE_ROWS = 1000


def print_query(home: Home, query: str, output_format: str) -> None:
    with catalog.connect(home, query) as connection:
        try:
            result = connection.execute(query)
            if result is None or result.description is None:
                raise FlexrampError("the query is empty")
            print_rows([column[0] for column in result.description], _fetch(result), output_format)
        except duckdb.Error as error:
            raise FlexrampError(str(error)) from error
    sys.stdout.flush()  # The rows need not wait while their lineage is traced.
    from flexramp.stages.staleness import notes_on_query

    print_notes((f"Warning: {note}" for note in notes_on_query(home, query)), sys.stderr)


def _fetch(result: duckdb.DuckDBPyConnection) -> Iterator[Sequence[Any]]:
    while rows := result.fetchmany(10_000):
        yield from rows


def print_notes(notes: Iterable[str], file: TextIO | None = None) -> None:
    for note in notes:
        lines = textwrap.wrap(note, 110, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
        print("\n".join(lines), file=file)


def print_rows(header: Sequence[str], rows: Iterable[Sequence[Any]], output_format: str = "table") -> None:
    if output_format == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(inert, header))
        writer.writerows([inert(value) if isinstance(value, str) else _plain(value) for value in row] for row in rows)
    elif output_format == "json":
        records = (json.dumps(dict(zip(header, map(_plain, row), strict=True)), default=_for_json) for row in rows)
        print("[" + ",\n ".join(records) + "]")
    else:
        _print_table(header, list(islice(rows, _TABLE_ROWS + 1)))


class _Fixed(Decimal):
    def __str__(self) -> str:
        return format(self, "f")


def _plain(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat().replace("+00:00", "Z")
    if isinstance(value, Decimal):  # As written out, 0E-9 or 1E-7 would be hard to read.
        return _Fixed(value)
    if isinstance(value, date):
        return value.isoformat()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _for_json(value: Any) -> Any:
    return float(value) if isinstance(value, Decimal) else str(_plain(value))


def _print_table(header: Sequence[str], rows: list[Sequence[Any]]) -> None:
    """Never narrowed to fit the terminal: a number with digits cut off would look like another."""
    shown = rows[:_TABLE_ROWS]
    columns = []
    for position, name in enumerate(header):
        values = [row[position] for row in shown]
        numeric = any(isinstance(value, int | float | Decimal) and not isinstance(value, bool) for value in values)
        cells = [name, *_cells(values)]
        width = max(map(len, cells))
        cells.insert(1, "-" * width)
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())
    if len(rows) > _TABLE_ROWS:
        print(f"Only the first {_TABLE_ROWS:,} rows are shown; --format csv gives all.", file=sys.stderr)


def _cells(values: list[Any]) -> list[str]:
    """A column's floats share the fewest decimals, up to four, that show them all."""
    floats = [value for value in values if isinstance(value, float) and math.isfinite(value)]
    decimals = next((n for n in range(4) if all(abs(v - round(v, n)) < 1e-9 for v in floats)), 4)

    def cell(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.3e}" if 0 < abs(value) < 1e-3 else f"{value:.{decimals}f}"
        text = "" if value is None else str(_plain(value))
        return text if text.isprintable() else repr(text)

    return [cell(value) for value in values]
