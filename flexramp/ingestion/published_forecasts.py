"""A published ramp forecast is history for our own models too, but never replaces a forecast that the home has."""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary.words import counted

_SERIES = ("demand_mw", "solar_mw", "wind_mw")


def filling_gaps(connection: DuckDBPyConnection, rows: pa.Table, published: pa.Table, notices: list[str]) -> pa.Table:
    """`rows` are the stored and the new rows of forecasts, and `published` the new ones of published_forecasts.

    A sheet that gave rows of both is a published report. Its values stay only where no other row has one.
    """
    connection.register("given", rows)
    connection.register("reports", published)
    held = ", ".join(f"arg_max({name}, file_number) as {name}" for name in _SERIES)
    connection.execute(f"""
        create or replace temporary view beside as
        with marked as (select *, file_number in (select file_number from reports) as is_published from given)
        select marked.*, held
        from marked
        left join (select baa, run, interval_start, {held} from marked where not is_published group by all) as held
            on marked.is_published
            and (marked.baa, marked.run, marked.interval_start) = (held.baa, held.run, held.interval_start)
    """)
    differs = " or ".join(f"abs(held.{name} - {name}) > 1e-6" for name in _SERIES)
    [(count,)] = connection.sql(
        f"select count(distinct (baa, run, interval_start)) from beside where {differs}"
    ).fetchall()
    if count:
        notices.append(
            f"The published forecasts differ from the home's own in {counted(count, 'interval')}. The home's stay in "
            "forecasts, and `flexramp compare` shows both."
        )
    filled = ", ".join(f"if(held.{name} is null, {name}, null) as {name}" for name in _SERIES)
    kept = connection.sql(f"select * exclude (held, is_published) replace ({filled}) from beside").to_arrow_table()
    return FORECASTS.conform(kept).append_column("file_number", kept["file_number"])
