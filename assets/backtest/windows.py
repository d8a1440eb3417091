"""The adjusted samples of many trade dates, fetched once for the dates that share them."""

from collections.abc import Iterator
from datetime import date

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.tables.samples import ADJUSTED_SAMPLES

DAYS_AT_ONCE = 10  # Bounds the memory where capacity changes daily, so that no two windows share a sample.
# The rows of adjusted_samples, in its order. Bit n of `used_by` is set for those of the nth date.
_SHARED = f"""
    with used as (
        select sampled_on as trade_date, history_date, market, baa, basis,
            bit_or(1 << (list_position($dates, trade_date) - 1)) as used_by
        from int_chosen_days where list_contains($dates, trade_date)
        group by sampled_on, history_date, market, baa, basis
    )
    select * from int_samples join used using (trade_date, history_date, market, baa, basis)
    order by {", ".join(ADJUSTED_SAMPLES.key[1:])}
"""


def windows(connection: DuckDBPyConnection, dates: list[date]) -> Iterator[pa.Table]:
    """Each date's rows of adjusted_samples, from a database in which that was built. Give at most DAYS_AT_ONCE."""
    # Not `execute`, whose Arrow result loses its order in a database that does not preserve insertion order.
    shared = connection.sql(_SHARED, params={"dates": dates}).to_arrow_table().combine_chunks()
    used_by, columns = shared["used_by"].to_numpy(), shared.select(ADJUSTED_SAMPLES.names[1:])
    for place, day in enumerate(dates):
        rows = columns.filter(pa.array((used_by >> place) & 1 == 1))
        yield ADJUSTED_SAMPLES.conform(rows.add_column(0, "trade_date", pa.repeat(day, len(rows))))
