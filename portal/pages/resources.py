"""The viewer's resources, and each one's revenue and schedule."""

from fastapi import APIRouter, HTTPException, Response

from flexramp.studies.value.question import VALUED_TYPES
from portal import charts
from portal.marts import Row
from portal.page import Page, only
from portal.pages import schedules
from portal.pages.choices import PRODUCTS, Choices, among
from portal.pages.days import day_axis
from portal.pages.earnings import AskedEarnings, totals_of
from portal.pages.owners import own_resources

router = APIRouter(dependencies=[only()])

_EARNED_FOR = PRODUCTS | {
    "movement": "Forecasted movement",
    "bid_cost_recovery": "Bid cost recovery",
    "true_up": "Resource adequacy true-up",
    "fees": "Fees",
    "allocations": "Allocated costs",
    "total": "Total",
}
_REVENUE = ("sc", "resource", "product", "revenue_usd", "quantity_mwh", "capture_price", "usd_per_kw_month", "complete")
_MONEY = ("revenue_usd", "usd_per_kw_month", "complete")


@router.get("/resources")
def resources(page: Page, earnings: AskedEarnings) -> Response:
    registered = own_resources(page)
    idle = [{"resource": name, "sc": row["sc"]} for name, row in registered.items() if name not in earnings.earners]
    rows = [_listed(row, registered.get(row["resource"], {})) for row in (*totals_of(earnings.products()), *idle)]
    rows.sort(key=lambda row: (row["revenue_usd"] is None, -(row["revenue_usd"] or 0), row["resource"]))
    columns = ["resource", *(_MONEY if earnings.dates else []), "type", "pmax_mw", "baa"]
    columns += ["sc"] if page.viewer.sees_all else []
    if page.wants_csv:
        return page.csv(rows, f"resources_{earnings.span}", columns)
    for row in rows:
        row["resource_href"] = page.link("/resources/one", resource=row["resource"], period=earnings.span)
        row["complete_tone"] = "warn" if row["complete"] is False else None
    return page.render("resources.html", earnings=earnings, rows=rows, columns=columns)


def _listed(total: Row, registered: Row) -> Row:
    kind = registered.get("resource_type")
    return {
        **{name: total.get(name) for name in ("resource", "sc", *_MONEY)},
        **{name: registered.get(name) for name in ("baa", "pmax_mw")},
        "type": kind and kind.replace("_", " "),
    }


@router.get("/resources/one")
def one_resource(
    page: Page, earnings: AskedEarnings, resource: str = "", product: str | None = None, table: str = "schedule"
) -> Response:
    """A month has its revenue by day in place of the schedule. `table` is what a download holds: `schedule` or `revenue`."""
    registered = own_resources(page)
    names = sorted({*registered, *earnings.earners})
    if not names and not page.wants_csv:
        return resources(page, earnings)
    resource = page.choose("resource", resource, names) or ""
    products = earnings.products(resource)
    by_day = earnings.by_day(resource) if earnings.span == "month" and products and not page.wants_csv else []
    # Revenue may be from days before the resource changed hands, and gives no right to this day's schedule.
    schedule = schedules.Schedule(page.marts, registered[resource]) if resource in registered and not by_day else None
    if page.wants_csv:
        if table == "revenue":
            return page.csv(products, f"revenue_{resource}_{earnings.span}", _REVENUE)
        if table != "schedule":
            raise HTTPException(422, "table: give schedule or revenue.")
        return page.csv(schedule.rows() if schedule else [], f"schedule_{resource}", schedules.COLUMNS)

    choices = Choices(page)
    product = choices.pick("product", product, among(PRODUCTS, schedule.products if schedule else ()), PRODUCTS)
    totals = totals_of(products)
    for row in by_day:
        row["trade_date_href"] = page.here(date=row["trade_date"], resource=resource, period="day")
    return page.render(
        "resource.html",
        earnings=earnings,
        choices=choices,
        names=names,
        resource=resource,
        registered=registered.get(resource),
        schedule=schedule,
        figures=schedule.figures(product) if schedule and product else {},
        valued_types=VALUED_TYPES,
        totals=totals,
        products=[_product_row(row) for row in (*products, *totals)],
        by_day=by_day,
        bars=_bars(by_day),
    )


def _product_row(row: Row) -> Row:
    shown = dict.fromkeys(_REVENUE) | row | {"product": _EARNED_FOR[row["product"]]}
    return shown | {"complete_tone": None if row["complete"] else "warn"}


def _bars(rows: list[Row]) -> charts.Figure:
    bars = charts.trace(
        rows, "trade_date", "revenue_usd", "Revenue", type="bar", mode=None, marker={"color": charts.BLUE}
    )
    return charts.figure(
        [bars], x="Trade date", y="Revenue ($)", height=240, xaxis=day_axis([row["trade_date"] for row in rows])
    )
