"""What resources earned over a range of trade dates."""

from datetime import date
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.billing.days import not_settled, on_dates, settled_days
from flexramp.tables.settlement.revenue import PRODUCTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import some, spans

# A rate per kW-month is the mean over the days on which the resource was settled, whether or not the product earned.
_TOTALS = f"""
    with chosen as (
        from marts.revenue
        where {on_dates("$dates")} and resource = coalesce($resource, resource)
            and sc = coalesce($sc, sc)
    ),
    days as (select sc, resource, count(distinct trade_date) as days from chosen group by all),
    totals as (
        select sc, resource, product, sum(revenue_usd)::decimal(18, 2) as revenue_usd, bool_and(complete) as complete,
            if(count(quantity_mwh) = count(*), round(sum(quantity_mwh), 3)::double, null) as quantity_mwh,
            sum(usd_per_kw_month) as daily_rates
        from chosen group by sc, resource, product
    )
    select sc, resource, product, revenue_usd, quantity_mwh,
        round(revenue_usd / nullif(quantity_mwh, 0), 2) as capture_price,
        round(daily_rates / days, 3) + 0.0 as usd_per_kw_month, complete
    from totals join days using (sc, resource)
    order by resource, sc, list_position($products::varchar[], product)
"""


def dates_with_revenue(connection: DuckDBPyConnection, dates: list[date]) -> list[date]:
    """Those that are settled. A day with lines but neither revenue nor gaps is from before energy was billed."""
    days = settled_days(connection, dates)
    query = f"""
        select trade_date from marts.settlement_lines where {on_dates("$1")} and resource <> ''
            and amount_usd <> 0
        except select trade_date from marts.revenue where {on_dates("$1")}
        except select trade_date from marts.settlement_gaps where {on_dates("$1")}
    """
    without = {day for (day,) in connection.execute(query, [list(days)]).fetchall()}
    if not days:
        raise not_settled(dates)
    if without:
        first, last = min(without), max(without)
        raise FlexrampError(
            f"an earlier release settled {spans(without)}, with no energy; "
            f"run `flexramp run settle --date {first}{f' --to {last}' if last > first else ''}` again"
        )
    return list(days)


def revenue(
    connection: DuckDBPyConnection, dates: list[date], resource: str | None = None, sc: str | None = None
) -> pa.Table:
    """A row for each resource and product, over those of `dates` that are settled."""
    chosen = {"dates": dates, "resource": resource, "sc": sc, "products": list(PRODUCTS)}
    rows = connection.sql(_TOTALS, params=chosen).to_arrow_table()
    if not len(rows) and (resource is not None or sc is not None):
        column = "sc" if resource is None else "resource"
        query = f"select distinct {column} from marts.revenue where {on_dates('$1')} order by 1"
        known = [name for (name,) in connection.execute(query, [dates]).fetchall()]
        whose = " of ".join(name for name in (resource, sc) if name is not None)
        others = f"; there is for {some(known, 20)}" if known else ""
        raise FlexrampError(f"there is no revenue for {whose} on {trade_calendar.describe(dates)}{others}")
    return rows


def total_of(products: list[dict[str, Any]]) -> dict[str, Any]:
    """Of the rows that `revenue` gives for one resource and coordinator. Quantities of different products do not add."""
    rates = [row["usd_per_kw_month"] for row in products]
    return {
        "sc": products[0]["sc"],
        "resource": products[0]["resource"],
        "product": "total",
        "revenue_usd": sum(row["revenue_usd"] for row in products),
        "usd_per_kw_month": None if None in rates else round(sum(rates), 3),
        "complete": all(row["complete"] for row in products),
    }
