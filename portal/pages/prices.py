"""One node's price through the day, with its components and any corrections."""

from fastapi import APIRouter, Response

from portal import charts
from portal.marts import Marts, Row
from portal.page import Page, PageRequest
from portal.pages.choices import PRODUCTS, Choices, MarketRun, clock, minutes
from portal.pages.shapes import HOVER, dots, steps

router = APIRouter()

NODE_TYPES = {
    "lap": "load",
    "hub": "hub",
    "region": "region",
    "intertie": "intertie",
    "zone": "zone",
    "base_transfer": "base transfer",
    "bus": "bus",
}
_COMPONENTS = {
    "congestion_usd_per_mwh": ("Congestion", charts.ORANGE),
    "loss_usd_per_mwh": ("Losses", charts.TEAL),
    "ghg_usd_per_mwh": ("Greenhouse gas", charts.PURPLE),
}
_PRICES = """
    select market_run, product, interval_start, node, baa, coalesce(corrected.price, cleared.price) as price_usd_per_mwh,
        energy_component as energy_usd_per_mwh, congestion_component as congestion_usd_per_mwh,
        loss_component as loss_usd_per_mwh, ghg_component as ghg_usd_per_mwh,
        cleared.price as cleared_usd_per_mwh, replace(cause, '_', ' ') as corrected_by
    from marts.prices as cleared
    left join marts.corrected_prices as corrected using (market_run, interval_start, node, product)
    where market_run = $run and product = $product and {where} order by interval_start, node
"""
_CORRECTIONS = """
    select interval_start, market_run, product, node, original_price as cleared_usd_per_mwh,
        price as corrected_usd_per_mwh, replace(cause, '_', ' ') as cause
    from marts.corrected_prices order by all
"""


@router.get("/prices")
def prices(page: Page, run: MarketRun | None = None, product: str | None = None, node: str | None = None) -> Response:
    choices = Choices(page)
    chosen, product = choices.traded("marts.prices", run, product)
    node = pick_node(choices, chosen, product, node)
    rows = settled_prices(page.marts, chosen, product, "node = $node", node=node)
    if page.wants_csv:
        return page.csv(rows, f"prices_{chosen}_{product}_{node}")
    for row in rows:
        row["interval_start_href"] = page.link("/network", run=chosen, product=product, at=clock(row["interval_start"]))
        row["price_usd_per_mwh_href"] = cause_link(page, row)
    corrected = mark_corrected(rows)
    corrections = page.marts.rows(_CORRECTIONS)
    for row in corrections:
        row["node_href"] = page.link("/prices", run=row["market_run"], product=row["product"], node=row["node"])
        row |= {"market_run": row["market_run"].upper(), "product": PRODUCTS[row["product"]]}
    context = {
        "corrected": corrected,
        "corrections": corrections,
        "figures": _figures(rows, corrected, minutes(chosen)),
    }
    return page.render("prices.html", choices=choices, rows=rows, **context)


def pick_node(choices: Choices, run: str, product: str, asked: str | None) -> str:
    nodes = choices.page.marts.rows(
        """
        select node, any_value(node_type) as node_type, bool_or(market_run = $run and product = $product) as priced
        from marts.prices group by node order by list_position($types, any_value(node_type)), node
        """,
        run=run,
        product=product,
        types=list(NODE_TYPES),
    )
    offered = {row["node"]: f"{row['node']} ({NODE_TYPES[row['node_type']]})" for row in nodes if row["priced"]}
    return choices.pick("node", asked, offered, [row["node"] for row in nodes])


def cause_link(page: PageRequest, price: Row) -> str:
    """The address of what lies behind a row of `settled_prices`."""
    where = {"run": price["market_run"], "product": price["product"], "node": price["node"]}
    return page.link("/prices/cause", **where, at=clock(price["interval_start"]))


def settled_prices(marts: Marts, run: str, product: str, where: str, **parameters: object) -> list[Row]:
    """The price is as corrected. The components add up to the price that cleared."""
    return marts.rows(_PRICES.format(where=where), run=run, product=product, **parameters)


def mark_corrected(rows: list[Row]) -> list[Row]:
    """Give the corrected rows a badge, and return them."""
    corrected = [row for row in rows if row["corrected_by"]]
    for row in corrected:
        row["corrected_by_tone"] = "warn"
    return corrected


def _figures(rows: list[Row], corrected: list[Row], length: int) -> list[charts.Figure]:
    whole = [
        steps(rows, "energy_usd_per_mwh", "Energy component", length, {"color": charts.GREY, "dash": "dot"}),
        steps(rows, "price_usd_per_mwh", "Price", length, {"color": charts.BLUE, "width": 2}),
        dots(corrected, "price_usd_per_mwh", "Corrected", length, color=charts.RED, symbol="diamond", size=9),
        dots(corrected, "cleared_usd_per_mwh", "As cleared", length, color=charts.RED, symbol="circle-open", size=8),
    ]
    parts = [steps(rows, column, name, length, {"color": colour}) for column, (name, colour) in _COMPONENTS.items()]
    return [
        charts.figure(whole, y="Price ($/MWh)", height=230, **HOVER),
        charts.figure(parts, y="Component ($/MWh)", height=200, **HOVER),
    ]
