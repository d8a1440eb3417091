"""Prices as the ISO published them. They never mix with the prices of our own markets."""

from flexramp.tables.bids import SERVICES
from flexramp.tables.columns import INTERVAL_START, TRADE_DATE, keyed, price, text
from flexramp.tables.dated import dated
from flexramp.tables.schema import Rule, Table

MARKET_RUN_MINUTES = {"ifm": 60, "ruc": 60, "fmm": 15, "rtd": 5}
MARKET_RUN = text("market_run", "The market run", choices=tuple(MARKET_RUN_MINUTES))
STARTS_AN_INTERVAL = Rule(
    "interval_start begins an interval of its market_run",
    "epoch_us(interval_start) % (60000000::bigint * case market_run when 'rtd' then 5 when 'fmm' then 15 else 60 end) = 0",
)

PUBLISHED_PRICES = keyed(
    "published_prices",
    "Prices as the ISO published them. An ancillary service's node is a region, and its price that region's own part.",
    (
        TRADE_DATE,
        MARKET_RUN,
        INTERVAL_START,
        text("node", "A pricing node, or an ancillary service region such as AS_CAISO_EXP"),
        text("product", "The product", choices=("energy", "iru", "ird", "rcu", "rcd", "fru", "frd", "ghg", *SERVICES)),
    ),
    price("price", "The marginal price"),
    price("energy_component", "The system's price of energy or capacity", nullable=True),
    price("loss_component", "Marginal losses", nullable=True),
    price("congestion_component", "Congestion", nullable=True),
    price("ghg_component", "Greenhouse gas", nullable=True),
    rules=(STARTS_AN_INTERVAL,),
)

NODE_ALIASES = dated(
    Table(
        "node_aliases",
        "Published nodes whose prices stand for a resource's node, in the intervals in which it has none of its own.",
        ("node", "published_node"),
        (text("node", "A resource's node or intertie"), text("published_node", "A node of published_prices")),
        replaced_by=("node",),
    )
)

INPUTS = (PUBLISHED_PRICES, NODE_ALIASES)
