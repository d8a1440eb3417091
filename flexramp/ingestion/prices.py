"""Published prices once merged: which of them stand, and what came, in words."""

from datetime import date

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from flexramp.tables import sql
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.vocabulary.trade_calendar import ZONE, stretches
from flexramp.vocabulary.words import counted, pacific, some, spans

_SHOWN = 3
_MINUTES = " ".join(f"when '{run}' then {minutes}" for run, minutes in MARKET_RUN_MINUTES.items())
# A node's prices of one product on each date that came, with those that the home had already.
_DAYS = f"""
create temporary table days as
select
    trade_date, market_run, node, product,
    count(*) as intervals,
    count(*) filter (
        abs(price - energy_component - loss_component - congestion_component - ghg_component) > 0.01
    ) as unequal,
    (epoch(timezone('{ZONE}', (trade_date + 1)::timestamp)) - epoch(timezone('{ZONE}', trade_date::timestamp)))::bigint
        // (60 * case market_run {_MINUTES} end) as expected
from latest
semi join (select distinct trade_date, market_run, node, product from given where file_number > 0)
    using (trade_date, market_run, node, product)
group by trade_date, market_run, node, product
"""
_BY_RUN = f"""
select
    market_run,
    list(distinct product order by product) as products,
    list(distinct node order by node) as nodes,
    list(distinct trade_date) as dates,
    sum(expected - intervals)::bigint as missing,
    list(distinct node order by node) filter (intervals < expected) as nodes_with_gaps,
    list(distinct trade_date) filter (intervals < expected) as dates_with_gaps,
    sum(unequal)::bigint as unequal
from days
group by market_run
order by case market_run {_MINUTES} end desc, market_run
"""


def with_a_price(latest: pa.Table, notices: list[str]) -> pa.Table:
    """Components alone are no price, and their sum may lack a part."""
    if not latest["price"].null_count:
        return latest
    lacking = latest.filter(pc.is_null(latest["price"]))
    first = lacking.slice(0, 1).to_pylist()[0]
    notices.append(
        f"Left out {counted(len(lacking), 'interval')} with components but no price, the first at {first['node']} in "
        f"{first['market_run']}, {pacific(first['interval_start'])}. Is the download cut short? If the prices are in "
        "another file, ingest the two together, with --again."
    )
    return latest.filter(pc.is_valid(latest["price"]))


def what_came(connection: DuckDBPyConnection, given: pa.Table, latest: pa.Table) -> list[str]:
    """For each market run: its products, nodes, dates and gaps. `given` are the numbered rows that became `latest`."""
    connection.register("given", given)
    connection.register("latest", latest)
    connection.execute(_DAYS)
    lines = []
    for run in sql.records(connection, _BY_RUN):
        nodes = some(run["nodes"], _SHOWN)
        lines.append(f"{run['market_run']} {', '.join(run['products'])} at {nodes}: {_dates(run['dates'])}")
        if run["missing"]:
            where = f"{some(run['nodes_with_gaps'], _SHOWN)} on {_dates(run['dates_with_gaps'])}"
            lines.append(f"  gaps: {counted(run['missing'], 'price')} missing, at {where}")
        if run["unequal"]:
            lines.append(f"  the components of {counted(run['unequal'], 'price')} do not add up; the price counts")
    return lines


def _dates(dates: list[date]) -> str:
    ranges = stretches(dates)
    shown = spans(day for day in dates if day <= ranges[:_SHOWN][-1][1])
    return shown if len(ranges) <= _SHOWN else f"{shown} and others up to {max(dates)}"
