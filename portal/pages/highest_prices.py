"""Each node's highest or lowest price of the day."""

from typing import Literal

from fastapi import APIRouter, Response

from flexramp.causes.caveats import Caveats
from flexramp.storage.store import Store
from portal.page import Page
from portal.pages.choices import Choices, MarketRun, clock
from portal.pages.prices import cause_link, mark_corrected, settled_prices

router = APIRouter()

# Of equal prices, the earliest.
_EXTREME = """
    true qualify row_number() over (partition by node order by $sign * price_usd_per_mwh desc, interval_start) = 1
"""


@router.get("/prices/highest")
def highest_prices(
    page: Page,
    run: MarketRun | None = None,
    product: str | None = None,
    end: Literal["highest", "lowest"] = "highest",
) -> Response:
    choices, sign = Choices(page), 1 if end == "highest" else -1
    chosen, product = choices.traded("marts.prices", run, product)
    rows = settled_prices(page.marts, chosen, product, _EXTREME, sign=sign)
    rows.sort(key=lambda row: -sign * row["price_usd_per_mwh"])
    if page.wants_csv:
        return page.csv(rows, f"{end}_prices_{chosen}_{product}")
    for row in rows:
        row["price_usd_per_mwh_href"] = cause_link(page, row)
        row["node_href"] = page.link("/prices", run=chosen, product=product, node=row["node"])
        if row["baa"]:  # A reserve region has no place on the network.
            at = clock(row["interval_start"])
            row["interval_start_href"] = page.link("/network", run=chosen, product=product, at=at)
    context = {
        "end": end,
        "corrected": mark_corrected(rows),
        "caveats": Caveats(Store(page.home)).of_prices(page.day),
    }
    return page.render("highest_prices.html", choices=choices, rows=rows, **context)
