"""Corrections made after the markets ran. They change what is settled, and never what was awarded."""

from flexramp.tables.columns import BAA, INTERVAL_START, TRADE_DATE, flag, keyed, price, text
from flexramp.tables.schema import Rule
from flexramp.tables.settlement.topic import Topic

_NODE_PRICE = (
    TRADE_DATE,
    text("market_run", "The market run", choices=("ifm", "ruc", "fmm", "rtd")),
    INTERVAL_START,
    text("node", "A node of marts.prices"),
    text("product", "The product", choices=("energy", "iru", "ird", "rcu", "rcd", "fru", "frd")),
)
_FIVE_MINUTES = Rule("interval_start is a multiple of 5 minutes", "epoch_us(interval_start) % 300000000 = 0")

PRICE_CORRECTIONS = keyed(
    "price_corrections",
    "Prices that replace the market's in settlement.",
    _NODE_PRICE,
    price("corrected_price", "The price to settle at"),
)

CONTINGENCY_CORRECTIONS = keyed(
    "contingency_corrections",
    "Corrections of a BAA's contingency status, by RTD interval.",
    (TRADE_DATE, INTERVAL_START, BAA),
    flag("in_contingency", "The status as corrected"),
    rules=(_FIVE_MINUTES,),
)

CORRECTED_PRICES = keyed(
    "corrected_prices",
    "Each node's price that a correction changed.",
    _NODE_PRICE,
    price("original_price", "As the market cleared"),
    price("price", "As settled"),
    text("cause", "What changed it", choices=("price_correction", "contingency_correction")),
)

CONTINGENCY_STATUS = keyed(
    "contingency_status",
    "Each BAA's contingency status in each RTD interval, as the market had it and as settled.",
    (TRADE_DATE, INTERVAL_START, BAA),
    flag("original", "Whether RTD had it in contingency"),
    flag("in_contingency", "Whether it is settled so. No correction counts while the host BAA is in contingency"),
)

TOPIC = Topic(inputs=(PRICE_CORRECTIONS, CONTINGENCY_CORRECTIONS), quality=(CORRECTED_PRICES, CONTINGENCY_STATUS))
