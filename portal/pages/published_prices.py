"""A node's published prices over a day or a month, with ours beside them. Public, as they are on OASIS."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from flexramp.vocabulary import trade_calendar
from portal import charts
from portal.charts import Figure
from portal.marts import Row
from portal.page import Page, PageRequest
from portal.pages.choices import Choices, clock, minutes
from portal.pages.days import day_axis
from portal.pages.shapes import HOVER, steps

router = APIRouter()

_COMPONENTS = {
    "energy_usd_per_mwh": ("Energy", charts.GREY),
    "congestion_usd_per_mwh": ("Congestion", charts.ORANGE),
    "loss_usd_per_mwh": ("Losses", charts.TEAL),
    "ghg_usd_per_mwh": ("Greenhouse gas", charts.PURPLE),
}
_COLUMNS = ("interval_start", "published_usd_per_mwh", "ours_usd_per_mwh", "difference_usd_per_mwh", *_COMPONENTS)
_CHOSEN = "market_run = $run and product = $product and node = $node"
_BESIDE = f"""
    with published as (from marts.published_prices where {_CHOSEN}),
    ours as (
        select trade_date, interval_start, coalesce(corrected.price, cleared.price) as price
        from marts.prices as cleared
        left join marts.corrected_prices as corrected using (trade_date, market_run, interval_start, node, product)
        where {_CHOSEN} and trade_date in (select trade_date from published)
    ),
    beside as (
        select trade_date, interval_start, published.price as published_usd_per_mwh, ours.price as ours_usd_per_mwh,
            round(ours.price - published.price, 9) as difference_usd_per_mwh, energy_component as energy_usd_per_mwh,
            congestion_component as congestion_usd_per_mwh, loss_component as loss_usd_per_mwh,
            ghg_component as ghg_usd_per_mwh
        from published full join ours using (trade_date, interval_start)
    )
"""
_BY_INTERVAL = f"{_BESIDE} select * from beside order by interval_start"
# The row with no date is the whole period's. Ours are averaged only where there is a published price too.
_BY_DAY = f"""
    {_BESIDE}
    select trade_date, count(published_usd_per_mwh) as intervals, avg(published_usd_per_mwh) as mean_usd_per_mwh,
        min(published_usd_per_mwh) as lowest_usd_per_mwh, max(published_usd_per_mwh) as highest_usd_per_mwh,
        arg_max(interval_start, (published_usd_per_mwh, -epoch(interval_start)))
            filter (published_usd_per_mwh is not null) as highest_at,
        count(difference_usd_per_mwh) as compared, avg(difference_usd_per_mwh) as mean_difference_usd_per_mwh,
        avg(abs(difference_usd_per_mwh)) as mean_distance_usd_per_mwh
    from beside group by rollup (trade_date) order by trade_date nulls first
"""


@router.get("/prices/published")
def published_prices(
    page: Page,
    run: Literal["rtd", "fmm", "ifm", "ruc"] | None = None,
    product: str | None = None,
    node: str | None = None,
    span: Annotated[Literal["day", "month"], Query(alias="period")] = "day",
) -> Response:
    days = trade_calendar.month_of(page.day) if span == "month" else [page.day]
    marts, choices = page.warehouse.marts(days[0], days[-1]), Choices(page)
    chosen, product = choices.traded("marts.published_prices", run, product)
    asked = {"run": chosen, "product": product, "node": chosen and _node(page, choices, node)}
    if page.wants_csv:
        named = {"market_run": chosen, "product": product, "node": asked["node"]}
        rows = [named | row for row in marts.rows(_BY_INTERVAL, **asked)]
        return page.csv(rows, f"published_prices_{chosen}_{product}_{asked['node']}_{span}", [*named, *_COLUMNS])
    if not asked["node"]:
        return page.render("published_prices.html", whole=None)

    whole, *by_day = marts.rows(_BY_DAY, **asked)
    for row in by_day:
        row["trade_date_href"] = page.here(date=row["trade_date"], period="day", **asked)
    if span == "day":
        rows = marts.rows(_BY_INTERVAL, **asked)
        figures = _of_a_day(rows, minutes(chosen), has_ours=bool(whole["compared"]))
    else:
        rows, figures = by_day, _of_a_month(by_day, has_ours=bool(whole["compared"]))
    return page.render(
        "published_prices.html",
        choices=choices,
        span=span,
        whole=whole,
        expected=len(trade_calendar.intervals(days[0], minutes(chosen), days[-1])),
        highest_at=clock(whole["highest_at"]) if span == "day" else None,
        rows=rows,
        figures=figures,
    )


def _node(page: PageRequest, choices: Choices, asked: str | None) -> str:
    """Nodes at which we have a price too come first. A link may name any node, so an unknown one gives way."""
    nodes = page.marts.rows(
        """
        select node, node in (select node from marts.prices where market_run = $run and product = $product) as is_ours
        from (select distinct node from marts.published_prices where market_run = $run and product = $product)
        order by is_ours desc, node
        """,
        **choices.chosen,
    )
    offered = {row["node"]: row["node"] + (" (ours too)" if row["is_ours"] else "") for row in nodes}
    return choices.pick("node", asked, offered, [asked or ""])


def _of_a_day(rows: list[Row], length: int, has_ours: bool) -> dict[str, Figure]:
    lines = [steps(rows, "published_usd_per_mwh", "Published", length, {"color": charts.BLUE, "width": 2})]
    if has_ours:
        lines.append(steps(rows, "ours_usd_per_mwh", "Ours", length, {"color": charts.ORANGE}))
    figures = {"Price": charts.figure(lines, y="Price ($/MWh)", height=280, showlegend=True, **HOVER)}
    parts = [
        steps(rows, column, name, length, {"color": colour})
        for column, (name, colour) in _COMPONENTS.items()
        if column != "energy_usd_per_mwh" and any(row[column] is not None for row in rows)
    ]
    if parts:
        figures["Published components, besides energy"] = charts.figure(
            parts, y="Component ($/MWh)", height=220, showlegend=True, **HOVER
        )
    return figures


def _of_a_month(by_day: list[Row], has_ours: bool) -> dict[str, Figure]:
    """A day with no prices is a gap."""
    found = {row["trade_date"]: row for row in by_day}
    days = trade_calendar.days(min(found), max(found))

    def figure(y: str, *series: tuple[str, str, str]) -> Figure:
        lines = [
            {"x": days, "y": [found.get(day, {}).get(column) for day in days], "name": name, "mode": "lines+markers"}
            | {"line": {"color": colour}}
            for column, name, colour in series
        ]
        axis = day_axis(days)
        return charts.figure(lines, x="Trade date", y=y, height=280, showlegend=True, hovermode="x unified", xaxis=axis)

    figures = {
        "Each day's published prices": figure(
            "Price ($/MWh)",
            ("highest_usd_per_mwh", "Highest", charts.RED),
            ("mean_usd_per_mwh", "Mean", charts.BLUE),
            ("lowest_usd_per_mwh", "Lowest", charts.TEAL),
        )
    }
    if has_ours:
        figures["Ours less the published"] = figure(
            "Difference ($/MWh)",
            ("mean_difference_usd_per_mwh", "Mean", charts.ORANGE),
            ("mean_distance_usd_per_mwh", "Mean, ignoring signs", charts.GREY),
        )
    return figures
