"""A valuation's inputs, from the same dbt models that the markets and settlement use.

They are run as dbt compiled them, on the valued resources alone. None of them is stored.
"""

import tempfile
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from assets.day_ahead import bids as bid_validation
from assets.dbt import compiled, database
from assets.steps import View
from flexramp.storage.spans import Span
from flexramp.tables import bids, network, published, resources, sql
from flexramp.tables.forecasts import BAAS
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from solvers.frames.value.inputs import ResourceTables, Series

SETTINGS = bid_validation.SETTINGS
_OF_THE_UNIT = (
    resources.CONFIGURATIONS,
    resources.TRANSITIONS,
    resources.RAMP_SEGMENTS,
    resources.START_UP_COSTS,
    bids.ENERGY_LIMITS,
)
STANDING = (
    *resources.INPUTS,
    network.BUSES,
    network.RESERVE_REGIONS,
    network.ATTENUATION_FACTORS,
    BAAS,
    bids.ENERGY_LIMITS,
    bids.RESOURCE_FORECASTS,
)
BIDS = (bids.BIDS, bids.STANDING_BIDS, bids.STATE_OF_CHARGE_BIDS)
PRICES = {
    "published": published.INPUTS,
    "own": tuple(stage[kind] for stage in (DAY_AHEAD, REAL_TIME) for kind in ("prices", "awards")),
}
PRICE_QUERIES = {"published": "from int_published_resource_prices", "own": "from int_own_resource_prices"}
_REGISTERED = """
    select resources.*, certified.* exclude (trade_date, resource)
    from int_resources as resources
    inner join (
        select
            trade_date,
            resource,
            max(certified_mw) filter (where product = 'iru') as certified_iru_mw,
            max(certified_mw) filter (where product = 'ird') as certified_ird_mw,
            max(offline_mw) filter (where product = 'iru') as offline_iru_mw
        from certified_capacities group by all
    ) as certified using (trade_date, resource)
    where resource = ?
"""
# Real time keeps the day-ahead capacity bids.
_BIDS = """
    select trade_date, market, interval_start, configuration, product, quantity_mw, price
    from (
        select *, 'dam' as market from int_energy_bids
        union all by name select *, 'rtm' as market from int_real_time_energy_bids
        union all by name select *, unnest(['dam', 'rtm']) as market from int_capacity_bids
    )
    where resource = ? and quantity_mw is not null order by interval_start, configuration, product, segment
"""
_LIMITS = """
    select run, interval_start, unnest(['min_mw', 'max_mw']) as name, unnest([min_mw, max_mw]) as value
    from store.resource_forecasts where resource = $1
"""
# They are hourly, as the day-ahead forecasts are.
_END_OF_HOUR = """
    union all select 'dam', interval_start, unnest(['min_end_of_hour_mwh', 'max_end_of_hour_mwh']),
        unnest([min_end_of_hour_mwh, max_end_of_hour_mwh])
    from store.state_of_charge_bids where resource = $1
"""


def spans(first: date, last: date, price_sources: Collection[str], strategies: Collection[str]) -> list[Span]:
    """What valuations of these kinds read for some trade dates."""
    earliest = first - timedelta(1) if "previous-day" in strategies else first
    prices = [Span.on(table, earliest, last) for source in sorted(price_sources) for table in PRICES[source]]
    return [*prices, *(Span.on(table, first, last) for table in (*STANDING, *(BIDS if "bids" in strategies else ())))]


class Sources:
    """A private database in which each model is built when it is first asked for."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection, self._built = connection, set[str]()

    def query(self, query: str, *parameters: object) -> pa.Table:
        compiled.create_for(self._connection, query, self._built)
        return self._connection.sql(query, params=parameters).to_arrow_table()

    def _frame(self, query: str, *parameters: object) -> pd.DataFrame:
        frame: pd.DataFrame = self.query(query, *parameters).to_pandas()
        return frame

    def of_resource(self, name: str, price_sources: Collection[str], with_bids: bool) -> ResourceTables:
        standing = {
            table.name: self._frame(f"from store.{table.name} where resource = ? order by {', '.join(table.key)}", name)
            for table in _OF_THE_UNIT
        }
        standing["attenuation_factors"] = self._frame("from store.attenuation_factors order by all")
        prices, priced_at, own_bids = {}, {}, {}
        for source in price_sources:
            own = f"{PRICE_QUERIES[source]} where resource = ?"
            series = f"select market_run as run, product as name, interval_start, price as value {own}"
            prices[source] = Series(self._frame(series, name))
            nodes = f"select trade_date, market_run, list(distinct priced_at) as nodes {own} and product = 'energy'"
            for row in self.query(f"{nodes} group by all", name).to_pylist():
                priced_at[source, row["trade_date"], row["market_run"]] = row["nodes"]
        if with_bids:
            for key, rows in self._frame(_BIDS, name).groupby(["trade_date", "market"]):
                own_bids[key] = rows.drop(columns=["trade_date", "market"])
        registered = {row.pop("trade_date"): row for row in self.query(_REGISTERED, name).to_pylist()}
        limits = Series(self._frame(_LIMITS + (_END_OF_HOUR if with_bids else ""), name))
        return ResourceTables(registered, standing, limits, prices, priced_at, own_bids)


@contextmanager
def opened(view: View, read: Sequence[Span], dates: Sequence[date], names: Collection[str]) -> Iterator[Sources]:
    """With the rows that `read` covers, and of those that name a resource only the rows of `names`."""
    with_the_days_before = sorted({*dates, *(day - timedelta(1) for day in dates)})
    parameters = bid_validation.parameters(view.settings, with_the_days_before)
    parameters["settlement_settings"] = pa.Table.from_pylist([view.settings.among("network.host_baa")])
    partitions, chosen = database.partitions_in(view.store, read), ", ".join(map(sql.literal, names))
    with (
        tempfile.TemporaryDirectory(dir=view.home.scratch, prefix="dbt-") as work,
        database.with_sources(Path(work), view.store, {}, parameters, for_dbt=False) as connection,
    ):
        for table, keys in partitions.items():
            view.store.expose(connection, f"store.whole_{table.name}", table, keys)
            narrowed = f"where resource in ({chosen})" if "resource" in table.names else ""
            connection.execute(f"create view store.{table.name} as from store.whole_{table.name} {narrowed}")
        yield Sources(connection)
