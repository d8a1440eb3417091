"""Tables and marts as DataFrames, in dictionaries that display well in a notebook."""

from collections.abc import Sequence
from html import escape

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flexramp.storage.base import Readable
from flexramp.storage.spans import Span
from flexramp.tables import TABLES, sql
from flexramp.tables.marts import MARTS, MINUTES, Mart
from flexramp.tables.settlement.outputs import OUTPUTS_READ
from flexramp.vocabulary.words import counted, likely

_ROWS_SHOWN = 5


class Frames(dict[str, pd.DataFrame]):
    """DataFrames by the name of their table or mart. It is an ordinary dictionary, with a shorter display."""

    def __missing__(self, name: str) -> pd.DataFrame:
        raise KeyError(f"there is no {name!r} here{nearest(str(name), list(self))}")

    def copy(self) -> "Frames":
        """Changing a frame of the copy leaves these as they are."""
        return Frames({name: frame.copy() for name, frame in self.items()})

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        lines = [f"{name:<{width}}  {counted(len(frame), 'row')}" for name, frame in self.items() if len(frame)]
        return "\n".join([*lines, *self._empty()]) or "No tables"

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_html_(self) -> str:
        parts = []
        for name, frame in ((name, frame) for name, frame in self.items() if len(frame)):
            known = MARTS[name].shape if name in MARTS else TABLES.get(name)
            parts.append(
                f"<details><summary><code>{escape(name)}</code> {counted(len(frame), 'row')}</summary>"
                f"<p>{escape(known.description) if known else ''}</p>{frame.head(_ROWS_SHOWN).to_html()}</details>"
            )
        return "".join([*parts, *(f"<p>{escape(line)}</p>" for line in self._empty())]) or "<p>No tables</p>"

    def _empty(self) -> list[str]:
        names = [name for name, frame in self.items() if not len(frame)]
        return [f"Empty: {', '.join(names)}"] if names else []


def nearest(name: str, known: Sequence[str]) -> str:
    return f"; did you mean {close!r}?" if (close := likely(name, known)) else ""


def as_frame(rows: pa.Table) -> pd.DataFrame:
    """With the types that DuckDB gives a mart's rows: dates are midnights with no zone, and money is a float."""
    columns = {}
    for name, values in zip(rows.column_names, rows.columns, strict=True):
        if pa.types.is_decimal(values.type):
            values = values.cast(pa.string()).cast(pa.float64())  # The direct cast can miss the nearest float.
        elif pa.types.is_date(values.type):
            values = values.cast(pa.timestamp("us"))
        columns[name] = values
    frame: pd.DataFrame = pa.table(columns).to_pandas()
    return frame.copy()  # Arrow's own memory cannot be written to.


def mart_rows(store: Readable, mart: Mart, spans: Sequence[Span] | None = None) -> pa.Table:
    """A mart's rows from some partitions of its tables, or all."""
    if not mart.tables:
        return _outputs(store, mart, spans)
    parts = []
    for table in mart.tables:
        if spans is None:
            keys = store.partitions(table)
        else:
            keys = [key for span in spans if span.table is table for key in store.between(table, *span.ends)]
        parts.append(store.read(table, *keys))
    rows = pa.concat_tables(parts)
    if not mart.length_decided_by:
        return rows
    positions = pc.index_in(rows[mart.length_decided_by], pa.array(list(mart.lengths)))
    return rows.append_column(MINUTES.name, pa.array(list(mart.lengths.values()), pa.int64()).take(positions))


def _outputs(store: Readable, mart: Mart, spans: Sequence[Span] | None) -> pa.Table:
    with sql.scratch() as connection:
        connection.execute("create schema marts")
        for name in OUTPUTS_READ:
            connection.from_arrow(mart_rows(store, MARTS[name], spans)).create(f"marts.{name}")
        return connection.sql(f"from ({mart.query([])}) order by all").to_arrow_table()
