"""CISO's solar and wind as the sum of its trading hubs.

The hubs are stored, so that the sum is right however they were spread over files. An interval that
lacks a hub which reports that fuel on that day, in any run, is missing, not smaller.
"""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.tables.forecasts import FORECASTS

_SUMS = """
with readings as (
    unpivot hub_rows on solar_mw, wind_mw into name fuel value mw
),
states as (
    select *, 'before' as state from readings where file_number = 0
    union all
    select *, 'after' from readings
    qualify row_number() over (partition by hub, run, interval_start, fuel order by file_number desc) = 1
),
days as (
    select state, trade_date, fuel, count(distinct hub) as hubs, max(file_number) as last_file
    from states group by all
),
sums as (
    select
        state, trade_date, fuel, run, interval_start, last_file, max(file_number) as file_number,
        case when count(*) = any_value(hubs) then sum(mw::decimal(18, 8))::double end as mw
    from states join days using (state, trade_date, fuel)
    group by state, trade_date, fuel, run, interval_start, last_file
),
changes as (
    select
        later.trade_date, interval_start, run, fuel,
        coalesce(later.mw, case when earlier.mw is not null then 'nan'::double end) as mw,
        case when later.file_number > 0 then later.file_number else later.last_file end as file_number
    from (from sums where state = 'after') as later
    left join (from sums where state = 'before') as earlier using (fuel, run, interval_start)
    where later.file_number > 0 or later.mw is distinct from earlier.mw
)
select
    trade_date, interval_start, 'CISO' as baa, run, null::double as demand_mw,
    case when fuel = 'solar_mw' then mw end as solar_mw,
    case when fuel = 'wind_mw' then mw end as wind_mw,
    file_number
from changes
"""


def ciso_rows(connection: DuckDBPyConnection, hub_rows: pa.Table) -> pa.Table:
    """Numbered rows for `forecasts`, wherever the new hub rows give or change a sum."""
    connection.register("hub_rows", hub_rows)
    return connection.sql(_SUMS).to_arrow_table().cast(FORECASTS.arrow.append(pa.field("file_number", pa.int64())))
