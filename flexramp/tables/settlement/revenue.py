"""What each resource earned."""

from flexramp.tables.bids import SERVICES
from flexramp.tables.columns import RESOURCE, TRADE_DATE, flag, keyed, number, price, text
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import SC, Charge, Topic, exact, money

CAPACITY_PRODUCTS = (*SERVICES, "iru", "ird", "rcu", "rcd", "fru", "frd")
PRODUCTS = ("energy", *CAPACITY_PRODUCTS, "movement", "ghg", "bid_cost_recovery", "true_up", "fees", "allocations")

REVENUE = keyed(
    "revenue",
    "Each resource's settlement lines by product, added before they are rounded. Earnings are positive.",
    (TRADE_DATE, SC, RESOURCE, text("product", "What the money is for", choices=PRODUCTS)),
    money("revenue_usd", "Negative for what it pays"),
    exact("quantity_mwh", "Energy delivered, or for demand consumed; capacity held", "MWh", nullable=True),
    price("capture_price", "revenue_usd / quantity_mwh. For storage it is net of charging", nullable=True),
    number("capacity_mw", "The resource's size", "MW", nullable=True),
    number("usd_per_kw_month", "What a month of such days would earn", "$/kW-month", -1e9, nullable=True),
    flag("complete", "False if settlement_gaps has a line of this product that was not settled"),
)

_RENAMED = {
    "movement_up": "movement",
    "movement_down": "movement",
    "ifm_recovery": "bid_cost_recovery",
    "real_time_recovery": "bid_cost_recovery",
    "ra_true_up": "true_up",
    "hasp_reversal": "energy",
}


def product_of(charge: Charge) -> str:
    """Where a resource's lines of a charge stand in its revenue."""
    if charge.detail is ALLOCATIONS or charge.monthly:
        return "allocations"
    return "ghg" if charge.name.endswith("_attribution") else _RENAMED.get(charge.product, charge.product)


TOPIC = Topic(settled=(REVENUE,))
