"""What every charge code shares: determinants in; lines, their pools and their versions out."""

from dataclasses import replace

from flexramp.tables.columns import BAA, EFFECTIVE_DATE, INTERVAL_START, RESOURCE, TRADE_DATE, flag, keyed, text
from flexramp.tables.schema import Column, Rule, Table
from flexramp.tables.settlement.topic import (
    DAY,
    POOL,
    RESOURCE_TYPES,
    SC,
    Charge,
    Determinant,
    Topic,
    exact,
    money,
)

BILL_DETERMINANTS = Table(
    "bill_determinants",
    "Bill determinants as ingested. Each replaces the markets' own of the same name, subject and interval.",
    ("name", "subject", "attribute", "interval_start"),
    (
        TRADE_DATE,
        text("name", "The determinant"),
        SC.but(nullable=True),
        BAA.but(nullable=True),
        RESOURCE.but(nullable=True),
        text("resource_type", f"One of {', '.join(RESOURCE_TYPES)}", nullable=True),
        INTERVAL_START,
        exact("value", "In the determinant's own unit", "", minimum=-1e8, maximum=1e8),
        text("attribute", "Tells apart several rows of one interval, such as two adjustments", default=""),
        text("subject", "Derived: the resource, or else the coordinator and BAA", default=""),
    ),
)

MARKET_DETERMINANTS = replace(
    BILL_DETERMINANTS, name="market_determinants", description="The bill determinants that the markets produced."
)

_CHARGE = text("charge", "The kind of line; a code may have several")
_CODE = Column("charge_code", "integer", "Its charge code on that trade date", minimum=0)
_PRODUCT = text("product", "What the money is for. Each product's pools balance, except fees")
_VERSION = Column("version", "integer", "The day's version: 1, and one more whenever an amount changes", minimum=1)
_PARTY = (
    SC.but(description="Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"),
    BAA.but(description="Balancing authority area; empty text if it has none"),
    RESOURCE.but(description="Resource; empty text for a line of the coordinator itself"),
)
_LINE = (_CODE, *_PARTY, INTERVAL_START, _CHARGE, _PRODUCT, POOL)

CHARGE_CODES = keyed(
    "charge_codes",
    "Codes that replace a charge's default one. A row holds until the charge's next one.",
    (_CHARGE, EFFECTIVE_DATE),
    _CODE.but(description="The code"),
)

SETTLEMENT_LINES = keyed(
    "settlement_lines",
    "Every payment and charge, in the day's latest version. A month's lines stand on its last day.",
    (TRADE_DATE, *_LINE),
    money("amount_usd", "Negative for a payment"),
    _VERSION,
)

SETTLEMENT_CHANGES = keyed(
    "settlement_changes",
    "The lines that each version after the first changed. With settlement_lines they give every earlier version.",
    (TRADE_DATE, _VERSION, *_LINE),
    money("previous_usd", "In the version before; empty if there was no such line", nullable=True),
    money("current_usd", "In this version; empty if the line went", nullable=True),
    rules=(Rule("the amount changed", "previous_usd is distinct from current_usd"),),
)

SETTLEMENT_VERSIONS = keyed(
    "settlement_versions",
    "Each version of a settled day.",
    (TRADE_DATE, _VERSION),
    Column("lines", "integer", "How many lines it has", minimum=0),
    Column("changed_lines", "integer", "How many differ from the version before", minimum=0),
    flag("whole_market", "Whether the whole market was known. If not, nothing was allocated or balanced"),
    flag("closes_month", "Whether it holds the month's re-allocation"),
)

ALLOCATIONS = keyed(
    "allocations",
    "Each share of a pool's cost: cost_usd times weight over total_weight.",
    (TRADE_DATE, _CHARGE, POOL, INTERVAL_START, text("basis", "What the weights measure"), *_PARTY),
    exact("cost_usd", "The part of the pool's cost that is shared on this basis", "$"),
    exact("weight", "This party's quantity; empty where nobody had one", "", nullable=True, minimum=0),
    exact("total_weight", "Everyone's", "", nullable=True, minimum=0),
    exact("exact_usd", "The share, before rounding", "$"),
)

SETTLEMENT_POOLS = keyed(
    "settlement_pools",
    "The balance of each product's pools, on days when the whole market is known.",
    (TRADE_DATE, _PRODUCT, POOL),
    money("payments_usd", "Its negative lines"),
    money("charges_usd", "Its positive lines"),
    money("neutrality_usd", "Its neutrality line"),
    money("unallocated_usd", "The part of those lines that stays with the operator, for want of anyone to charge"),
    exact("imbalance_usd", "What its amounts add to before rounding", "$"),
    rules=(
        Rule("payments, charges and neutrality add to $0.00", "payments_usd + charges_usd + neutrality_usd = 0"),
        # The markets publish prices and awards to six places, so the two sides of a pool agree only that closely.
        Rule("neutrality holds only rounding", "abs(imbalance_usd) <= 0.05 + 1e-6 * (charges_usd - payments_usd)"),
    ),
)

TOPIC = Topic(
    determinants=(
        Determinant(
            "whole_market",
            "DailyWholeMarketFlag",
            DAY,
            "flag",
            "1 if the day's determinants cover the whole market, so that costs can be allocated",
            of="market",
        ),
    ),
    charges=(
        Charge(
            "neutrality",
            4989,
            "",
            DAY,
            "Rounding",
            "Minus the sum of the pool's other lines, each rounded to the cent.",
            detail=SETTLEMENT_POOLS,
        ),
        Charge(
            "unallocated",
            90000,
            "",
            DAY,
            "Cost with nobody to charge",
            "The costs of the pool for which nobody had a quantity to share them by.",
            detail=ALLOCATIONS,
            source="own",
        ),
    ),
    inputs=(BILL_DETERMINANTS, CHARGE_CODES),
    quality=(MARKET_DETERMINANTS,),
    # The lines come last: they are renamed into place last, and so commit the version.
    settled=(ALLOCATIONS, SETTLEMENT_POOLS, SETTLEMENT_CHANGES, SETTLEMENT_VERSIONS, SETTLEMENT_LINES),
)
