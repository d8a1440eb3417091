"""Judging a file's values as it comes in, by the rules that the runs apply again."""

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.plausibility import checks, history, notes, sizes
from flexramp.storage.base import Readable, by_trade_date
from flexramp.tables.forecasts import FORECASTS, HUB_FORECASTS
from flexramp.tables.resources import RESOURCES
from flexramp.tables.schema import Table
from flexramp.vocabulary.errors import InputError

_ROW = ["subject", "series", "interval_start"]


def judge(after: Readable, table: Table, rows: pa.Table, file: str) -> list[str]:
    """Notices that name suspect rows. `after` is the store with the file in it. Raises InputError to refuse the file.

    History is never refused, since real downloads have impossible cells. The requirements leave those out.
    """
    if table in (FORECASTS, HUB_FORECASTS):
        found = _in_history(after, table, rows)
    elif table in sizes.VALUES and len(resources := after.read(RESOURCES)):
        found = sizes.findings(table, (own for _, own in by_trade_date(rows.sort_by("trade_date"))), resources)
        if len(impossible := checks.impossible(found)):
            raise InputError(file, f"{notes.refusal(impossible)}. Correct the file, or the resource's pmax_mw")
    else:
        return []
    return [f"{file}: {note}" for note in notes.first_notes(found)]


def _in_history(after: Readable, table: Table, rows: pa.Table) -> pa.Table:
    """The findings in the values that the rows give. Those of the hubs are in their sums."""
    if table is HUB_FORECASTS:
        rows = rows.append_column("baa", pa.repeat("CISO", len(rows)))
    found = history.findings(after, rows["trade_date"].unique().to_pylist(), baas=rows["baa"].unique())
    if not len(found):
        return found
    rows = rows.filter(pc.is_in(rows["interval_start"], found["interval_start"].unique()))
    given = []
    for column in (name for name in table.names if name.endswith("_mw")):
        own = rows.filter(rows[column].is_valid())
        series = pc.binary_join_element_wise(own["run"], column, " ")
        given.append(pa.table([own["baa"], series, own["interval_start"], own[column]], [*_ROW, "value_mw"]))
    # A later file of the same ingest may have replaced this one's value.
    key = _ROW if table is HUB_FORECASTS else [*_ROW, "value_mw"]
    return found.join(pa.concat_tables(given), key, join_type="left semi")
