"""One price, with the parts that add up to it and the constraints and marginal resources behind it.

Shift factors are for those with an account, a resource's name for those who see its awards, and its bid for its own
coordinator. Operators and the regulator see all.
"""

import re

from fastapi import APIRouter, Response

from flexramp.causes import prices
from flexramp.causes.caveats import Caveats
from flexramp.causes.limits import BALANCED
from flexramp.causes.prices import Constraint, PriceCauses
from flexramp.storage.store import Store
from portal.marts import Row
from portal.page import Page
from portal.pages.choices import Choices, Clock, MarketRun, minutes
from portal.pages.marginal_resources import marginal_resources
from portal.pages.network import PUBLIC_CONSTRAINTS
from portal.pages.prices import pick_node, settled_prices
from portal.viewer import Viewer

router = APIRouter()

_CLEARED = """
    from marts.prices where market_run = $run and product = $product and node = $node and interval_start = $start
"""
_HIGHEST_NODE = """
    select node from marts.prices where market_run = $run and product = $product order by price desc, node limit 1
"""
_PUBLIC_NOTICES = ("advisory_results", "day_ahead_forecast")


@router.get("/prices/cause")
def price_cause(
    page: Page, run: MarketRun | None = None, product: str | None = None, node: str | None = None, at: Clock = None
) -> Response:
    choices, viewer = Choices(page), page.viewer
    chosen, product = choices.traded("marts.prices", run, product)
    node = node or next(iter(page.marts.values(_HIGHEST_NODE, run=chosen, product=product)), None)
    node = pick_node(choices, chosen, product, node)
    of_day = {
        row["interval_start"]: row for row in settled_prices(page.marts, chosen, product, "node = $node", node=node)
    }
    if not of_day:
        return page.csv([], "price_cause") if page.wants_csv else page.render("price_cause.html", price=None)
    highest = max(of_day, key=lambda start: of_day[start]["price_usd_per_mwh"])
    start = choices.interval(at, list(of_day), minutes(chosen), highest)
    [cleared] = page.marts.rows(_CLEARED, run=chosen, product=product, node=node, start=start)
    with page.marts.cursor(prices.MARTS_READ) as cursor:
        causes = prices.price_causes(page.home, cursor, cleared)

    sees_factors = viewer.role is not None
    parts = _parts(cleared, of_day[start], causes, by_limit=sees_factors and not causes.is_advisory)
    if page.wants_csv:
        return page.csv(parts, f"price_cause_{chosen}_{product}_{node}")
    limits = [*causes.other_limits, *causes.relaxations]
    if not sees_factors:  # Even which lines have a part in a node's price would tell of its shift factors.
        limits = [*causes.flows, *(part for part in causes.congestion if "intertie" in part.name), *limits]
    notices = (row for row in causes.notices if viewer.owns(baa=cleared["baa"]) or row["notice"] in _PUBLIC_NOTICES)
    choices.notices += [f"Notice: {row['detail']}." for row in notices]
    choices.notices += Caveats(Store(page.home)).of_prices(page.day)
    marginal = marginal_resources(page, cleared, causes.marginal)
    return page.render(
        "price_cause.html",
        choices=choices,
        price=of_day[start],
        causes=causes,
        parts=_to_the_cent(parts),
        limits=[limit.words for limit in limits if _is_open(limit, viewer)],
        marginal=marginal,
        withheld=len(causes.marginal) - len(marginal),
        is_balanced=product in BALANCED,
        no_marginal_bid=prices.NO_MARGINAL_BID,
    )


def _is_open(limit: Constraint, viewer: Viewer) -> bool:
    """A relaxation is named after its constraint, and then the side on which it gave way."""
    name = re.sub(r"_(short|over)$", "", limit.name)
    return viewer.sees_all or name == "balance" or name in PUBLIC_CONSTRAINTS


def _parts(cleared: Row, settled: Row, causes: PriceCauses, *, by_limit: bool) -> list[Row]:
    """The last row is the price, and the others add up to it."""
    source = f"The shadow price of {prices.energy_source(cleared)}"
    source += ", less the greenhouse gas component." if cleared["ghg_component"] else "."
    parts = [("Energy component", cleared["energy_component"], source)]
    if by_limit and cleared["congestion_component"] != causes.other_congestion:
        parts += [(f"Congestion: {part.element}", part.part_usd_per_mwh, part.words) for part in causes.congestion]
        if abs(causes.other_congestion) >= 0.005:
            parts.append(("Other congestion", causes.other_congestion, f"From {prices.OTHER_CONGESTION}."))
    else:
        parts.append(("Congestion", cleared["congestion_component"], "Flow and intertie limits."))
    parts.append(("Losses", cleared["loss_component"], "The cost of the losses that a MW more of demand here adds."))
    parts.append(("Greenhouse gas", cleared["ghg_component"], "The rule on imports into the regulated area."))
    if cause := settled["corrected_by"]:
        words = f"After the market ran: {cause}. It cleared at {cleared['price']:z,.2f} $/MWh."
        parts.append(("Correction", settled["price_usd_per_mwh"] - cleared["price"], words))
    parts.append(("Price", settled["price_usd_per_mwh"], ""))
    return [{"part": part, "amount_usd_per_mwh": amount, "cause": words} for part, amount, words in parts]


def _to_the_cent(rows: list[Row]) -> list[Row]:
    """So that the figures add up as they are printed."""
    *parts, price = (row | {"amount_usd_per_mwh": round(row["amount_usd_per_mwh"], 2)} for row in rows)
    if rest := round(price["amount_usd_per_mwh"] - sum(part["amount_usd_per_mwh"] for part in parts), 2):
        parts.append({"part": "Rounding", "amount_usd_per_mwh": rest, "cause": "Each part is given to the cent."})
    return [*parts, price | {"part_tone": "total"}]
